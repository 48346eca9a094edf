import { readFileSync } from 'node:fs';
import path from 'node:path';
import { DebugClient } from '@vscode/debugadapter-testsupport';
import { expect, it } from 'vitest';
import { bundlePath, englishTemplates } from '../scripts/translations.mjs';
import { belay } from './support/command-line';
import { sharedEditor } from './support/shared-editor';

const editor = await sharedEditor('zh-cn');

const readJson = (file: string): Record<string, string> => JSON.parse(readFileSync(file, 'utf8'));
const placeholdersOf = (text: string): string => [...new Set(text.match(/\{\d+\}/g))].sort().join();

it('has Chinese for every text and for no other; `npm run translations` lists what is missing', async () => {
  expect(Object.keys(readJson(bundlePath)).sort()).toEqual((await englishTemplates()).sort());
});

it('keeps the placeholders of each text', () => {
  const pairs = Object.entries(readJson(bundlePath));
  expect(pairs.filter(([english, chinese]) => !chinese || placeholdersOf(english) !== placeholdersOf(chinese))).toEqual(
    [],
  );
});

it('has both languages for every text of the manifest', () => {
  const used = [...new Set(readFileSync('package.json', 'utf8').match(/(?<="%)[\w.-]+(?=%")/g))].sort();
  for (const file of ['package.nls.json', 'package.nls.zh-cn.json'])
    expect(Object.keys(readJson(file)).sort()).toEqual(used);
});

it('follows the locale on the command line, and keeps rule ids', async () => {
  const { problems } = await belay('check', [path.resolve('examples/bad-mask')], {
    BELAY_LANG: '',
    LC_ALL: 'zh_CN.UTF-8',
  });
  expect(problems).toMatchObject([{ rule: 'mask-range', message: expect.stringMatching(/\p{Script=Han}.*128/u) }]);
});

it("names the debugger's filters in the editor's language", async () => {
  const client = new DebugClient(process.execPath, path.resolve('dist/adapter.js'), 'belay');
  await client.start();
  const { body } = await client.initializeRequest({ adapterID: 'belay', pathFormat: 'path', locale: 'zh-cn' });
  await client.stop();
  expect(body?.exceptionBreakpointFilters?.map(({ filter, label }) => `${filter} ${label}`)).toEqual([
    'error 错误',
    'warning 警告',
  ]);
});

it("describes the chips in the editor's language", async () => {
  expect(await editor.connection.sendRequest('belay/chips')).toContainEqual({
    name: 'Ascend910B1',
    description: 'A2，24 个 AI Core，UB 192 KiB',
  });
});
