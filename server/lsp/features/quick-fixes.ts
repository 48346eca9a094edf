import { type CodeAction, CodeActionKind, type Diagnostic } from 'vscode-languageserver/node';
import type { Span } from '../../../emulator/compiler/source';
import { formatMessage } from '../../../emulator/message';
import { fixesOf } from '../../fixes/fixes';
import type { DocumentView } from '../document-view';

export function quickFixes(view: DocumentView, selection: Span, shown: readonly Diagnostic[]): CodeAction[] {
  const { index, chip, observations } = view;
  const findings = view.findings.filter(({ span }) => span.start <= selection.end && selection.start <= span.end);
  return findings.flatMap((finding) => {
    const { start } = view.rangeOf(finding.span);
    const diagnostics = shown.filter(
      ({ code, range }) =>
        code === finding.rule && range.start.line === start.line && range.start.character === start.character,
    );
    return fixesOf(finding, { index, chip, observations }).map(({ title, edits, isCure }, place): CodeAction => {
      const uri = view.files.uriOf(index.sources.fileAt(edits[0].span.start).path);
      const changes = { [uri]: edits.map(({ span, text }) => ({ range: view.rangeOf(span), newText: text })) };
      const isPreferred = isCure && place === 0;
      return {
        title: formatMessage(title),
        kind: CodeActionKind.QuickFix,
        diagnostics,
        isPreferred,
        edit: { changes },
      };
    });
  });
}
