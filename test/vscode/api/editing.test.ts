import assert from 'node:assert/strict';
import * as vscode from 'vscode';
import { create, eventually, open, rangeOf, replace, rulesIn, workspaceUri } from './support';

const { executeCommand } = vscode.commands;

describe('editing', () => {
  it('a bad mask is found, and its quick fix mends it', async () => {
    const document = await open('bad-mask/bad-mask.asc');
    await eventually(() => assert.deepEqual(rulesIn(document), ['mask-range']));
    const call = rangeOf(document, 'Add(sum');
    const [fix] = await executeCommand<vscode.CodeAction[]>('vscode.executeCodeActionProvider', document.uri, call);
    assert.ok(fix.edit && (await vscode.workspace.applyEdit(fix.edit)));
    await eventually(() => assert.deepEqual(rulesIn(document), []));
    await executeCommand('workbench.action.files.revert');
  });

  it('the outline holds the kernel', async () => {
    const { uri } = await open('bad-mask/bad-mask.asc');
    const symbols = await executeCommand<vscode.DocumentSymbol[]>('vscode.executeDocumentSymbolProvider', uri);
    assert.ok(symbols.some(({ name }) => name === 'add_bias'));
  });

  it('other C++ is left alone until it uses an Ascend header', async () => {
    const document = await create('plain.cpp', '// Nothing yet.\nint main() { return missing; }\n');
    assert.equal(await executeCommand('vscode.executeDocumentSymbolProvider', document.uri), undefined);
    assert.deepEqual(rulesIn(document), []);
    await replace(document, '// Nothing yet.', '#include "acl/acl.h"');
    await eventually(() => assert.deepEqual(rulesIn(document), ['type']));
    await executeCommand('workbench.action.revertAndCloseActiveEditor');
  });

  it('an .asc file is checked under the language of another extension too', async () => {
    const created = await create('claimed.asc', 'int n = 1;\n');
    const document = await vscode.languages.setTextDocumentLanguage(created, 'ini');
    await replace(document, '1', 'missing');
    await eventually(() => assert.deepEqual(rulesIn(document), ['type']));
    await executeCommand('workbench.action.revertAndCloseActiveEditor');
  });

  it("clangd is pointed at a copy of Belay's headers", async () => {
    await open('first-kernel/add.asc');
    await executeCommand('belay.configureOtherTools');
    const text = Buffer.from(await vscode.workspace.fs.readFile(workspaceUri('.clangd'))).toString();
    const prelude: string = JSON.parse(/"-include.*"/.exec(text)?.[0] ?? '');
    assert.ok(await vscode.workspace.fs.stat(vscode.Uri.file(prelude.slice('-include'.length))));
    assert.match(text, /-D__CCE_AICORE__=220/);
  });
});
