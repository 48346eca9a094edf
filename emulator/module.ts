/** Compiles and links units into one piece of code that a process can load. */
import { compileUnit, type CompiledUnit, type CompileOptions } from './compiler/compile';
import type { StatementInfo, StaticInfo } from './compiler/emit/debug-info';
import { emitProgram, type Executable } from './compiler/emit/emit-program';
import { Linker } from './compiler/emit/link';
import type { Callable, CheckedUnit } from './compiler/model/program';
import type { MacroDefinition } from './compiler/preprocess/options';
import { Sources } from './compiler/source';
import { FindingList, type CountedFinding, type Finding, type ReportFinding } from './finding';
import { chipMacros, type Chip } from './machine/chips';
import { NOT_EMULATED } from './machine/machine';
import { canBlock } from './machine/native';
import { hasNative, NATIVES } from './natives';

export type UnitOptions = Pick<
  CompileOptions,
  'path' | 'includeDirectories' | 'defines' | 'generatedFiles' | 'forcedIncludes' | 'epilogue'
>;

export interface BuildContext extends Pick<CompileOptions, 'readFile' | 'libraryRoot'> {
  /** Its macros are added to the defines of each unit. */
  readonly chip: Chip;
}

export interface Module {
  /** Undefined when the code is wrong. */
  readonly executable: Executable | undefined;
  /** When there is an executable, `not-emulated` ones wait until a run reaches them. */
  readonly findings: readonly CountedFinding[];
  readonly units: readonly CheckedUnit[];
  readonly linker: Linker;
  readonly entry: Callable | undefined;
}

/** What a debugger can name in one module. An operator's kernel variants each have their own. */
export interface ModuleNames {
  /** The module's statements lie below this id, and above those of the module before. */
  readonly endStatementId: number;
  readonly statics: readonly StaticInfo[];
  /** Those in force at the end of each unit. */
  readonly macros: readonly MacroDefinition[];
}

export type ChooseEntry = (kernels: readonly Callable[], linker: Linker) => Callable | undefined;

/** Builds the modules of one program. They share its positions, and number their statements in one series. */
export class ModuleBuilder {
  readonly sources = new Sources();
  /** What Belay could not compile. */
  readonly gaps: Finding[] = [];
  /** These two stay empty unless `isDebug`. */
  statements: readonly StatementInfo[] = [];
  readonly moduleNames: ModuleNames[] = [];

  constructor(
    private readonly context: BuildContext,
    public isDebug: boolean,
  ) {}

  build(unitOptions: readonly UnitOptions[], chooseEntry?: ChooseEntry): Module {
    const list = new FindingList();
    const report: ReportFinding = (finding) => void list.add(finding);
    const units = compileUnits(this.context, this.sources, unitOptions, report);
    const linker = createLinker(units, report);
    // A compiler would refuse a mistake even in a function that nothing calls.
    for (const unit of units) for (const callable of unit.functions) callable.definition();
    const kernels = units.flatMap((unit) => unit.kernels);
    const entry = chooseEntry?.(kernels, linker);
    if (entry || !chooseEntry) linker.link(entry ? [entry] : []);
    const isGap = ({ rule }: Finding): boolean => rule === NOT_EMULATED.id;
    const canRun =
      (entry || !chooseEntry) && !list.all.some((finding) => finding.severity === 'error' && !isGap(finding));
    const debug = this.isDebug ? { sources: this.sources, earlierStatements: this.statements } : undefined;
    const executable = canRun ? emitProgram(linker, debug) : undefined;
    this.gaps.push(...list.all.filter(isGap));
    if (executable && this.isDebug) {
      this.statements = executable.debugInfo.statements;
      const macros = units.flatMap(({ preprocessing }) => preprocessing.macros());
      this.moduleNames.push({ endStatementId: this.statements.length, statics: executable.debugInfo.statics, macros });
    }
    return { executable, findings: list.all.filter((finding) => !executable || !isGap(finding)), units, linker, entry };
  }
}

export function compileUnits(
  { chip, readFile, libraryRoot }: BuildContext,
  sources: Sources,
  units: readonly UnitOptions[],
  report: ReportFinding,
): CompiledUnit[] {
  return units.map((unit) => {
    const defines = new Map([...chipMacros(chip), ...unit.defines]);
    return compileUnit({ ...unit, defines, sources, readFile, libraryRoot, hasNative, report });
  });
}

export function createLinker(units: readonly CheckedUnit[], report: ReportFinding): Linker {
  const describeNative = (name: string): { blocks: boolean } | undefined =>
    hasNative(name) ? { blocks: canBlock(NATIVES[name]) } : undefined;
  return new Linker(units, { report, describeNative });
}
