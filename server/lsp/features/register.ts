/** Connects each request of the protocol to the function that answers it. */
import {
  CodeActionKind,
  type Connection,
  ResponseError,
  type ServerCapabilities,
  type TextDocumentIdentifier,
} from 'vscode-languageserver/node';
import type { DocumentView } from '../document-view';
import type { Workspace } from '../workspace';
import { codeLenses } from './code-lens';
import { complete, COMPLETION_TRIGGERS } from './completion';
import { hover } from './hover';
import { inlayHints } from './inlay-hints';
import { declaration, definition, highlights, prepareRename, references, rename } from './navigation';
import { outline, WorkspaceSymbols } from './outline';
import { quickFixes } from './quick-fixes';
import { SEMANTIC_LEGEND, semanticTokens } from './semantic-tokens';
import { SIGNATURE_TRIGGERS, signatureHelp } from './signature-help';

export const FEATURE_CAPABILITIES: ServerCapabilities = {
  hoverProvider: true,
  completionProvider: { triggerCharacters: COMPLETION_TRIGGERS },
  signatureHelpProvider: { triggerCharacters: SIGNATURE_TRIGGERS, retriggerCharacters: [')', '}', '>'] },
  definitionProvider: true,
  declarationProvider: true,
  referencesProvider: true,
  documentHighlightProvider: true,
  renameProvider: { prepareProvider: true },
  documentSymbolProvider: true,
  workspaceSymbolProvider: true,
  semanticTokensProvider: { legend: SEMANTIC_LEGEND, full: true },
  inlayHintProvider: true,
  codeLensProvider: {},
  codeActionProvider: { codeActionKinds: [CodeActionKind.QuickFix] },
};

interface AboutDocument {
  readonly textDocument: TextDocumentIdentifier;
}

export function registerFeatures(connection: Connection, workspace: Workspace): void {
  /** A fault of Belay's goes to the log. The editor asks at every move of the cursor, and would show each failure. */
  const guard = async <Result>(answer: () => Promise<Result | undefined>): Promise<Result | null> => {
    try {
      return (await answer()) ?? null;
    } catch (error) {
      if (error instanceof ResponseError) throw error;
      workspace.logInternalError(error);
      return null;
    }
  };
  const from =
    (kind: 'view' | 'quickView') =>
    <Request extends AboutDocument, Result>(
      answer: (view: DocumentView, request: Request) => Result | undefined | Promise<Result | undefined>,
    ) =>
    (request: Request) =>
      guard(async () => {
        const view = await workspace[kind](request.textDocument.uri);
        return view && answer(view, request);
      });
  const checked = from('view');
  const whileTyping = from('quickView');

  connection.onCompletion(
    whileTyping((view, { position, context }) => complete(view, view.positionOf(position), context?.triggerCharacter)),
  );
  connection.onSignatureHelp(whileTyping((view, { position }) => signatureHelp(view, view.positionOf(position))));
  connection.onHover(checked((view, { position }) => hover(view, view.positionOf(position))));
  connection.onDefinition(checked((view, { position }) => definition(view, view.positionOf(position))));
  connection.onDeclaration(checked((view, { position }) => declaration(view, view.positionOf(position))));
  connection.onReferences(
    checked((view, { position, context }) => references(view, view.positionOf(position), context.includeDeclaration)),
  );
  connection.onDocumentHighlight(checked((view, { position }) => highlights(view, view.positionOf(position))));
  connection.onPrepareRename(checked((view, { position }) => prepareRename(view, view.positionOf(position))));
  connection.onRenameRequest(
    checked((view, { position, newName }) => rename(view, view.positionOf(position), newName)),
  );
  connection.onDocumentSymbol(checked((view) => outline(view.index, view.file)));
  connection.languages.semanticTokens.on(checked(semanticTokens));
  connection.languages.inlayHint.on(checked((view, { range }) => inlayHints(view, view.spanOf(range))));
  connection.onCodeLens(checked(codeLenses));
  connection.onCodeAction(
    checked((view, { range, context }) => quickFixes(view, view.spanOf(range), context.diagnostics)),
  );
  const symbols = new WorkspaceSymbols();
  connection.onWorkspaceSymbol(({ query }, token) =>
    guard(() => symbols.find(query, workspace.folders, workspace.openFiles(), token)),
  );
}
