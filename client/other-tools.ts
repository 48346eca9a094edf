import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import * as vscode from 'vscode';
import type { CompilerFlags } from '../server/other-tools';
import { withBelaySection } from './clangd-config';
import type { LanguageServer } from './language-server';

/** Points clangd and the C/C++ extension at Belay's headers, so that they stop marking Ascend names as errors. */
export function registerOtherTools(context: vscode.ExtensionContext, server: LanguageServer): void {
  context.subscriptions.push(
    vscode.commands.registerCommand('belay.configureOtherTools', async () => {
      const uri = vscode.window.activeTextEditor?.document.uri;
      const folder = (uri && vscode.workspace.getWorkspaceFolder(uri)) ?? vscode.workspace.workspaceFolders?.at(0);
      if (!folder) return void vscode.window.showErrorMessage(vscode.l10n.t('Open a folder first.'));
      // The extension's own folder changes its name with each version.
      const copy = vscode.Uri.file(path.join(context.globalStorageUri.fsPath, 'include'));
      await vscode.workspace.fs.copy(vscode.Uri.joinPath(context.extensionUri, 'emulator/include'), copy, {
        overwrite: true,
      });
      const flags = await server.compilerFlags({ uri: uri?.toString(), headerRoot: copy.fsPath });
      const clangd = path.join(folder.uri.fsPath, '.clangd');
      writeFileSync(clangd, withBelaySection(existsSync(clangd) ? readFileSync(clangd, 'utf8') : '', flags));
      const hasCppTools = vscode.extensions.getExtension('ms-vscode.cpptools') !== undefined;
      if (hasCppTools) await configureCppTools(folder, flags);
      void vscode.window.showInformationMessage(
        hasCppTools
          ? vscode.l10n.t("The .clangd file and the C/C++ settings of {0} now use Belay's headers.", folder.name)
          : vscode.l10n.t("The .clangd file of {0} now uses Belay's headers.", folder.name),
      );
    }),
  );
}

async function configureCppTools(folder: vscode.WorkspaceFolder, flags: CompilerFlags): Promise<void> {
  const settings = vscode.workspace.getConfiguration('C_Cpp.default', folder);
  const additions = {
    includePath: ['${workspaceFolder}/**', ...flags.includeDirectories],
    forcedInclude: flags.forcedIncludes,
    defines: flags.defines,
  };
  for (const [key, added] of Object.entries(additions)) {
    // A later definition of a macro replaces an earlier one.
    const byName = new Map(
      [...(settings.get<string[] | null>(key) ?? []), ...added].map((item) => [item.split('=')[0], item]),
    );
    await settings.update(key, [...byName.values()], vscode.ConfigurationTarget.WorkspaceFolder);
  }
}
