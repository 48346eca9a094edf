import type { Range } from 'vscode-languageserver/node';
import type { CompiledUnit } from '../../emulator/compiler/compile';
import { translated } from '../../emulator/message';
import { checkProject } from '../check-project';
import { openProject } from '../launch';
import { LIBRARY_ROOT } from '../library-root';
import { Observations } from '../navigation/observations';
import { indexSyntax } from '../navigation/read-unit';
import { UnitIndex } from '../navigation/unit-index';
import { isInside } from '../project/disk';
import { isAscendFile } from '../project/find-project';
import { ProjectError, type TranslationUnit } from '../project/project';
import { type DiagnosticsByUri, rangeOfSpan, toDiagnostics, uncheckedDiagnostic } from './diagnostics';
import { DocumentView } from './document-view';
import type { OpenFile, OpenFiles } from './open-files';
import { pathKey } from './paths';
import type { Settings } from './settings';

/** Small enough to keep for every open document. */
export interface DocumentCheck {
  /** Undefined when the project could not be read. */
  readonly chip: string | undefined;
  /** For the document, and for the other files of its units. */
  readonly diagnostics: DiagnosticsByUri;
  /** The `pathKey` of each file that the result depends on. */
  readonly dependencies: ReadonlySet<string>;
}

/** What it takes to read a document again. */
export interface DocumentContext {
  readonly path: string;
  /** The document itself or, for a header, a unit that includes it. */
  readonly unit: TranslationUnit;
  readonly overrides: Settings['overrides'];
  readonly inputs: Settings['inputs'];
  /** Those of the operator project around it. */
  readonly hostFiles: readonly string[];
}

export interface CheckedDocument {
  readonly check: DocumentCheck;
  /** Absent for a Python script, and when the project could not be read. */
  readonly context?: DocumentContext;
  /** Holds on to the whole checked unit, and indexes it on the first call. */
  view(): DocumentView | undefined;
  /** The text that `#if` leaves out. */
  readonly inactiveRanges: readonly Range[];
}

/** An operator's kernel is built for each type and tiling key. `belay check` covers more of those builds. */
const MOST_VARIANTS = 2;

/** Undefined for a document that is not Ascend code, or is one of Belay's own headers. */
export function checkDocument(
  document: OpenFile,
  files: OpenFiles,
  { overrides, severities, inputs }: Settings,
  onInternalError: (error: unknown) => void,
): CheckedDocument | undefined {
  const { path, uri } = document;
  if (isInside(pathKey(path), pathKey(LIBRARY_ROOT)) || !isAscendFile(path, files.texts)) return undefined;
  const dependencies = new Set([pathKey(path)]);
  const readFile = (other: string): string | undefined => {
    if (!isInside(other, LIBRARY_ROOT)) dependencies.add(pathKey(other));
    return files.read(other);
  };
  try {
    const project = openProject({ ...overrides, paths: [path], openFiles: files.texts, mostVariants: MOST_VARIANTS });
    // An operator's tiling struct and types come from its host files, which no unit includes.
    const hostFiles = project.operators.flatMap((operator) => operator.hostFiles);
    for (const hostFile of hostFiles) dependencies.add(pathKey(hostFile));
    const observations = new Observations();
    let checked: CompiledUnit | undefined;
    const { findings, sources } = checkProject(project, {
      readFile,
      severities,
      onInternalError,
      onUnit: (unit) => (checked ??= unit),
      observe: (observation) => observations.add(observation),
    });
    const unit = project.units.at(0);
    const context = unit && { path, unit, overrides, inputs, hostFiles };
    const diagnostics = toDiagnostics(findings, sources, files.uriOf);
    const inactiveRanges = (checked?.preprocessing.inactiveRanges ?? [])
      .filter(({ start }) => pathKey(sources.fileAt(start).path) === pathKey(path))
      .map((span) => rangeOfSpan(sources, span));
    let view: DocumentView | undefined;
    const createView = (): DocumentView | undefined => {
      const index = checked && new UnitIndex({ ...checked, sources, checked });
      const whole = context && index && DocumentView.of(context, files, index, findings, observations);
      return whole ?? (context && viewSyntax(context, files));
    };
    const check = { chip: unit?.chip ?? project.chip, diagnostics, dependencies };
    return { check, context, inactiveRanges, view: () => (view ??= createView()) };
  } catch (error) {
    if (!(error instanceof ProjectError)) onInternalError(error);
    const cause = error instanceof Error ? error.message : String(error);
    const diagnostics = new Map([[uri, [uncheckedDiagnostic(translated`Belay cannot check this file. ${cause}`)]]]);
    return { check: { chip: undefined, diagnostics, dependencies }, inactiveRanges: [], view: () => undefined };
  }
}

/** Quicker than a check, and enough for text that is being typed. */
export function viewSyntax(context: DocumentContext, files: OpenFiles): DocumentView | undefined {
  const viewThrough = (path: string): DocumentView | undefined =>
    DocumentView.of(context, files, indexSyntax({ ...context.unit, path }, files.read));
  return viewThrough(context.unit.path) ?? viewThrough(context.path);
}
