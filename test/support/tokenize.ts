import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import type * as Oniguruma from 'vscode-oniguruma';
import type * as Textmate from 'vscode-textmate';
import manifest from '../../package.json';

// Vitest and esbuild disagree on how to import these UMD packages; both can require them.
const load = createRequire(__filename);
const oniguruma: typeof Oniguruma = load('vscode-oniguruma');
const textmate: typeof Textmate = load('vscode-textmate');

/** The innermost scope at the start of `word` in a line of code. */
export type ScopeOf = (languageScope: string, line: string, word: string) => Promise<string | undefined>;

/** Loads the grammars as the manifest wires them, on top of the given text of a C++ grammar. */
export async function loadGrammars(extensionFolder: string, cppGrammar: string): Promise<ScopeOf> {
  const { grammars } = manifest.contributes;
  await oniguruma.loadWASM(readFileSync(load.resolve('vscode-oniguruma/release/onig.wasm')));
  const registry = new textmate.Registry({
    onigLib: Promise.resolve(oniguruma),
    getInjections: (scope) => grammars.filter(({ injectTo }) => injectTo?.includes(scope)).map((g) => g.scopeName),
    loadGrammar: async (scope) => {
      if (scope === 'source.cpp') return textmate.parseRawGrammar(cppGrammar, 'cpp.json');
      const file = grammars.find((grammar) => grammar.scopeName === scope)?.path;
      return file ? textmate.parseRawGrammar(readFileSync(path.join(extensionFolder, file), 'utf8'), file) : null;
    },
  });
  return async (languageScope, line, word) => {
    const { tokens } = (await registry.loadGrammar(languageScope))!.tokenizeLine(line, textmate.INITIAL);
    return tokens.findLast((token) => token.startIndex <= line.indexOf(word))?.scopes.at(-1);
  };
}

/** A line, a word in it, and the word's scope in both .asc and C++ files. */
export const DIALECT_CASES: readonly [string, string, string][] = [
  ['__global__ __aicore__ void add()', '__global__', 'storage.modifier.function.ascendc'],
  ['extern "C" __global__ __aicore__ void add()', '__aicore__', 'storage.modifier.function.ascendc'],
  ['class A { __aicore__ inline void Init() {} };', '__aicore__', 'storage.modifier.function.ascendc'],
  ['void f() { g((__gm__ float*)x); }', '__gm__', 'storage.modifier.address-space.ascendc'],
  ['void add(GM_ADDR x)', 'GM_ADDR', 'storage.type.built-in.ascendc'],
  ['void f() { PipeBarrier<PIPE_MTE2>(); }', 'PIPE_MTE2', 'constant.language.pipe.ascendc'],
  ['void f() { if ASCEND_IS_AIV {} }', 'ASCEND_IS_AIV', 'constant.language.core-type.ascendc'],
  ['void f() { add<<<8, nullptr, stream>>>(x); }', 'add', 'entity.name.function.call.ascendc'],
  ['void f() { add<float><<<8>>>(x); }', '<<<', 'keyword.control.launch.ascendc'],
  ['void f() { add<<<8>>>(x); }', '>>>', 'keyword.control.launch.ascendc'],
];
