import * as vscode from 'vscode';
import { LanguageClient, TransportKind } from 'vscode-languageclient/node';
import type { ChipChoice, DocumentState, FlagsRequest, InputPlan, KernelTarget } from '../server/lsp/protocol';
import type { CompilerFlags } from '../server/other-tools';
import { mayBeAscendCode } from './ascend-code';

const LANGUAGES = ['ascendc', 'cpp', 'c', 'python'];
/** Everything that can change how a source file is checked. */
const PROJECT_FILES = '**/{*.{asc,c,cc,cpp,cxx,h,hpp,inc,cmake,json,sh,py},CMakeLists.txt}';

/** The connection to the language server, which starts with the first Ascend document. */
export class LanguageServer implements vscode.Disposable {
  private readonly documentStates = new vscode.EventEmitter<DocumentState>();
  readonly onDocumentState = this.documentStates.event;
  private readonly subscriptions: vscode.Disposable[];
  private client: LanguageClient | undefined;

  constructor(private readonly context: vscode.ExtensionContext) {
    this.subscriptions = [
      this.documentStates,
      vscode.workspace.onDidOpenTextDocument((document) => this.startFor(document)),
      vscode.workspace.onDidChangeTextDocument(({ document }) => this.startFor(document)),
      vscode.commands.registerCommand('belay.restartServer', () => this.client?.restart()),
    ];
    for (const document of vscode.workspace.textDocuments) this.startFor(document);
  }

  listChips(): Promise<ChipChoice[]> {
    return this.start().sendRequest('belay/chips');
  }

  compilerFlags(request: FlagsRequest): Promise<CompilerFlags> {
    return this.start().sendRequest('belay/compilerFlags', request);
  }

  inputPlan(target: KernelTarget): Promise<InputPlan | null> {
    return this.start().sendRequest('belay/inputPlan', target);
  }

  dispose(): void {
    for (const subscription of this.subscriptions) subscription.dispose();
    void this.client?.dispose();
  }

  private startFor(document: vscode.TextDocument): void {
    if (this.client || !['file', 'untitled'].includes(document.uri.scheme)) return;
    if (mayBeAscendCode(document.languageId, document.getText(), document.uri.path)) this.start();
  }

  private start(): LanguageClient {
    if (this.client) return this.client;
    const fileEvents = vscode.workspace.createFileSystemWatcher(PROJECT_FILES);
    this.client = new LanguageClient(
      'belay',
      'Belay',
      { module: this.context.asAbsolutePath('dist/server.js'), transport: TransportKind.stdio },
      {
        documentSelector: [
          ...LANGUAGES.map((language) => ({ scheme: 'file', language })),
          { scheme: 'untitled', language: 'ascendc' },
          { scheme: 'file', pattern: '**/*.asc' },
        ],
        synchronize: { configurationSection: 'belay', fileEvents },
      },
    );
    this.subscriptions.push(
      fileEvents,
      this.client.onNotification('belay/documentState', (state: DocumentState) => this.documentStates.fire(state)),
    );
    void vscode.commands.executeCommand('setContext', 'belay.hasAscendCode', true);
    // The client itself tells the user when the server cannot start.
    this.client.start().catch(() => undefined);
    return this.client;
  }
}
