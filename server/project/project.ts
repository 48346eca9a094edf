import type { OperatorSource } from '../../emulator/host/operator/library';
import type { RuleSettings } from '../../emulator/rules/settings';
import type { OperatorBuild } from './operator-build';

/** What the command line, a launch configuration or the editor's settings say; it wins over what is on disk. */
export interface ProjectOverrides {
  readonly chip?: string;
  readonly defines?: ReadonlyMap<string, string>;
  readonly includeDirectories?: readonly string[];
  /** The text of files that are open in the editor, by absolute path. */
  readonly openFiles?: ReadonlyMap<string, string>;
  /** The data comes from options, so no `main` is looked for. */
  readonly isDirect?: boolean;
  /** How many builds of an operator's kernel are checked. */
  readonly mostVariants?: number;
}

/** Spreads into the options of `compileUnit`, once the chip's macros are added to `defines`. */
export interface TranslationUnit {
  readonly path: string;
  readonly includeDirectories: readonly string[];
  readonly defines: ReadonlyMap<string, string>;
  readonly generatedFiles: ReadonlyMap<string, string>;
  readonly forcedIncludes: readonly string[];
  readonly epilogue?: string;
  /** A soc version. A folder may hold projects for several chips. */
  readonly chip: string;
  /** `device` holds kernel code, perhaps with host code too; `host` is what a build gives to a plain C++ compiler. */
  readonly side: 'host' | 'device';
  /** Set for a kernel with several tiling keys, and equal for its builds that differ in their types alone. */
  readonly keyedGroup?: string;
}

/** An operator project: a folder that holds op_host/ and op_kernel/, or their files side by side. */
export interface OperatorFolder {
  readonly root: string;
  readonly hostFiles: readonly string[];
  readonly kernelFiles: readonly string[];
  readonly build: OperatorBuild | undefined;
}

export interface Project {
  /** The folder of the project around the first path. */
  readonly root: string;
  /** That of the first unit with device code. */
  readonly chip: string;
  /** What to check: the sources that the paths name, and for a header a unit that includes it. An operator's kernel repeats. */
  readonly units: readonly TranslationUnit[];
  /** The Python files to check. */
  readonly scripts: readonly string[];
  /** The rank tables that the paths name. */
  readonly rankTables: readonly string[];
  /** What to link and run: the named sources, and those that their build links with them. */
  readonly programUnits: readonly TranslationUnit[];
  /** The operators that the program calls, or else those that the paths name. */
  readonly programOperators: readonly OperatorSource[];
  /** The soc version to run on. */
  readonly programChip: string;
  /** When the paths hold several programs, the source with each `main`; `programUnits` is then empty. */
  readonly programChoices: readonly string[];
  /** From belay.json. */
  readonly severities: RuleSettings;
  readonly operators: readonly OperatorFolder[];
  /** One sentence for each thing that was found or guessed. */
  readonly notes: readonly string[];
}

/** A path or a belay.json that cannot be used. The message is meant for the user. */
export class ProjectError extends Error {}
