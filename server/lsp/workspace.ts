/** Keeps the diagnostics of the open documents up to date. */
import { dirname } from 'node:path';
import type { Connection, TextDocuments } from 'vscode-languageserver/node';
import type { TextDocument } from 'vscode-languageserver-textdocument';
import { remember } from '../project/remember';
import {
  checkDocument,
  type CheckedDocument,
  type DocumentCheck,
  type DocumentContext,
  viewSyntax,
} from './check-document';
import { CheckQueue } from './check-queue';
import { withoutRepeats } from './diagnostics';
import type { DocumentView } from './document-view';
import { OpenFiles } from './open-files';
import { pathKey, pathOfUri } from './paths';
import type { DocumentState } from './protocol';
import { folderAround, parseSettings, type Settings } from './settings';

/** A checked unit takes megabytes, so only those of the documents in use are kept. */
const MAX_KEPT_UNITS = 3;

export class Workspace {
  folders: readonly string[] = [];
  private readonly checks = new Map<string, DocumentCheck>();
  /** Only what is up to date, oldest first. Undefined stands for a document that is not Ascend code. */
  private readonly recent = new Map<string, CheckedDocument | undefined>();
  /** Lasts through edits, but not through a change to the project or the settings. */
  private readonly contexts = new Map<string, DocumentContext | undefined>();
  private readonly sections = new Map<string, Promise<unknown>>();
  private readonly queue = new CheckQueue(async (uri) => {
    await this.check(uri).catch((error) => this.logInternalError(error));
  });

  /** `readSection` gives the `belay` settings that apply to a document. */
  constructor(
    private readonly connection: Connection,
    private readonly documents: TextDocuments<TextDocument>,
    private readonly readSection: (uri: string) => Promise<unknown>,
  ) {}

  textChanged(uri: string): void {
    this.invalidate([uri, ...this.dependentsOf(uri)]);
  }

  closed(uri: string): void {
    this.sections.delete(uri);
    this.recent.delete(uri);
    this.contexts.delete(uri);
    this.replace(uri, undefined);
    // What is on disk counts again.
    this.invalidate(this.dependentsOf(uri));
  }

  /** An edit on disk matters to the documents that read the file. Anything else may change what their project is. */
  filesChanged(changes: readonly { readonly uri: string; readonly isSourceEdit: boolean }[]): void {
    this.contexts.clear();
    if (changes.some(({ isSourceEdit }) => !isSourceEdit)) this.invalidate([...this.checks.keys()]);
    else this.invalidate(changes.flatMap(({ uri }) => (this.documents.get(uri) ? [] : this.dependentsOf(uri))));
  }

  settingsChanged(): void {
    this.sections.clear();
    this.contexts.clear();
    this.invalidate(this.documents.keys());
  }

  openFiles(): OpenFiles {
    return new OpenFiles(this.documents.all());
  }

  /** Checks the document first if it has changed. Undefined unless it is Ascend C or C++ code. */
  async view(uri: string): Promise<DocumentView | undefined> {
    return (await this.check(uri))?.view();
  }

  /** Like `view`, but after a change it only parses. */
  async quickView(uri: string): Promise<DocumentView | undefined> {
    this.queue.postpone();
    const context = this.recent.has(uri) ? undefined : this.contexts.get(uri);
    return context ? viewSyntax(context, this.openFiles()) : this.view(uri);
  }

  private dependentsOf(uri: string): string[] {
    const path = pathOfUri(uri);
    if (path === undefined) return [];
    return [...this.checks].filter(([, check]) => check.dependencies.has(pathKey(path))).map(([other]) => other);
  }

  private invalidate(uris: readonly string[]): void {
    for (const uri of uris) this.recent.delete(uri);
    this.queue.add(uris);
  }

  /** Does nothing more than once for one state of the files. */
  private async check(uri: string): Promise<CheckedDocument | undefined> {
    if (!this.documents.get(uri)) return undefined;
    const section = await remember(this.sections, uri, () => this.readSection(uri));
    if (this.recent.has(uri)) return this.recent.get(uri);
    this.queue.remove(uri);
    const files = this.openFiles();
    const document = files.all.find((file) => file.uri === uri);
    if (!document) return undefined;
    const settings = this.settingsOf(document.path, section);
    const checked = checkDocument(document, files, settings, (error) => this.logInternalError(error));
    this.recent.set(uri, checked);
    this.contexts.set(uri, checked?.context);
    for (const old of [...this.recent.keys()].slice(0, -MAX_KEPT_UNITS)) this.recent.delete(old);
    this.replace(uri, checked?.check);
    if (checked?.check.chip !== undefined) {
      const state: DocumentState = { uri, chip: checked.check.chip, inactiveRanges: checked.inactiveRanges };
      void this.connection.sendNotification('belay/documentState', state);
    }
    return checked;
  }

  private settingsOf(path: string, section: unknown): Settings {
    return parseSettings(section, folderAround(path, this.folders) ?? dirname(path));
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

  logInternalError(error: unknown): void {
    this.connection.console.error(error instanceof Error ? (error.stack ?? error.message) : String(error));
  }
}
