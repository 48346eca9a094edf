// What a person does at the debugger, for the stories and for the pictures in the README.

export function debuggerIn(workbench) {
  const { page, locate } = workbench;
  const press = (key) => page.keyboard.press(key);
  // Keys do nothing until the extension has started.
  const waitForBelay = () => locate('.statusbar-item', /Ascend\d/).waitFor();

  return {
    async setBreakpoint(file, place) {
      await workbench.goTo(file, place);
      await waitForBelay();
      await press('F9');
      await locate('.monaco-editor .codicon-debug-breakpoint').first().waitFor();
    },
    async start() {
      await waitForBelay();
      await press('F5');
    },
    step: press,
    stepBack: () => page.locator('.debug-toolbar').getByLabel('Step Back').click(),
    /** Waits until the program has stopped on a line with that text. */
    async stoppedAt(text) {
      await page.waitForFunction((wanted) => {
        const { document } = globalThis;
        const top = (element) => Math.round(element.getBoundingClientRect().top);
        const highlight = document.querySelector('.editor-instance .debug-top-stack-frame-line');
        const lines = [...document.querySelectorAll('.editor-instance .view-line')];
        const line = highlight && lines.find((candidate) => top(candidate) === top(highlight));
        return line?.textContent.replace(/\s/g, ' ').includes(wanted);
      }, text);
    },
    showPanel: (title) => locate('.panel .composite-bar .action-item', title).click(),
    async compareWith(tensors, goldenPath) {
      await tensors.getByText('Compare…').click();
      await locate('.quick-input-list .monaco-list-row').first().waitFor();
      const input = page.locator('.quick-input-box input');
      // The dialog ignores Enter while it is still listing a folder.
      do {
        await input.fill(goldenPath);
        await press('Enter');
        await input.waitFor({ state: 'hidden', timeout: 3000 }).catch(() => undefined);
      } while (await input.isVisible());
    },
    async end() {
      await press('Shift+F5');
      await page.locator('.statusbar.debugging').waitFor({ state: 'detached' });
      await workbench.runCommand('Remove All Breakpoints');
    },
  };
}
