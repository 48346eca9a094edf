import { describe, expect, it } from 'vitest';
import type * as lsp from 'vscode-languageserver/node';
import { kernelWith, sharedEditor } from '../support/shared-editor';

const editor = await sharedEditor();

const TYPES = `struct Tiling { int rows; int columns; };
class Base { public: int open; protected: int shared; private: int secret; };
class Derived : public Base { public: Tiling tiling; __aicore__ Tiling* Next(int step); };`;

async function labels(body: string, trigger?: string): Promise<string[]> {
  const document = await editor.open(kernelWith(body, TYPES));
  return (await document.completions(trigger)).map(({ label }) => label);
}

describe('completion', () => {
  it.each([
    'Tiling t; t.‸',
    'Tiling t = {.rows = 1, .‸',
    'Tiling t; Add(x, x, x, t.‸',
    'Tiling t; if (t.ro‸) { t.rows = 1; }',
    'Tiling t; for (int i = 0; i < t.‸',
    'Derived d; d.Next(1 + (2))->‸',
    'Derived d[2]; int n = 3 * d[1].tiling.‸;',
    'Derived d; auto t = d.Next(0); (*t).‸',
    'reinterpret_cast<Tiling*>(input)->‸',
  ])('gives exactly the fields in %s', async (body) => {
    expect(await labels(body)).toEqual(['columns', 'rows']);
  });

  it('gives inherited members, and only those that may be used', async () => {
    expect(await labels('Derived d; d.‸')).toEqual(['Next', 'open', 'tiling']);
    const inside = await editor.open(`${TYPES}\nstruct Third : Base { int own; void F() { this->‸ } };`);
    expect((await inside.completions()).map(({ label }) => label)).toEqual(['F', 'open', 'own', 'shared']);
  });

  it.each([
    ['queue.‸', 'AllocTensor', 'InitBuffer'],
    ['queue.DeQue<half>()[8].‸', 'GetValue', 'EnQue'],
    ['auto y = queue.template AllocTensor<half>(); y.‸', 'SetValue', 'EnQue'],
    ['AscendC::‸', 'Add', 'Tiling'],
    ['TPosition::‸', 'VECIN', 'Add'],
    ['int before; be‸\n    int beyond;', 'before', 'beyond'],
    ['{ int gone; } int going; go‸', 'going', 'gone'],
    ['__‸', '__gm__', '__belay_Add'],
  ])('in %s gives %s but not %s', async (body, given, left) => {
    const found = await labels(body);
    expect(found).toContain(given);
    expect(found).not.toContain(left);
  });

  it('puts the values of an expected enum first', async () => {
    expect((await labels('TQue<‸', '<'))[0]).toMatch(/^TPosition::/);
    expect((await labels('Cast(x, x, ‸'))[0]).toMatch(/^RoundMode::CAST_/);
    expect((await labels('SetFlag<‸'))[0]).toMatch(/^(HardEvent::)?\w+_\w+$/);
  });

  it('adds the namespace where none is open', async () => {
    const document = await editor.open('#include "kernel_operator.h"\n__aicore__ void f() { DataCopyP‸ }');
    expect((await document.completions()).map(({ label }) => label)).toContain('AscendC::DataCopyPad');
  });

  it('marks what the chip lacks', async () => {
    const document = await editor.open(kernelWith('ShiftLe‸'));
    const tags = async (): Promise<unknown> =>
      (await document.completions()).find(({ label }) => label === 'ShiftLeft');
    expect(await tags()).not.toHaveProperty('tags');
    await editor.configure({ chip: 'Ascend910A' });
    expect(await tags()).toMatchObject({ tags: [1], labelDetails: { description: 'not on Ascend910A' } });
  });

  it("gives the project's headers and Belay's", async () => {
    const document = await editor.open({ 'a.asc': '#include "‸', 'tiling.h': '', 'notes.txt': '' });
    const found = (await document.completions('"')).map(({ label }) => label);
    expect(found).toEqual(expect.arrayContaining(['tiling.h', 'kernel_operator.h', 'acl']));
    expect(found).not.toContain('notes.txt');
    await document.setText('#include <acl/a‸');
    expect((await document.completions()).map(({ label }) => label)).toContain('acl.h');
  });

  it.each([
    ['// queue.‸', '.'],
    ['/* queue.‸', '.'],
    ['printf("queue.‸', '.'],
    ['float f = 1.‸', '.'],
    ['int n; bool b = n >‸', '>'],
    ['int n; bool b = n <‸', '<'],
    ['unknown.‸', '.'],
  ])('stays away in %s', async (body, trigger) => {
    expect(await labels(body, trigger)).toEqual([]);
  });
});

describe('signature help', () => {
  it.each([
    ['Add(x, x, ‸', 'Add', 'const LocalTensor<T>& src1'],
    ['Add(x, x, x, 64, 2, ‸', 'Add', 'const BinaryRepeatParams& strides'],
    ['Add(x, x, x, 64, 2, {1, 1, 1, ‸', 'BinaryRepeatParams', 'dstRepStride'],
    ['Add(x, queue.DeQue<float>(), x[Min(1, 2)], ‸)', 'Add', 'count'],
    ['DataCopy(global, ‸', 'DataCopy', 'LocalTensor'],
    ['DataCopy(x, global, 1 < 2 ? 8 : ‸', 'DataCopy', 'count'],
    ['Derived d; d.Next(‸', 'Next', 'int step'],
    ['Tiling t{1, ‸', 'Tiling', 'int columns'],
    ['Tiling t = {‸', 'Tiling', 'int rows'],
    ['DataCopyExtParams copy(1, ‸', 'DataCopyExtParams', 'blockLen'],
    ['TQue<TPosition::VECIN, ‸', 'TQue', 'depth'],
  ])('in %s', async (body, name, parameter) => {
    const document = await editor.open(kernelWith(body, TYPES));
    const { signatures, activeParameter } = await document.ask<lsp.SignatureHelp>('signatureHelp');
    const [{ label, parameters = [] }] = signatures;
    expect(label).toMatch(new RegExp(`\\b${name}[(<{]`));
    expect(label.slice(...(parameters[activeParameter ?? 0].label as [number, number]))).toContain(parameter);
  });

  it('ends with the call', async () => {
    const document = await editor.open(kernelWith('Abs(x, x, 8); ‸'));
    expect(await document.ask('signatureHelp')).toBeNull();
  });
});

describe('hover', () => {
  it('on an API gives its summary, units, types and chips', async () => {
    const document = await editor.open(kernelWith('‸ShiftLeft(x, x, 1.0f, 64);'));
    const text = await document.hover();
    for (const part of [
      'AscendC::ShiftLeft(',
      '`count`: In elements',
      'Types on Ascend910B1: `int16_t`',
      'Chips: A2, A3, 310B.',
    ]) {
      expect(text).toContain(part);
    }
    await editor.configure({ chip: 'Ascend310P3' });
    expect(await document.hover()).toContain('Not available on Ascend310P3.');
  });

  it.each([
    ['constexpr int A = 8 * 2048; constexpr int ‸B = A / sizeof(half);', '`8192` (`0x2000`)'],
    ['constexpr float H = 1.0f / 4; float f = ‸H;', '`0.25`'],
    ['enum class E { A = 3, B }; E e = E::‸B;', '`4`'],
    ['#define N (4 + 1)\nint n = ‸N;', '`5`'],
    ['template <int N> int f() { return ‸N; } int a = f<1>() + f<2>();', '`1`, `2`'],
    ['template <class T> struct S { static constexpr int ‸L = 32 / sizeof(T); }; int n = S<int>::L;', '`8`'],
  ])('gives the value in %s', async (text, value) => {
    expect(await (await editor.open(text)).hover()).toContain(`Value: ${value}`);
  });

  it('gives no value for a variable, and the type behind auto', async () => {
    const document = await editor.open(kernelWith('int n = 3; auto y = x[n];'));
    expect(await document.at('[‸n]').hover()).toBe('```cpp\nint n\n```');
    expect(await document.at('y =').hover()).toMatch(/AscendC::LocalTensor<float> y/);
  });

  it("shows the user's comments and macros as text", async () => {
    const document = await editor.open('// See [this](command:x) <b>\nint ‸n;\n#define M "```"\nauto m = M;');
    expect(await document.hover()).toContain(String.raw`See \[this\]\(command\:x\) \<b\>`);
    expect(await document.at('= ‸M').hover()).toContain('````cpp\n#define M "```"\n````');
  });
});

it('names the fields of a list', async () => {
  const document = await editor.open(
    kernelWith('Add(x, x, x, 64, 2, {1, 1, 1, 8, 8, 8});\nint rows; Tiling t{rows, 2};', TYPES),
  );
  const range = { start: { line: 0, character: 0 }, end: { line: 99, character: 0 } };
  const hints = await document.ask<lsp.InlayHint[]>('inlayHint', { range });
  expect(
    hints
      .filter(({ kind }) => kind === 2)
      .map(({ label }) => label)
      .join(''),
  ).toBe('dstBlkStride:src0BlkStride:src1BlkStride:dstRepStride:src0RepStride:src1RepStride:columns:');
});
