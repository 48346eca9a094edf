/** An editor for tests: it speaks to the built language server over standard input and output. */
import { type ChildProcessWithoutNullStreams, spawn } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import * as lsp from 'vscode-languageserver/node';
import { TextDocument } from 'vscode-languageserver-textdocument';
import type { DocumentState } from '../../server/lsp/protocol';

/** Marks the cursor in the text of a document. */
const CURSOR = '‸';

export class Editor {
  readonly root = realpathSync(mkdtempSync(path.join(os.tmpdir(), 'belay editor-')));
  /** What the server logged of its own faults. */
  readonly faults: string[] = [];
  readonly diagnostics = new Map<string, lsp.Diagnostic[]>();
  readonly states = new Map<string, DocumentState>();
  readonly connection: lsp.MessageConnection;
  readonly server: ChildProcessWithoutNullStreams;
  private readonly documents = new Map<string, TextDocument>();
  private projectCount = 0;

  private constructor() {
    this.server = spawn(process.execPath, [path.resolve('dist/cli.js'), 'lsp']);
    const { stdout, stdin } = this.server;
    this.connection = lsp.createMessageConnection(
      new lsp.StreamMessageReader(stdout),
      new lsp.StreamMessageWriter(stdin),
    );
    this.connection.onNotification('textDocument/publishDiagnostics', ({ uri, diagnostics }) => {
      this.diagnostics.set(uri, diagnostics);
    });
    this.connection.onNotification('belay/documentState', (state) => void this.states.set(state.uri, state));
    this.connection.onNotification('window/logMessage', ({ message }) => void this.faults.push(message));
    this.connection.listen();
  }

  static async start(locale = 'en'): Promise<Editor> {
    const editor = new Editor();
    const workspaceFolders = [{ uri: pathToFileURL(editor.root).href, name: 'root' }];
    await editor.connection.sendRequest('initialize', {
      processId: process.pid,
      capabilities: {},
      workspaceFolders,
      locale,
    });
    await editor.connection.sendNotification('initialized', {});
    return editor;
  }

  /** Writes the files as a project of their own, and opens the first. */
  async open(files: string | Readonly<Record<string, string>>): Promise<OpenDocument> {
    const folder = path.join(this.root, `project ${++this.projectCount}`);
    mkdirSync(path.join(folder, '.git'), { recursive: true });
    const entries = Object.entries(typeof files === 'string' ? { 'kernel.asc': files } : files);
    for (const [name, text] of entries) {
      mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
      writeFileSync(path.join(folder, name), text.replace(CURSOR, ''));
    }
    return this.openFile(path.join(folder, entries[0][0]), entries[0][1]);
  }

  async openFile(file: string, text = readFileSync(file, 'utf8')): Promise<OpenDocument> {
    const document = new OpenDocument(this, file);
    await document.setText(text);
    return document;
  }

  async sync(uri: string, text: string): Promise<TextDocument> {
    const version = (this.documents.get(uri)?.version ?? 0) + 1;
    const languageId = uri.endsWith('.asc') ? 'ascendc' : uri.endsWith('.py') ? 'python' : 'cpp';
    const document = TextDocument.create(uri, languageId, version, text);
    this.documents.set(uri, document);
    await this.connection.sendNotification(version === 1 ? 'textDocument/didOpen' : 'textDocument/didChange', {
      textDocument: { uri, languageId, version, text },
      contentChanges: [{ text }],
    });
    return document;
  }

  async closeAll(): Promise<void> {
    for (const uri of this.documents.keys()) {
      await this.connection.sendNotification('textDocument/didClose', { textDocument: { uri } });
    }
    this.documents.clear();
  }

  configure(belay: object): Promise<void> {
    return this.connection.sendNotification('workspace/didChangeConfiguration', { settings: { belay } });
  }

  documentAt(uri: string): TextDocument {
    return this.documents.get(uri) ?? TextDocument.create(uri, 'cpp', 0, readFileSync(fileURLToPath(uri), 'utf8'));
  }

  /** `file.h: int «name» = 0;`, the line of a place with the place marked. */
  show({ uri, range }: lsp.Location): string {
    const line = this.documentAt(uri).getText().split('\n')[range.start.line];
    const [start, end] = [range.start.character, range.end.character];
    const marked = `${line.slice(0, start)}«${line.slice(start, end)}»${line.slice(end)}`;
    return `${path.basename(fileURLToPath(uri))}: ${marked.trim()}`;
  }

  /** The new text of each file that an edit changes, by file name. */
  apply({ changes = {} }: lsp.WorkspaceEdit): Record<string, string> {
    const edited = Object.entries(changes).map(([uri, edits]) => [
      path.basename(fileURLToPath(uri)),
      TextDocument.applyEdits(this.documentAt(uri), edits),
    ]);
    return Object.fromEntries(edited);
  }

  stop(): void {
    this.connection.dispose();
    this.server.kill();
    rmSync(this.root, { recursive: true, force: true, maxRetries: 5 });
  }
}

export class OpenDocument {
  readonly uri: string;
  position: lsp.Position = { line: 0, character: 0 };

  constructor(
    private readonly editor: Editor,
    readonly file: string,
  ) {
    this.uri = pathToFileURL(file).href;
  }

  get text(): string {
    return this.editor.documentAt(this.uri).getText();
  }

  async setText(text: string): Promise<void> {
    const document = await this.editor.sync(this.uri, text.replace(CURSOR, ''));
    this.position = document.positionAt(Math.max(0, text.indexOf(CURSOR)));
  }

  /** Moves the cursor to the mark in a piece of the text, or to its start. */
  at(piece: string): this {
    const offset = this.text.indexOf(piece.replace(CURSOR, ''));
    if (offset < 0) throw new Error(`The document has no "${piece}".`);
    this.position = this.editor.documentAt(this.uri).positionAt(offset + Math.max(0, piece.indexOf(CURSOR)));
    return this;
  }

  ask<Result>(method: string, parameters: object = {}): Promise<Result> {
    const { uri, position } = this;
    return this.editor.connection.sendRequest(`textDocument/${method}`, {
      textDocument: { uri },
      position,
      ...parameters,
    });
  }

  /** Those of the present text: a request makes the server check first. */
  async diagnostics(): Promise<lsp.Diagnostic[]> {
    await this.ask('documentHighlight');
    return this.editor.diagnostics.get(this.uri) ?? [];
  }

  async rules(): Promise<unknown[]> {
    return (await this.diagnostics()).map(({ code }) => code);
  }

  async places(method: 'definition' | 'declaration' | 'references'): Promise<string[]> {
    const locations = await this.ask<lsp.Location[]>(method, { context: { includeDeclaration: true } });
    return locations.map((location) => this.editor.show(location));
  }

  async hover(): Promise<string | undefined> {
    return (await this.ask<{ contents: lsp.MarkupContent } | null>('hover'))?.contents.value;
  }

  /** In the order in which an editor lists them. */
  async completions(triggerCharacter?: string): Promise<lsp.CompletionItem[]> {
    const list = await this.ask<lsp.CompletionList | null>('completion', { context: { triggerCharacter } });
    return (list?.items ?? []).sort((first, second) => ((first.sortText ?? '') < (second.sortText ?? '') ? -1 : 1));
  }
}
