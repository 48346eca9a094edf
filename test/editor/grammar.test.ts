import { describe, expect, it } from 'vitest';
import { DIALECT_CASES, loadGrammars } from '../support/tokenize';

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

const scopeOf = await loadGrammars('.', JSON.stringify(cpp));

describe.each(['source.ascendc', 'source.cpp'])('the dialect in %s', (language) => {
  it.each([
    ...DIALECT_CASES,
    ['add<<<8>>>(x);', '8', 'constant.numeric.cpp'],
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
