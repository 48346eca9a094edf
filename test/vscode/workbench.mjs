// Starts VS Code (code-server) on loopback, with a fresh profile and a copy of a folder, and a browser to drive it.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { chromium } from 'playwright-core';
import { findProgram, root } from '../../scripts/process.mjs';
import { installCodeServer } from './install-code-server.mjs';

/** Waits end as soon as their condition holds. This only has to outlast a very busy machine. */
const PATIENCE_MILLISECONDS = 120_000;

const SETTINGS = {
  'workbench.startupEditor': 'none',
  'workbench.colorTheme': 'Default Dark Modern',
  'workbench.tips.enabled': false,
  'telemetry.telemetryLevel': 'off',
  'json.schemaDownload.enable': false,
  'chat.commandCenter.enabled': false,
  'chat.disableAIFeatures': true,
  'workbench.secondarySideBar.defaultVisibility': 'hidden',
  'editor.minimap.enabled': false,
  'files.autoSave': 'off',
  'git.enabled': false,
  'security.workspace.trust.startupPrompt': 'never',
};

export async function startWorkbench({ folder = path.join(root, 'examples'), vsix, settings, trusted = true } = {}) {
  const home = mkdtempSync(path.join(os.tmpdir(), 'belay-'));
  const workspace = path.join(home, path.basename(folder));
  cpSync(folder, workspace, { recursive: true });
  mkdirSync(path.join(home, 'user/User'), { recursive: true });
  writeFileSync(path.join(home, 'user/User/settings.json'), JSON.stringify({ ...SETTINGS, ...settings }));

  const server = await startServer(home, vsix, trusted);
  const browser = await startBrowser();
  const page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
  page.setDefaultTimeout(PATIENCE_MILLISECONDS);

  const uri = (file) => `vscode-remote://${new URL(server.url).host}${path.resolve(workspace, file)}`;
  const locate = (selector, hasText) => page.locator(selector, { hasText });
  const pick = async (key, typed, rowText) => {
    await page.keyboard.press(key);
    await page.locator('.quick-input-box input').fill(typed);
    await locate('.quick-input-list .monaco-list-row', rowText).first().click();
  };

  return {
    page,
    workspace,
    locate,
    pick,
    /** Loads the workbench. The values of `paths` are files: openFile, extensionDevelopmentPath, extensionTestsPath. */
    async load(paths = {}) {
      const payload = JSON.stringify(Object.entries(paths).map(([name, file]) => [name, uri(file)]));
      await page.goto(`${server.url}?${new URLSearchParams({ folder: workspace, payload })}`);
      if (paths.openFile) await locate('.editor-instance .view-line').first().waitFor();
    },
    runCommand: (title) => pick('F1', `>${title}`, title),
    /** Opens a file of the workspace with the cursor on a line, given by its number or by text in it. */
    async goTo(file, place = 1) {
      const text = readFileSync(path.join(workspace, file), 'utf8');
      const line = typeof place === 'number' ? place : text.split(place)[0].split('\n').length;
      const name = path.basename(file);
      // A whole path is looked up on disk. The list of files may not yet hold one that was just written.
      await pick('Control+p', `${path.join(workspace, file)}:${line}`, name);
      await locate('.tab.active', name).waitFor();
      await locate('.statusbar-item', `Ln ${line},`).waitFor();
    },
    /** The content of the webview in which `selector` matches. */
    async webview(selector) {
      const deadline = Date.now() + PATIENCE_MILLISECONDS;
      while (Date.now() < deadline) {
        for (const frame of page.frames().slice(1)) {
          const isShown = await frame
            .locator(selector)
            .first()
            .isVisible()
            .catch(() => false);
          if (isShown) return frame;
        }
        await page.waitForTimeout(250);
      }
      throw new Error(`No webview shows ${selector}`);
    },
    screenshot: (name) => page.screenshot({ path: path.join(root, 'out/screenshots', `${name}.png`) }),
    async close() {
      await browser.close();
      server.stop();
    },
  };
}

async function startServer(home, vsix, trusted) {
  const env = { ...process.env, EXTENSIONS_GALLERY: '{}', XDG_DATA_HOME: home, XDG_CONFIG_HOME: home, TMPDIR: home };
  const [node, ...start] = installCodeServer();
  const common = [
    ...start,
    `--user-data-dir=${path.join(home, 'user')}`,
    `--extensions-dir=${path.join(home, 'extensions')}`,
    '--disable-telemetry',
    '--disable-update-check',
  ];
  if (vsix) execFileSync(node, [...common, '--install-extension', vsix], { env });

  const serving = ['--bind-addr=127.0.0.1:0', '--auth=none', '--disable-proxy'];
  if (trusted) serving.push('--disable-workspace-trust');
  // In a process group of its own, so that its extension host and our servers end with it.
  const server = spawn(node, [...common, ...serving], {
    env,
    detached: true,
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  const stop = () => {
    process.off('exit', stop);
    if (server.exitCode === null) process.kill(-server.pid, 'SIGKILL');
    rmSync(home, { recursive: true, force: true, maxRetries: 5 });
  };
  process.on('exit', stop);
  process.once('SIGTERM', () => process.exit(143));

  let output = '';
  const url = await new Promise((resolve, reject) => {
    void once(server, 'exit').then(([code]) => reject(new Error(`code-server exited with ${code}: ${output}`)));
    server.stdout.on('data', (text) => {
      const listening = /listening on (http:\S+)\s/.exec((output += text));
      if (listening) resolve(listening[1]);
    });
  });
  return { url, stop };
}

function startBrowser() {
  const executablePath = ['chromium', 'chromium-browser', 'google-chrome'].map(findProgram).find(Boolean);
  if (!executablePath) throw new Error('These tests need Chromium or Chrome on PATH.');
  return chromium.launch({
    executablePath,
    args: [
      '--disable-gpu',
      '--disable-quic',
      '--no-first-run',
      '--disable-background-networking',
      '--disable-sync',
      '--disable-component-update',
      '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
    ],
  });
}
