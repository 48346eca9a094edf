/** What a run or a sweep has found, shown as diagnostics until the code changes or the next run starts. */
import * as vscode from 'vscode';
import type { ReportedFinding, ReportedPlace } from '../server/cli/report';

const SEVERITIES = {
  error: vscode.DiagnosticSeverity.Error,
  warning: vscode.DiagnosticSeverity.Warning,
  hint: vscode.DiagnosticSeverity.Information,
};
const CODE_LANGUAGES = ['ascendc', 'cpp', 'c', 'python'];

export class RunFindings implements vscode.Disposable {
  private readonly collection = vscode.languages.createDiagnosticCollection('belay-run');
  private readonly subscriptions = [
    this.collection,
    vscode.debug.registerDebugAdapterTrackerFactory('belay', {
      createDebugAdapterTracker: () => ({ onWillStartSession: () => this.clear() }),
    }),
    vscode.debug.onDidReceiveDebugSessionCustomEvent(({ session, event, body }) => {
      if (session.type === 'belay' && event === 'belay/finding') this.add(body);
    }),
    // The cause of a finding may lie in any file of the program, so an edit to any of them may have mended it.
    vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
      const isCode = document.uri.scheme === 'file' && CODE_LANGUAGES.includes(document.languageId);
      if (isCode && contentChanges.length > 0) this.clear();
    }),
  ];

  dispose(): void {
    for (const subscription of this.subscriptions) subscription.dispose();
  }

  clear(): void {
    this.collection.clear();
  }

  /** The finding's paths are absolute. One that checking has already shown is not shown twice. */
  add(finding: ReportedFinding): void {
    const { uri, range } = locationOf(finding);
    const isShown = vscode.languages.getDiagnostics(uri).some(({ source, code, range: other }) => {
      const rule = typeof code === 'object' ? code.value : code;
      return source === 'belay' && rule === finding.rule && other.start.line === range.start.line;
    });
    if (isShown) return;
    const diagnostic = new vscode.Diagnostic(range, finding.message, SEVERITIES[finding.severity]);
    diagnostic.source = 'belay';
    diagnostic.code = finding.rule;
    diagnostic.relatedInformation = finding.related.map(
      (place) => new vscode.DiagnosticRelatedInformation(locationOf(place), place.message),
    );
    this.collection.set(uri, [...(this.collection.get(uri) ?? []), diagnostic]);
  }
}

function locationOf({ file, line, column, endLine, endColumn }: ReportedPlace): vscode.Location {
  return new vscode.Location(vscode.Uri.file(file), new vscode.Range(line - 1, column - 1, endLine - 1, endColumn - 1));
}
