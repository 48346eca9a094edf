import { describe, expect, it } from 'vitest';
import type * as lsp from 'vscode-languageserver/node';
import { SEMANTIC_LEGEND } from '../../server/lsp/features/semantic-tokens';
import { kernelWith, sharedEditor } from '../support/shared-editor';

const editor = await sharedEditor();

const PROJECT = {
  'scale.cpp': `#include "scaler.h"
struct Plan { int tiles; };
extern "C" __global__ __aicore__ void scale(GM_ADDR x)
{
    Scaler<Plan> scaler;
    Plan plan{TILES};
    scaler.Init(plan);
    scaler.Init(1, 2);
}
void Launch(int blocks) { int x = blocks; x++; }
`,
  'scaler.h': `#include "kernel_operator.h"
constexpr int LENGTH = 256;
#define TILES (LENGTH / 64)
template <typename P> class Scaler {
public:
    __aicore__ inline void Init(const P& plan) { count = plan.tiles; }
    __aicore__ inline void Init(int first, int second);
private:
    int count;
};
template <typename P> __aicore__ inline void Scaler<P>::Init(int first, int second) { count = first + second + LENGTH; }
`,
  'main.cpp': '#include "acl/acl.h"\nextern void Launch(int blocks);\nint main() { Launch(8); }\n',
  'CMakeLists.txt': 'add_executable(demo main.cpp scale.cpp)\n',
};

const openProject = (first: keyof typeof PROJECT): ReturnType<typeof editor.open> =>
  editor.open({ [first]: PROJECT[first], ...PROJECT });

describe('go to definition', () => {
  it.each([
    ['scale.cpp', 'Scaler<Plan>', 'scaler.h: template <typename P> class «Scaler» {'],
    ['scale.cpp', 'Init(plan)', 'void «Init»(const P& plan)'],
    ['scale.cpp', 'Init(1, 2)', 'Scaler<P>::«Init»(int first, int second) {'],
    ['scale.cpp', 'TILES', 'scaler.h: #define «TILES»'],
    ['scale.cpp', 'scaler.h', 'scaler.h: «»#include'],
    ['scale.cpp', 'x++', 'int «x» = blocks'],
    ['scaler.h', 'plan.‸tiles', 'scale.cpp: struct Plan { int «tiles»; };'],
    ['scaler.h', 'count = first', 'int «count»;'],
    ['scaler.h', '(‸LENGTH / 64', 'constexpr int «LENGTH»'],
    ['main.cpp', 'Launch(8)', 'scale.cpp: void «Launch»(int blocks) {'],
  ] as const)('in %s, from %s', async (file, place, target) => {
    const document = await openProject(file);
    expect(await document.at(place).places('definition')).toEqual([expect.stringContaining(target)]);
  });

  it('tells a declaration from the definition', async () => {
    const document = await openProject('scale.cpp');
    expect(await document.at('Init(1, 2)').places('declaration')).toEqual([
      'scaler.h: __aicore__ inline void «Init»(int first, int second);',
    ]);
  });

  it("leads into Belay's headers", async () => {
    const document = await editor.open(kernelWith('queue.‸AllocTensor<half>();'));
    expect(await document.places('definition')).toEqual([expect.stringMatching(/^pipe\.h: .*«AllocTensor»\(\)/)]);
  });

  it('works after a broken statement, and in a block that is not closed', async () => {
    const document = await editor.open(kernelWith('int a = (1 + ;\n    if (true) {\n    ‸queue.FreeTensor(x);'));
    expect(await document.places('definition')).toEqual(['kernel.asc: TQue<TPosition::VECIN, 1> «queue»;']);
  });
});

describe('references', () => {
  it('cross the units of a program', async () => {
    const document = await openProject('scale.cpp');
    expect(await document.at('Launch').places('references')).toEqual([
      'scale.cpp: void «Launch»(int blocks) { int x = blocks; x++; }',
      'main.cpp: extern void «Launch»(int blocks);',
      'main.cpp: int main() { «Launch»(8); }',
    ]);
  });

  it('leave out a namesake in a program next door', async () => {
    const program = '#include "kernel_operator.h"\nvoid Step() {}\nint main() { Step(); }\n';
    const document = await editor.open({ 'a.asc': program, 'b.asc': program });
    expect((await document.at('Step').places('references')).map((place) => place.split(':')[0])).toEqual([
      'a.asc',
      'a.asc',
    ]);
  });

  it('are highlighted as reads and writes', async () => {
    const document = await editor.open(kernelWith('int ‸n = 0;\n{ int n = 1; }\nn += n;'));
    const found = await document.ask<lsp.DocumentHighlight[]>('documentHighlight');
    expect(found.map(({ kind, range }) => [kind, editor.show({ uri: document.uri, range })])).toEqual([
      [3, 'kernel.asc: int «n» = 0;'],
      [3, 'kernel.asc: «n» += n;'],
      [2, 'kernel.asc: n += «n»;'],
    ]);
  });
});

describe('rename', () => {
  it.each([
    ['scaler.h', 'LENGTH', ['scaler.h']],
    ['scale.cpp', 'Scaler', ['scale.cpp', 'scaler.h']],
    ['scale.cpp', 'tiles', ['scale.cpp', 'scaler.h']],
    ['scale.cpp', 'TILES', ['scale.cpp', 'scaler.h']],
    ['main.cpp', 'Launch', ['main.cpp', 'scale.cpp']],
  ] as const)('from %s changes every %s', async (file, name, changed) => {
    const document = await openProject(file);
    const edit = await document.at(name).ask<lsp.WorkspaceEdit>('rename', { newName: 'Renamed' });
    const expected = changed.map((other) => [other, PROJECT[other].replaceAll(name, 'Renamed')]);
    expect(editor.apply(edit)).toEqual(Object.fromEntries(expected));
  });

  it('takes constructors, captures and designators along, but no comment or string', async () => {
    const text = (type: string, name: string): string =>
      `struct ${type} { ${type}() {} ~${type}() {} }; // Box\nstruct P { int ${name}; };\n` +
      `void f(${type} b) { P p{.${name} = 1}; auto g = [p] { return p.${name} + sizeof("size"); }; }\n`;
    const document = await editor.open(text('Box', 'size'));
    const renamed = async (place: string, newName: string): Promise<string> =>
      editor.apply(await document.at(place).ask('rename', { newName }))['kernel.asc'];
    expect(await renamed('Box', 'Crate')).toBe(text('Crate', 'size'));
    expect(await renamed('size', 'length')).toBe(text('Box', 'length'));
  });

  it.each([
    ['TPipe', 'Mine', "'TPipe' is not declared in your code."],
    ['pipe;', 'for', "'for' is not a valid name."],
    ['pipe;', 'a b', "'a b' is not a valid name."],
    ['pipe;', 'queue', "'queue' already names something else here."],
    ['pipe;', 'LIMIT', "'LIMIT' already names something else here."],
    ['LIMIT', 'scratch', "'scratch' already names something else here."],
  ])('refuses %s to %s', async (place, newName, reason) => {
    const document = await editor.open(kernelWith('int n = LIMIT;', 'constexpr int LIMIT = 1;'));
    await expect(document.at(place).ask('rename', { newName })).rejects.toThrow(reason);
  });
});

describe('symbols', () => {
  it('outline a header', async () => {
    const names = (symbols: lsp.DocumentSymbol[]): unknown[] =>
      symbols.map(({ name, children = [] }) => (children.length > 0 ? [name, names(children)] : name));
    const document = await openProject('scaler.h');
    expect(names(await document.ask('documentSymbol'))).toEqual([
      'LENGTH',
      'TILES',
      ['Scaler', ['Init', 'Init', 'count']],
      'Scaler::Init',
    ]);
  });

  it('are found in files that are not open, but not in other C++', async () => {
    await editor.open({
      'a.asc': '',
      'deep/b.asc': 'namespace ops { struct QuantTiling {}; }',
      'plain.cpp': 'struct QuantTilingToo {};',
    });
    const found = await editor.connection.sendRequest<lsp.SymbolInformation[]>('workspace/symbol', { query: 'qntil' });
    expect(found.map(({ containerName, location }) => [containerName, editor.show(location)])).toEqual([
      ['ops', 'b.asc: namespace ops { struct «QuantTiling» {}; }'],
    ]);
  });
});

it('colours names by what they denote', async () => {
  const document = await editor.open('enum E { A };\n#define M 1\ntemplate <class T> T f(T p) { return p + A + M; }');
  const { data } = await document.ask<lsp.SemanticTokens>('semanticTokens/full');
  const types = data.filter((_, index) => index % 5 === 3).map((type) => SEMANTIC_LEGEND.tokenTypes[type]);
  expect(types.join(' ')).toBe(
    'enum enumMember macro typeParameter typeParameter function typeParameter parameter parameter enumMember macro',
  );
});

it('says which branch the chip leaves out', async () => {
  const document = await editor.open('#if __CCE_AICORE__ == 200\nint on310P;\n#else\nint elsewhere;\n#endif\n');
  const inactive = async (): Promise<string[] | undefined> => {
    await document.diagnostics();
    const ranges = editor.states.get(document.uri)?.inactiveRanges;
    return ranges?.map((range) => editor.documentAt(document.uri).getText(range).trim());
  };
  expect(await inactive()).toEqual(['int on310P;']);
  await editor.configure({ chip: 'Ascend310P3' });
  expect(await inactive()).toEqual(['int elsewhere;']);
});
