import {
  createConnection,
  DidChangeConfigurationNotification,
  FileChangeType,
  TextDocuments,
  TextDocumentSyncKind,
  type ClientCapabilities,
  type WorkspaceFolder,
} from 'vscode-languageserver/node';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { CHIPS, DEFAULT_CHIP } from '../../emulator/machine/chips';
import { translated } from '../../emulator/message';
import { useLanguage } from '../language';
import { flagsForOtherTools } from '../other-tools';
import { isHeaderPath, isUnitPath } from '../project/source-kinds';
import { FEATURE_CAPABILITIES, registerFeatures } from './features/register';
import { planInputs } from './input-plan';
import { pathOfUri } from './paths';
import type { FlagsRequest, KernelTarget } from './protocol';
import { fieldsOf } from './settings';
import { Workspace } from './workspace';

/** Speaks the Language Server Protocol on standard input and output, until the client ends it. */
export function startLanguageServer(): void {
  const connection = createConnection(process.stdin, process.stdout);
  const documents = new TextDocuments(TextDocument);
  let client: ClientCapabilities['workspace'];
  /** From a client that cannot be asked for its settings, and so sends them. */
  let sentSection: unknown;
  const workspace = new Workspace(connection, documents, async (scopeUri) => {
    if (!client?.configuration) return sentSection;
    return connection.workspace.getConfiguration({ scopeUri, section: 'belay' }).catch(() => sentSection);
  });

  /** The editor asks again by itself only after an edit. */
  const refreshViews = (): void => {
    const requests = [
      client?.codeLens?.refreshSupport && 'workspace/codeLens/refresh',
      client?.inlayHint?.refreshSupport && 'workspace/inlayHint/refresh',
      client?.semanticTokens?.refreshSupport && 'workspace/semanticTokens/refresh',
    ];
    for (const method of requests) if (method) connection.sendRequest(method).catch(() => undefined);
  };

  connection.onInitialize((parameters) => {
    useLanguage(parameters.locale);
    client = parameters.capabilities.workspace;
    sentSection = parameters.initializationOptions;
    workspace.folders = pathsOf(parameters.workspaceFolders ?? []);
    return {
      serverInfo: { name: 'belay' },
      capabilities: {
        ...FEATURE_CAPABILITIES,
        textDocumentSync: TextDocumentSyncKind.Incremental,
        workspace: { workspaceFolders: { supported: true } },
      },
    };
  });
  connection.onInitialized(() => {
    if (client?.didChangeConfiguration?.dynamicRegistration) {
      connection.client.register(DidChangeConfigurationNotification.type, { section: 'belay' }).catch(() => undefined);
    }
    if (!client?.workspaceFolders) return;
    connection.workspace.onDidChangeWorkspaceFolders(({ added, removed }) => {
      workspace.folders = [...workspace.folders.filter((path) => !pathsOf(removed).includes(path)), ...pathsOf(added)];
      workspace.settingsChanged();
    });
  });
  connection.onDidChangeConfiguration(({ settings }) => {
    sentSection = fieldsOf(settings).belay;
    workspace.settingsChanged();
    refreshViews();
  });
  connection.onDidChangeWatchedFiles(({ changes }) => {
    workspace.filesChanged(
      changes.map(({ uri, type }) => ({
        uri,
        isSourceEdit: type === FileChangeType.Changed && (isUnitPath(uri) || isHeaderPath(uri)),
      })),
    );
    refreshViews();
  });
  connection.onRequest('belay/chips', () =>
    CHIPS.map(({ socVersion, family, coreCount, ubBytes }) => ({
      name: socVersion,
      description:
        coreCount === 1
          ? translated`${family}, 1 AI Core, UB ${ubBytes / 1024} KiB`
          : translated`${family}, ${coreCount} AI Cores, UB ${ubBytes / 1024} KiB`,
    })),
  );
  connection.onRequest('belay/compilerFlags', async ({ uri = '', headerRoot }: FlagsRequest) => {
    const view = await workspace.view(uri);
    return flagsForOtherTools(headerRoot, view?.chip ?? DEFAULT_CHIP, view?.context.unit);
  });
  connection.onRequest('belay/inputPlan', (target: KernelTarget) => planInputs(target) ?? null);
  registerFeatures(connection, workspace);
  documents.onDidChangeContent(({ document }) => workspace.textChanged(document.uri));
  documents.onDidClose(({ document }) => workspace.closed(document.uri));
  documents.listen(connection);
  connection.listen();
}

function pathsOf(folders: readonly WorkspaceFolder[]): string[] {
  return folders.flatMap(({ uri }) => pathOfUri(uri) ?? []);
}
