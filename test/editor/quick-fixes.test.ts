import { readFileSync, writeFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import type * as lsp from 'vscode-languageserver/node';
import { belay } from '../support/command-line';
import type { OpenDocument } from '../support/editor';
import { kernelWith, sharedEditor } from '../support/shared-editor';

const editor = await sharedEditor();

/** It prints PASS only if all its elements are computed. */
const GOOD = readFileSync('examples/bad-mask/bad-mask.asc', 'utf8').replace('MASK = 128', 'MASK = 64');

function planted(...changes: [string | RegExp, string][]): string {
  return changes.reduce((text, [right, wrong]) => {
    expect(text).toMatch(right);
    return typeof right === 'string' ? text.replaceAll(right, wrong) : text.replace(right, wrong);
  }, GOOD);
}

async function fixesIn(document: OpenDocument): Promise<lsp.CodeAction[]> {
  const diagnostics = await document.diagnostics();
  return document.ask('codeAction', { range: diagnostics[0].range, context: { diagnostics } });
}

async function applyFix(document: OpenDocument, title: string): Promise<void> {
  const fixes = await fixesIn(document);
  expect(fixes.map((fix) => fix.title)).toContain(title);
  await document.setText(editor.apply(fixes.find((fix) => fix.title === title)?.edit ?? {})['kernel.asc']);
}

const WIDE_MASK = planted(['MASK = 64', 'MASK = 128']);
const TAIL: [string, string][] = [
  ['ELEMENTS = 256', 'ELEMENTS = 250'],
  ['MASK, REPEATS, {1, 1, 1, 8, 8, 8}', 'ELEMENTS'],
  ['biasesGlobal, ELEMENTS);', 'biasesGlobal, {1, 1000, 0, 0, 0}, {false, 0, 0, 0});'],
  ['DataCopy(bias,', 'DataCopyPad(bias,'],
];

it.each([
  ['Set MASK to 64', WIDE_MASK, 1],
  ['Use a mask of 64 and REPEATS * 2 repeats', WIDE_MASK, 1],
  ['Use the count form, with MASK * REPEATS elements', WIDE_MASK, 1],
  [
    'Use the count form, with MASK * REPEATS elements',
    planted(['ELEMENTS = 256', 'ELEMENTS = 16384'], ['uint8_t REPEATS', 'int REPEATS']),
    1,
  ],
  ['Use DataCopyPad', planted(...TAIL), 2],
  ['Add valueQueue.FreeTensor(value);', planted(['    valueQueue.FreeTensor(value);\n', '']), 1],
  [
    'Add the matching WaitFlag',
    planted(['sumQueue.EnQue(sum);', 'SetFlag<HardEvent::V_S>(0);\n    sumQueue.EnQue(sum);']),
    1,
  ],
  ["Change to 'biasQueue'", planted(['biasQueue.EnQue', 'baisQueue.EnQue']), 1],
  ["Change to 'AllocTensor'", planted(['sumQueue.AllocTensor', 'sumQueue.AllocTenser']), 1],
])('%s gives a program that runs right', async (title, text, times) => {
  const document = await editor.open(text);
  for (let time = 0; time < times; time++) await applyFix(document, title);
  expect(await document.rules()).toEqual([]);
  writeFileSync(document.file, document.text);
  expect(await belay('run', [document.file])).toMatchObject({ status: 0, stdout: 'PASS\n', problems: [] });
});

it('ignores one rule after another with a comment, in the line ends of the file', async () => {
  const document = await editor.open(kernelWith('Abs(x, x, 65, 256, {1, 1, 8, 8});').replaceAll('\n', '\r\n'));
  for (const rule of await document.rules()) await applyFix(document, `Ignore ${rule} here`);
  expect(document.text).toContain('\r\n    // belay-ignore: mask-range, repeat-range\r\n    Abs(');
  expect(await document.rules()).toEqual([]);
});

it.each([
  ['strides with gaps', 'Abs(x, x[4096], 128, 2, {2, 2, 16, 16});'],
  ['too many partial repeats', 'Abs(x, x, 32, 256, {1, 1, 8, 8});'],
  ['a tensor that lives on under another name', 'auto y = queue.AllocTensor<float>(); auto z = y[8];'],
])('guesses nothing for %s', async (_, body) => {
  const titles = (await fixesIn(await editor.open(kernelWith(body)))).map(({ title }) => title);
  expect(titles).toEqual([expect.stringMatching(/^Ignore /)]);
});
