/** Each limit ends in a `limit` finding, in a process whose heap is capped. */
import { truncateSync } from 'node:fs';
import path from 'node:path';
import { expect, it } from 'vitest';
import { writeFolder } from '../project/folder';
import { belay } from '../support/command-line';

const CAPPED = { NODE_OPTIONS: '--max-old-space-size=1024' };

const lines = (count, line) => Array.from({ length: count }, (_, index) => line(index)).join('\n');
const nested = (open, middle, close, depth) => open.repeat(depth) + middle + close.repeat(depth);
const inMain = (body) => `int main() { ${body} }`;

const includeChain = (depth) => ({
  ...Object.fromEntries(
    Array.from({ length: depth }, (_, n) => [`h${n}.h`, n + 1 < depth ? `#include "h${n + 1}.h"` : '']),
  ),
  'main.asc': `#include "h0.h"\n${inMain('')}`,
});
const doubling = (levels) =>
  `#define M0 ;\n${lines(levels, (n) => `#define M${n + 1} M${n} M${n}`)}\n${inMain(`M${levels}`)}`;
const templateChain = (depth) =>
  `template <int N> struct S { static const int v = S<N - 1>::v; };\ntemplate <> struct S<0> { static const int v = 0; };\n${inMain(`return S<${depth}>::v;`)}`;
const constantLoop = (count) =>
  `constexpr int f() { long n = 0; while (n < ${count}) n++; return 0; }\nint a[f() + 1];\n${inMain('')}`;
const recursion = (depth) => `int f(long n) { return n ? f(n - 1) / 2 : 0; }\n${inMain(`return f(${depth});`)}`;
const statics = (gibibytes) =>
  `${lines(gibibytes, (n) => `char a${n}[1 << 30];`)}\n${inMain(`return 0${lines(gibibytes, (n) => `+ a${n}[9]`)};`)}`;

it.each([
  ['include depth', includeChain(190), includeChain(210), /Includes nest/],
  ['macro expansion', doubling(14), doubling(40), /4000000 tokens/],
  ...[
    ['macro nesting', '#define F(x) x\n', 'F(', ')'],
    ['nesting of brackets', '', '(', ')'],
  ].map(([name, head, open, close]) => [
    name,
    ...[100, 100_000].map((depth) => head + inMain(`return ${nested(open, '0', close, depth)};`)),
    /nest|tokens/,
  ]),
  ['nesting of blocks', inMain(nested('{', '', '}', 200)), inMain(nested('{', '', '}', 100_000)), /nest/],
  ['operator chains', inMain(`return 0${'+0'.repeat(900)};`), inMain(`return 0${'+0'.repeat(100_000)};`), /1000/],
  ['template depth', templateChain(200), templateChain(100_000), /Templates are nested/],
  ['constant evaluation', constantLoop(100_000), constantLoop('1L << 60'), /too long to evaluate/],
  ['call depth', recursion(2000), recursion('1L << 60'), /endless recursion/],
  ['emulated memory', statics(2), statics(5), /4 GiB/],
])('%s', async (_, within, beyond, text) => {
  const run = (files) => {
    const folder = writeFolder(typeof files === 'string' ? { 'main.asc': files } : files);
    return belay('run', [path.join(folder, 'main.asc')], CAPPED);
  };
  expect(await run(within)).toMatchObject({ status: 0, problems: [] });
  expect(await run(beyond)).toMatchObject({
    status: 2,
    problems: [{ rule: 'limit', message: expect.stringMatching(text) }],
  });
});

it('file size', async () => {
  const folder = writeFolder({ 'main.asc': `#include "data.h"\n${inMain('')}`, 'data.h': '// data' });
  truncateSync(path.join(folder, 'data.h'), 100_000_000);
  expect(await belay('check', [folder], CAPPED)).toMatchObject({
    status: 2,
    problems: [{ rule: 'limit', file: expect.stringContaining('data.h') }],
  });
});

it('ranks', async () => {
  const file = path.join(writeFolder({ 'main.asc': inMain('') }), 'main.asc');
  expect(await belay('run', [file, '--ranks', '64'], CAPPED)).toMatchObject({ status: 0 });
  expect(await belay('run', [file, '--ranks', '1025'])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('1 to 1024'),
  });
});
