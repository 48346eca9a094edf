/** The user's text stays text, a pointer stays in emulated memory, and checking has no effects. */
import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { describe, expect, it } from 'vitest';
import { checkFolder, writeFolder } from '../project/folder';
import { operatorFiles } from '../project/operator-files';
import { belay } from '../support/command-line';
import { brief, runSource } from '../support/program';

describe.each([false, true])('in generated JavaScript, with isDebug %s', (isDebug) => {
  it('strings and file names are data', () => {
    const text = '`${globalThis.leak = 1}` "+(globalThis.leak=1)+" \' */ \\ \u2028 </script> $& {0}';
    const name = "a'`${globalThis.leak=1}`;.asc";
    const source = `#include <cstdio>\n#include <cstring>\nint main() { puts(R"x(${text})x"); puts(strrchr(__FILE__, '\\'')); }`;
    expect(runSource({ [name]: source }, { isDebug }).stdout).toBe(`${text}\n${name.slice(1)}\n`);
    expect(globalThis).not.toHaveProperty('leak');
  });

  it("names are not JavaScript's", () => {
    const names = [
      'globalThis',
      'process',
      'eval',
      'yield',
      'arguments',
      'constructor',
      '__proto__',
      'toString',
      '$0',
      '变量',
    ];
    const source = `#include <cstdio>
struct Fields { ${names.map((name) => `int ${name} = 1;`).join('')} };
${names.map((name) => `int ${name}(int ${name}) { goto ${name}; ${name}: return ${name} + Fields().${name}; }`).join('\n')}
int main() { printf("%d", ${names.map((name) => `${name}(1)`).join(' + ')}); }`;
    expect(runSource(source, { isDebug })).toMatchObject({ stdout: String(2 * names.length), findings: [] });
  });
});

it.each([
  '*(int*)-8 = 1;',
  '*(int*)0x7fffffff0000 = 1;',
  'int x = 0; (&x)[1L << 30] = 1;',
  'int x = 0; (&x)[1L << 40] = 1;',
  'memset((void*)0xfffffff0, 1, 4096);',
  'char a[8]; memcpy(a, a, (size_t)-1);',
  'struct Big { char a[4096]; } b{}; *(Big*)0xfffff800 = b;',
  'return strlen((char*)0xffffff00);',
  '((void (*)())123456)();',
])('a stray pointer ends the run with a finding: %s', (statement) => {
  const { findings, exitCode } = runSource(`#include <cstring>\nint main() {\n${statement}\n}`);
  expect([brief(findings), exitCode]).toEqual([['out-of-bounds@3'], undefined]);
});

it('checking a project starts no command and writes no file', () => {
  const marks = writeFolder({});
  const mark = (name: string): string => JSON.stringify(path.join(marks, name));
  const effects = `system("echo > " ${mark('system')}); if (FILE* f = fopen(${mark('fopen')}, "w")) fclose(f);`;
  const folder = writeFolder({
    ...operatorFiles({
      shared: '#include <cstdio>\n#include <cstdlib>',
      tiling: effects,
      host: `static int early = [] { ${effects} return 0; }();`,
    }),
    'CMakeLists.txt': `execute_process(COMMAND touch ${mark('cmake')})\nfile(WRITE ${mark('file')} x)\nconfigure_file(run.sh ${mark('copy')})`,
    'run.sh': `touch ${mark('sh')}\nSOC_VERSION=$(touch ${mark('substitution')})\npython3 make.py`,
    Makefile: `X := $(shell touch ${mark('make')})`,
    'make.py': `from npu_bridge.hccl import hccl_ops\nopen(${mark('python')}, "w")`,
    'main.asc': `#include <cstdio>\n#include <cstdlib>\nint main() { ${effects} }`,
  });
  const before = readdirSync(folder, { recursive: true });
  expect(checkFolder(folder)).toEqual([]);
  expect([readdirSync(marks), readdirSync(folder, { recursive: true })]).toEqual([['.git'], before]);
});

it('SARIF keeps a file name and a message as data', async () => {
  const name = 'a #1 %20 &[汉].asc';
  const file = path.join(writeFolder({ [name]: '#error see [this](command:x) {0} "\\' }), name);
  const [result] = JSON.parse((await belay('check', [file, '--format', 'sarif'])).stdout).runs[0].results;
  expect(fileURLToPath(result.locations[0].physicalLocation.artifactLocation.uri)).toBe(file);
  // SARIF gives brackets and braces a meaning in plain text: links and placeholders.
  expect(result.message.text).toContain(String.raw`see \[this\](command:x) {{0}}`);
});

it("a terminal gets none of the source's control characters", async () => {
  const { stdout } = await belay('check', [writeFolder({ 'main.asc': '#error \x1b]0;title\x07\x1b[2J' })]);
  expect(stdout).toContain('title');
  expect([...stdout].filter((character) => character < ' ' && character !== '\n')).toEqual([]);
});

it.runIf(process.platform !== 'win32')("a sweep's command gives a shell the path as one word", async () => {
  const name = "it's $(echo x) `echo y`; *";
  const files = Object.entries(operatorFiles({ tiling: 'data.set_length(0);' }));
  const folder = path.join(
    writeFolder(Object.fromEntries(files.map(([file, text]) => [`${name}/${file}`, text]))),
    name,
  );
  const { problems } = await belay('sweep', [folder, '--max-elements', '2']);
  const command = problems[0].message.split('To repeat it: belay run')[1];
  const { stdout } = spawnSync('sh', ['-c', `printf '%s\\n' ${command}`], { encoding: 'utf8' });
  expect(stdout.split('\n')).toEqual([folder, '--input', 'x=float[1]', '']);
});
