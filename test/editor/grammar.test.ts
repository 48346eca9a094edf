import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import oniguruma from 'vscode-oniguruma';
import textmate from 'vscode-textmate';
import { describe, expect, it } from 'vitest';
import manifest from '../../package.json';

// Stands in for VS Code's own C++ grammar, which the suite in test/vscode uses.
const cpp = {
  scopeName: 'source.cpp',
  patterns: [
    { match: '//.*', name: 'comment.line.cpp' },
    { begin: '"', end: '"', name: 'string.quoted.cpp' },
    { include: '#evaluation_context' },
  ],
  repository: { evaluation_context: { match: '\\b\\d+\\b', name: 'constant.numeric.cpp' } },
};

const { grammars } = manifest.contributes;
await oniguruma.loadWASM(readFileSync(createRequire(import.meta.url).resolve('vscode-oniguruma/release/onig.wasm')));
const registry = new textmate.Registry({
  onigLib: Promise.resolve(oniguruma),
  getInjections: (scope) => grammars.filter((g) => g.injectTo?.includes(scope)).map((g) => g.scopeName),
  loadGrammar: async (scope) => {
    const path = grammars.find((grammar) => grammar.scopeName === scope)?.path;
    return textmate.parseRawGrammar(path ? readFileSync(path, 'utf8') : JSON.stringify(cpp), 'grammar.json');
  },
});

/** The innermost scope at the start of `word`. */
async function scopeOf(language: string, line: string, word: string): Promise<string | undefined> {
  const { tokens } = (await registry.loadGrammar(language))!.tokenizeLine(line, textmate.INITIAL);
  return tokens.findLast((token) => token.startIndex <= line.indexOf(word))?.scopes.at(-1);
}

describe.each(['source.ascendc', 'source.cpp'])('the dialect in %s', (language) => {
  it.each([
    ['__global__ __aicore__ void add()', '__aicore__', 'storage.modifier.function.ascendc'],
    ['(__gm__ float*)x', '__gm__', 'storage.modifier.address-space.ascendc'],
    ['void add(GM_ADDR x)', 'GM_ADDR', 'storage.type.built-in.ascendc'],
    ['PipeBarrier<PIPE_MTE2>();', 'PIPE_MTE2', 'constant.language.pipe.ascendc'],
    ['if ASCEND_IS_AIV {', 'ASCEND_IS_AIV', 'constant.language.core-type.ascendc'],
    ['add<<<8, nullptr, stream>>>(x);', 'add', 'entity.name.function.call.ascendc'],
    ['add<float><<<8>>>(x);', '<<<', 'keyword.control.launch.ascendc'],
    ['add<<<8>>>(x);', '8', 'constant.numeric.cpp'],
    ['add<<<8>>>(x);', '>>>', 'keyword.control.launch.ascendc'],
    ['// __aicore__', '__aicore__', 'comment.line.cpp'],
    ['puts("GM_ADDR");', 'GM_ADDR', 'string.quoted.cpp'],
  ])('in %s, %s is %s', async (line, word, scope) => {
    expect(await scopeOf(language, line, word)).toBe(scope);
  });

  it.each([
    ['vector<vector<vector<int>>> nested;', '>>>'],
    ['friend ostream& operator<<<T>(ostream&);', '<<<'],
    ['char buffer[PIPE_BUF];', 'PIPE_BUF'],
    ['add<<<8; unfinished', 'unfinished'],
  ])('in %s, %s is left alone', async (line, word) => {
    expect(await scopeOf(language, line, word)).toBe(language);
  });
});

it('colours half only in .asc files', async () => {
  expect(await scopeOf('source.ascendc', 'half x;', 'half')).toBe('storage.type.built-in.ascendc');
  expect(await scopeOf('source.cpp', 'int half;', 'half')).toBe('source.cpp');
});
