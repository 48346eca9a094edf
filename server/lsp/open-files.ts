import { basename, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { TextDocument } from 'vscode-languageserver-textdocument';
import { readSource } from '../project/source-text';
import { pathKey, pathOfUri } from './paths';

export interface OpenFile {
  readonly uri: string;
  readonly path: string;
  readonly text: string;
}

/** The files as the editor has them at one moment: unsaved text wins over what is on disk. */
export class OpenFiles {
  readonly all: readonly OpenFile[];
  /** By path. */
  readonly texts: ReadonlyMap<string, string>;
  private readonly byKey: ReadonlyMap<string, OpenFile>;

  constructor(documents: readonly TextDocument[]) {
    this.all = documents.flatMap(toOpenFile);
    this.texts = new Map(this.all.map(({ path, text }) => [path, text]));
    this.byKey = new Map(this.all.map((file) => [pathKey(file.path), file]));
  }

  readonly read = (path: string): string | undefined => this.byKey.get(pathKey(path))?.text ?? readSource(path);

  readonly uriOf = (path: string): string => this.byKey.get(pathKey(path))?.uri ?? pathToFileURL(path).href;
}

function toOpenFile(document: TextDocument): OpenFile[] {
  const { uri, languageId } = document;
  const isNewKernel = uri.startsWith('untitled:') && languageId === 'ascendc';
  const path = isNewKernel ? resolve(`${basename(uri.slice('untitled:'.length))}.asc`) : pathOfUri(uri);
  return path === undefined ? [] : [{ uri, path, text: document.getText() }];
}
