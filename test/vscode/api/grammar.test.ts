import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import * as vscode from 'vscode';
import { DIALECT_CASES, loadGrammars, type ScopeOf } from '../../support/tokenize';
import { create, open } from './support';

describe('languages', () => {
  it('an .asc file is Ascend C, and a header stays C++', async () => {
    assert.equal((await open('first-kernel/add.asc')).languageId, 'ascendc');
    assert.equal((await create('dialect.h', '__aicore__ inline void Wait();\n')).languageId, 'cpp');
  });
});

describe("the grammars, on top of VS Code's own for C++", () => {
  let scopeOf: ScopeOf;
  before(async () => {
    const cpp = readFileSync(path.join(vscode.env.appRoot, 'extensions/cpp/syntaxes/cpp.tmLanguage.json'), 'utf8');
    scopeOf = await loadGrammars(vscode.extensions.getExtension('belay.belay')!.extensionPath, cpp);
  });

  for (const [line, word, scope] of DIALECT_CASES) {
    it(`colour ${word} in ${line}`, async () => {
      assert.equal(await scopeOf('source.ascendc', line, word), scope);
      assert.equal(await scopeOf('source.cpp', line, word), scope);
    });
  }
});
