import { pathToFileURL } from 'node:url';
import { checkProject } from '../check-project';
import { openProject } from '../launch';
import { isAscendFile } from '../project/find-project';
import { ProjectError } from '../project/project';
import { readSource } from '../project/source-text';
import { type DiagnosticsByUri, toDiagnostics, uncheckedDiagnostic } from './diagnostics';
import { pathKey } from './paths';
import type { Settings } from './settings';

export interface OpenFile {
  readonly uri: string;
  readonly path: string;
  readonly text: string;
}

export interface DocumentCheck {
  /** Undefined when the project could not be read. */
  readonly chip: string | undefined;
  /** For the document, and for the other files of its units. */
  readonly diagnostics: DiagnosticsByUri;
  /** The `pathKey` of each file that the result depends on. */
  readonly dependencies: ReadonlySet<string>;
}

/** Undefined for a document that is not Ascend code. Unsaved text wins over what is on disk. */
export function checkDocument(
  document: OpenFile,
  openFiles: readonly OpenFile[],
  { overrides, severities }: Settings,
  onInternalError: (error: unknown) => void,
): DocumentCheck | undefined {
  const texts = new Map([...openFiles, document].map(({ path, text }) => [path, text]));
  if (!isAscendFile(document.path, texts)) return undefined;
  const openByKey = new Map(openFiles.map((file) => [pathKey(file.path), file]));
  const dependencies = new Set([pathKey(document.path)]);
  const readFile = (path: string): string | undefined => {
    const key = pathKey(path);
    dependencies.add(key);
    return openByKey.get(key)?.text ?? readSource(path);
  };
  const uriOf = (path: string): string => openByKey.get(pathKey(path))?.uri ?? pathToFileURL(path).href;
  try {
    const project = openProject({ ...overrides, paths: [document.path], openFiles: texts });
    // An operator's tiling struct and types come from its host files, which no unit includes.
    for (const path of project.operators.flatMap(({ hostFiles }) => hostFiles)) dependencies.add(pathKey(path));
    const { findings, sources } = checkProject(project, { readFile, severities, onInternalError });
    const chip = project.units.at(0)?.chip ?? project.chip;
    return { chip, diagnostics: toDiagnostics(findings, sources, uriOf), dependencies };
  } catch (error) {
    if (!(error instanceof ProjectError)) onInternalError(error);
    const cause = error instanceof Error ? error.message : String(error);
    const diagnostics = new Map([[document.uri, [uncheckedDiagnostic(`Belay cannot check this file. ${cause}`)]]]);
    return { chip: undefined, diagnostics, dependencies };
  }
}
