/** Finds what the build files around a source say about it. */
import { translated } from '../../emulator/message';
import { basename, dirname, join } from 'node:path';
import { findChip } from '../../emulator/machine/chips';
import { type AllowedChips, chipNamesIn, chipsOfFolder, chipsOfOperator, chooseChip } from './chip-choice';
import { runCMake } from './cmake/interpreter';
import type { Target, Targets } from './cmake/targets';
import { type Disk, isInside } from './disk';
import { type BuildEntry, type Flags, NO_FLAGS } from './flags';
import type { SearchArea } from './include-graph';
import {
  type CompileCommand,
  type Configuration,
  readCompileCommands,
  readConfiguration,
  readPresetVariables,
} from './json-files';
import { readOperatorFolder } from './operator-folder';
import { type OperatorFolder, ProjectError, type ProjectOverrides } from './project';
import { remember } from './remember';
import { findScriptEntry, MAKEFILE_NAMES, readCMakeOptions } from './scripts';

export const CPU_DEBUG_MACROS = ['ASCENDC_CPU_DEBUG', '__CCE_KT_TEST__'];

/** A build file further up than this describes some other project. */
const MAX_LEVELS_TO_BUILD_FILE = 4;

/** What holds for all the sources in one folder. */
export interface Site {
  readonly root: string;
  readonly chip: string;
  readonly chipReason: string;
  readonly allowedChips: AllowedChips | undefined;
  readonly configuration: Configuration | undefined;
  readonly operator: OperatorFolder | undefined;
  /** Where to look for a header that no include folder holds, nearest first. */
  readonly areas: readonly SearchArea[];
}

export class BuildFiles {
  private readonly sites = new Map<string, Site>();
  private readonly operators = new Map<string, OperatorFolder | undefined>();
  private readonly cmakeRuns = new Map<string, Targets>();
  private readonly databases = new Map<string, ReadonlyMap<string, () => CompileCommand>>();

  constructor(
    private readonly disk: Disk,
    private readonly overrides: ProjectOverrides,
  ) {}

  siteOf(folder: string): Site {
    return remember(this.sites, folder, () => {
      const { disk } = this;
      const ancestors = disk.ancestors(folder);
      const near = ancestors.slice(0, MAX_LEVELS_TO_BUILD_FILE);
      const configuration = ancestors.reduce<Configuration | undefined>(
        (found, at) => found ?? readConfiguration(disk, at),
        undefined,
      );
      const operator = this.operatorAround(ancestors);
      const built = near.find((at) =>
        ['CMakeLists.txt', 'belay.json', ...MAKEFILE_NAMES].some((name) => disk.isFile(join(at, name))),
      );
      const start = operator?.root ?? built ?? folder;
      const root = !operator && basename(start) === 'src' ? dirname(start) : start;
      const cmakeRoot = this.cmakeRootOf(start);
      const outer = cmakeRoot ? ancestors.filter((at) => isInside(start, at) && isInside(at, cmakeRoot)) : [];
      const allowedChips = [root, start, ...outer].reduce(
        (found, at) => found ?? chipsOfFolder(disk, at),
        operator && chipsOfOperator(disk, operator),
      );
      const areas = [{ folder: root, maxDepth: (operator ?? built) ? Infinity : 2 }];
      if (cmakeRoot && !isInside(cmakeRoot, root)) areas.push({ folder: cmakeRoot, maxDepth: Infinity });
      if (built && !operator) areas.push(...this.outerProjectsOf(root).map((at) => ({ folder: at, maxDepth: 2 })));
      return { root, ...this.chipOf(configuration, allowedChips), allowedChips, configuration, operator, areas };
    });
  }

  /** That of its site, unless only a compilation database names a chip. */
  chipOfSource(source: string): Pick<Site, 'chip' | 'chipReason'> {
    const site = this.siteOf(dirname(source));
    const found = site.allowedChips ? undefined : this.compileCommandOf(source);
    const names = found?.command.words.filter((word) => /^--.*(arch|soc)/.test(word)).flatMap(chipNamesIn) ?? [];
    return found && names.length > 0 ? this.chipOf(site.configuration, { names, origin: found.origin }) : site;
  }

  entryOf(source: string): BuildEntry | undefined {
    const near = this.disk.ancestors(dirname(source)).slice(0, MAX_LEVELS_TO_BUILD_FILE);
    const site = this.siteOf(near[0]);
    let entry = site.operator?.build?.[site.operator.kernelFiles.includes(source) ? 'kernel' : 'host'];
    for (const folder of site.operator ? [] : near) {
      entry ??= this.cmakeEntryOf(source, folder, site) ?? findScriptEntry(this.disk, folder, source);
    }
    const origin = this.compileCommandOf(source)?.origin;
    return entry ?? (origin ? { origin, flags: NO_FLAGS, programs: [] } : undefined);
  }

  /** An example's build often counts on a library that another script, beside it or above it, has installed. */
  outerProjectsOf(root: string): string[] {
    const hasBuild = (folder: string): boolean =>
      this.disk.list(folder).files.some((path) => /CMakeLists\.txt$|\.sh$/.test(path));
    return this.disk.ancestors(root).slice(1, 3).filter(hasBuild);
  }

  /** These are added to the flags of the entry. */
  databaseFlagsOf(source: string): Flags {
    return this.compileCommandOf(source)?.command.flags ?? NO_FLAGS;
  }

  private chipOf(
    configuration: Configuration | undefined,
    allowed: AllowedChips | undefined,
  ): Pick<Site, 'chip' | 'chipReason'> {
    if (this.overrides.chip) return { chip: this.overrides.chip, chipReason: 'it was asked for' };
    if (configuration?.chip === undefined) {
      const { chip, reason } = chooseChip(allowed);
      return { chip, chipReason: reason };
    }
    const chip = findChip(configuration.chip)?.socVersion;
    if (!chip) throw new ProjectError(translated`${configuration.path}: Belay has no chip '${configuration.chip}'.`);
    return { chip, chipReason: 'belay.json says so' };
  }

  private operatorAround(ancestors: readonly string[]): OperatorFolder | undefined {
    const part = ancestors.find((folder) => /^op_(host|kernel)$/.test(basename(folder)));
    const root = part ? dirname(part) : ancestors[0];
    return remember(this.operators, root, () => readOperatorFolder(this.disk, root));
  }

  /** The nearest folder, from this one up, whose CMakeLists.txt starts a project. */
  private cmakeRootOf(folder: string): string | undefined {
    const startsProject = /^\s*(project|cmake_minimum_required)\s*\(/im;
    return this.disk
      .ancestors(folder)
      .find((at) => startsProject.test(this.disk.read(join(at, 'CMakeLists.txt')) ?? ''));
  }

  private cmakeEntryOf(source: string, folder: string, site: Site): BuildEntry | undefined {
    const origin = join(folder, 'CMakeLists.txt');
    if (!this.disk.isFile(origin)) return undefined;
    const targets = remember(this.cmakeRuns, `${site.chip} ${folder}`, () => {
      const root = this.cmakeRootOf(folder) ?? folder;
      return runCMake(this.disk, root, folder, this.cmakeCache(root, site));
    });
    // Older samples always build both ways, and the one that was asked for comes first.
    const isCpu = (flags: Pick<Flags, 'defines'>): boolean => CPU_DEBUG_MACROS.some((name) => flags.defines.has(name));
    const wantsCpu =
      isCpu(site.configuration?.flags ?? NO_FLAGS) || isCpu({ defines: this.overrides.defines ?? new Map() });
    const rank = (target: Target): number => Number(isCpu(targets.flagsOf(target, source)) !== wantsCpu);
    const all = [...new Set(targets.byName.values())].sort((first, second) => rank(first) - rank(second));
    const owner = all.find((target) => targets.sourcesOf(target).includes(source));
    if (!owner) return undefined;
    const programs = all
      .filter((target) => target.isExecutable)
      .map((target) => targets.closureOf(target))
      .filter((closure) => closure.some((target) => targets.sourcesOf(target).includes(source)))
      .map((closure) =>
        closure.flatMap((target) =>
          targets.sourcesOf(target).map((path): [string, Flags] => [path, targets.flagsOf(target, path)]),
        ),
      );
    return { origin, flags: targets.flagsOf(owner, source), programs: programs.map((sources) => new Map(sources)) };
  }

  /** The variables that the user would give to cmake for this chip. */
  private cmakeCache(root: string, { chip, allowedChips, configuration }: Site): Map<string, string> {
    const defines = new Map([...(configuration?.flags.defines ?? []), ...(this.overrides.defines ?? [])]);
    const own = `dav-${findChip(chip)?.npuArchitecture ?? ''}`;
    const listed = allowedChips?.names.filter((name) => name.startsWith('dav-')) ?? [];
    const architecture = listed.includes(own) ? own : (listed.at(0) ?? own);
    return new Map([
      ...readPresetVariables(this.disk, root),
      ...readCMakeOptions(this.disk, root),
      ['RUN_MODE', CPU_DEBUG_MACROS.some((name) => defines.has(name)) ? 'cpu' : 'npu'],
      ['SOC_VERSION', chip],
      ['NPU_ARCH', architecture],
      ['CMAKE_ASC_ARCHITECTURES', architecture],
    ]);
  }

  private compileCommandOf(source: string): { readonly origin: string; readonly command: CompileCommand } | undefined {
    for (const folder of this.disk.ancestors(dirname(source))) {
      for (const origin of [join(folder, 'compile_commands.json'), join(folder, 'build', 'compile_commands.json')]) {
        const command = remember(this.databases, origin, () => readCompileCommands(this.disk, origin)).get(source);
        if (command) return { origin, command: command() };
      }
    }
    return undefined;
  }
}
