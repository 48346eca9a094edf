import * as vscode from 'vscode';

/** Saves a `belay` setting for the folder around a file, or else as narrowly as the window allows. */
export function updateSetting(key: string, value: unknown, uri: vscode.Uri | undefined): Thenable<void> {
  const { WorkspaceFolder, Workspace, Global } = vscode.ConfigurationTarget;
  const wider = vscode.workspace.workspaceFolders ? Workspace : Global;
  const target = uri && vscode.workspace.getWorkspaceFolder(uri) ? WorkspaceFolder : wider;
  return vscode.workspace.getConfiguration('belay', uri).update(key, value, target);
}
