/** Keeps the diagnostics of the open documents up to date. */
import { basename, dirname, resolve } from 'node:path';
import type { Connection, TextDocuments } from 'vscode-languageserver/node';
import type { TextDocument } from 'vscode-languageserver-textdocument';
import { checkDocument, type DocumentCheck, type OpenFile } from './check-document';
import { CheckQueue } from './check-queue';
import { withoutRepeats } from './diagnostics';
import { pathKey, pathOfUri } from './paths';
import { folderAround, parseSettings } from './settings';

export class Workspace {
  folders: readonly string[] = [];
  private readonly checks = new Map<string, DocumentCheck>();
  private readonly sections = new Map<string, Promise<unknown>>();
  private readonly queue = new CheckQueue((uri) => this.check(uri).catch((error) => this.logInternalError(error)));

  /** `readSection` gives the `belay` settings that apply to a document. */
  constructor(
    private readonly connection: Connection,
    private readonly documents: TextDocuments<TextDocument>,
    private readonly readSection: (uri: string) => Promise<unknown>,
  ) {}

  textChanged(uri: string): void {
    this.queue.add([uri, ...this.dependentsOf(uri)]);
  }

  closed(uri: string): void {
    this.sections.delete(uri);
    this.replace(uri, undefined);
    // What is on disk counts again.
    this.queue.add(this.dependentsOf(uri));
  }

  /** An edit on disk matters to the documents that read the file. Anything else may change what their project is. */
  filesChanged(changes: readonly { readonly uri: string; readonly isSourceEdit: boolean }[]): void {
    if (changes.some(({ isSourceEdit }) => !isSourceEdit)) this.queue.add([...this.checks.keys()]);
    else this.queue.add(changes.flatMap(({ uri }) => (this.documents.get(uri) ? [] : this.dependentsOf(uri))));
  }

  settingsChanged(): void {
    this.sections.clear();
    this.queue.add(this.documents.keys());
  }

  private dependentsOf(uri: string): string[] {
    const path = pathOfUri(uri);
    if (path === undefined) return [];
    return [...this.checks].filter(([, check]) => check.dependencies.has(pathKey(path))).map(([other]) => other);
  }

  private async check(uri: string): Promise<void> {
    if (!this.documents.get(uri)) return;
    if (!this.sections.has(uri)) this.sections.set(uri, this.readSection(uri));
    const section = await this.sections.get(uri);
    const openFiles = this.documents.all().flatMap(toOpenFile);
    const document = openFiles.find((file) => file.uri === uri);
    if (!document) return;
    const settings = parseSettings(section, folderAround(document.path, this.folders) ?? dirname(document.path));
    const check = checkDocument(document, openFiles, settings, (error) => this.logInternalError(error));
    this.replace(uri, check);
    if (check?.chip !== undefined)
      await this.connection.sendNotification('belay/documentChip', { uri, chip: check.chip });
  }

  private replace(uri: string, check: DocumentCheck | undefined): void {
    const earlier = this.checks.get(uri);
    if (!earlier && !check) return;
    if (check) this.checks.set(uri, check);
    else this.checks.delete(uri);
    const others = new Set([...(earlier?.diagnostics.keys() ?? []), ...(check?.diagnostics.keys() ?? [])]);
    for (const other of others) if (other !== uri && !this.checks.has(other)) this.publish(other);
    this.publish(uri);
  }

  /** A checked document speaks for itself. Any other file shows what the documents that include it have found. */
  private publish(uri: string): void {
    const own = this.checks.get(uri);
    const checks = own ? [own] : [...this.checks.values()];
    const diagnostics = withoutRepeats(checks.flatMap((check) => check.diagnostics.get(uri) ?? []));
    void this.connection.sendDiagnostics({ uri, version: own && this.documents.get(uri)?.version, diagnostics });
  }

  private logInternalError(error: unknown): void {
    this.connection.console.error(error instanceof Error ? (error.stack ?? error.message) : String(error));
  }
}

function toOpenFile(document: TextDocument): OpenFile[] {
  const { uri, languageId } = document;
  const isNewKernel = uri.startsWith('untitled:') && languageId === 'ascendc';
  const path = isNewKernel ? resolve(`${basename(uri.slice('untitled:'.length))}.asc`) : pathOfUri(uri);
  return path === undefined ? [] : [{ uri, path, text: document.getText() }];
}
