import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, it } from 'vitest';
import snippets from '../../syntaxes/snippets.json';
import { kernelWith, sharedEditor } from '../support/shared-editor';

const editor = await sharedEditor();

const BAD_MASK = readFileSync('examples/bad-mask/bad-mask.asc', 'utf8');

it('underlines a bad mask unasked, and clears it once it is mended', async () => {
  const document = await editor.open(BAD_MASK);
  const published = (): unknown => editor.diagnostics.get(document.uri);
  await expect
    .poll(published, { timeout: 60_000 })
    .toMatchObject([{ source: 'belay', code: 'mask-range', severity: 1 }]);
  const [{ range }] = await document.diagnostics();
  expect(editor.show({ uri: document.uri, range })).toBe(
    'kernel.asc: «Add(sum, value, bias, MASK, REPEATS, {1, 1, 1, 8, 8, 8})»;',
  );
  await document.setText(BAD_MASK.replace('MASK = 128', 'MASK = 64'));
  await expect.poll(published, { timeout: 60_000 }).toEqual([]);
});

it.each([
  ['syntax', 'int n = ;'],
  ['type', 'int n = queue;'],
  ['repeat-range', 'Abs(x, x, 64, 256, {1, 1, 8, 8});'],
  ['operand-alignment', 'Abs(x[1], x[64], 8);'],
  ['copy-size-alignment', 'DataCopy(x, global, 12);'],
  ['dtype-unsupported', 'auto y = scratch.Get<int8_t>(); Exp(y, y, 32);'],
  ['buffer-overflow', 'TBuf<> more; pipe.InitBuffer(more, 100000);'],
])('reports %s while typing', async (rule, body) => {
  expect(await (await editor.open(kernelWith(body))).rules()).toEqual([rule]);
});

it('checks again at once for another chip, or other rule settings', async () => {
  const document = await editor.open(kernelWith('auto y = scratch.Get<int32_t>(); ShiftLeft(y, y, 1, 64);'));
  expect(await document.rules()).toEqual([]);
  await editor.configure({ chip: 'ascend310p3' });
  expect(await document.rules()).toEqual(['api-unsupported']);
  expect(editor.states.get(document.uri)?.chip).toBe('Ascend310P3');
  await editor.configure({ chip: 'Ascend310P3', rules: { 'api-unsupported': 'off' } });
  expect(await document.rules()).toEqual([]);
});

it('names an unknown chip instead of failing', async () => {
  await editor.configure({ chip: 'Z80', defines: 7 });
  const [{ message }] = await (await editor.open(kernelWith(''))).diagnostics();
  expect(message).toContain("Unknown chip 'Z80'");
});

it('follows a header, unsaved or changed on disk', async () => {
  const kernel = await editor.open({
    'kernel.cpp': kernelWith('Abs(x, x, MASK, 1, {1, 1, 8, 8});', '#include "mask.h"'),
    'mask.h': 'constexpr int MASK = 64;',
  });
  const file = path.join(kernel.file, '../mask.h');
  expect(await kernel.rules()).toEqual([]);
  writeFileSync(file, 'constexpr int MASK = 65;');
  const changes = [{ uri: pathToFileURL(file).href, type: 2 }];
  await editor.connection.sendNotification('workspace/didChangeWatchedFiles', { changes });
  expect(await kernel.rules()).toEqual(['mask-range']);
  await editor.openFile(file, 'constexpr int MASK = 32;');
  expect(await kernel.rules()).toEqual([]);
});

it('places a finding rightly after Chinese text, emoji and tabs, with CRLF', async () => {
  const document = await editor.open({ '算子 一/核.asc': '// 注释\r\n\t/* 掩码😀 */ int n = missing;\r\n' });
  const [{ range }] = await document.diagnostics();
  expect(editor.documentAt(document.uri).getText(range)).toBe('missing');
});

it('checks a Python script of collectives', async () => {
  const text = readFileSync('test/acceptance/cases/python/group-name-length.py', 'utf8');
  expect(await (await editor.open({ 'train.py': text })).rules()).toContain('group-name-length');
});

it.each([
  ['plain.cpp', 'int main() { return missing; }'],
  ['plain.py', 'import os\nos.exit('],
  ['key.asc', '-----BEGIN PGP SIGNATURE-----\n\niQEz\n'],
  ['guide.asc', '= Guide\n:toc:\n\nSome text.\n\n----\n#include <stdio.h>\n----\n'],
])('is silent on %s', async (name, text) => {
  const document = await editor.open({ [name]: text });
  expect(await document.rules()).toEqual([]);
  expect(await document.ask('documentSymbol')).toBeNull();
});

it("is silent on Belay's own headers", async () => {
  expect(await (await editor.openFile(path.resolve('emulator/include/ascendc/basic/pipe.h'))).rules()).toEqual([]);
});

it('answers every request on each prefix of a kernel', async () => {
  const kernel = BAD_MASK.slice(BAD_MASK.indexOf('#include "kernel_operator.h"'), BAD_MASK.indexOf('int main'));
  const document = await editor.open('');
  for (let length = 0; length < kernel.length; length += 23) {
    await document.setText(`${kernel.slice(0, length)}‸`);
    const range = { start: { line: 0, character: 0 }, end: document.position };
    const methods = [
      'completion',
      'signatureHelp',
      'hover',
      'definition',
      'documentSymbol',
      'semanticTokens/full',
      'inlayHint',
      'codeLens',
      'codeAction',
    ];
    for (const method of methods) await document.ask(method, { range, context: { diagnostics: [] } });
  }
  expect(editor.faults).toEqual([]);
});

it('has snippets that check clean', async () => {
  const expand = ({ body }: { body: string[] }): string => {
    const text = body.join('\n');
    const defaults = new Map([...text.matchAll(/\$\{(\d):([^}]*)\}/g)].map(([, number, value]) => [number, value]));
    return text.replace(/\$\{(\d):[^}]*\}|\$(\d)/g, (_, first, second) => defaults.get(first ?? second) ?? '');
  };
  const { Kernel, 'Copy out': copyOut, 'Copy in': copyIn, ...others } = snippets;
  expect(await (await editor.open(expand(Kernel))).diagnostics()).toEqual([]);
  const body = [copyIn, copyOut, ...Object.values(others)].map((snippet) => `{\n${expand(snippet)}\n}`);
  expect(await (await editor.open(kernelWith(body.join('\n')))).diagnostics()).toEqual([]);
});
