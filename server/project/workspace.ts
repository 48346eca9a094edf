/** Turns sources into translation units, and says what it found or guessed on the way. */
import { basename, dirname, join, relative } from 'node:path';
import { foldName } from '../../emulator/host/operator/definition';
import { BuildFiles, CPU_DEBUG_MACROS, type Site } from './build-files';
import { Disk } from './disk';
import { type BuildEntry, type Flags, mergeFlags, NO_FLAGS } from './flags';
import { type IncludeClosure, IncludeGraph } from './include-graph';
import { writeLaunchHeader } from './launch-headers';
import { Operators } from './operators';
import type { OperatorFolder, ProjectOverrides, TranslationUnit } from './project';
import { remember } from './remember';
import { hasDeviceCode, isAscendSource, isHeaderPath, isUnitPath } from './source-kinds';
import { kernelsOf } from './source-outline';

const MAX_NEARBY_FOLDERS = 200;
const TOOLKIT_MARKERS = [
  'acl/acl.h',
  'acl_base.h',
  'kernel_operator.h',
  'hccl/hccl.h',
  'kernel_tpipe.h',
  'stdio.h',
  'mpi.h',
];

export interface Source {
  readonly path: string;
  readonly site: Site;
  readonly entry: BuildEntry | undefined;
  readonly flags: Flags;
  readonly closure: IncludeClosure;
}

export class Workspace {
  readonly disk: Disk;
  readonly buildFiles: BuildFiles;
  readonly notes = new Set<string>();
  readonly operators = new Operators(this);
  private readonly graph: IncludeGraph;
  private readonly sources = new Map<string, Source>();

  constructor(private readonly overrides: ProjectOverrides) {
    this.disk = new Disk(overrides.openFiles);
    this.buildFiles = new BuildFiles(this.disk, overrides);
    this.graph = new IncludeGraph(this.disk);
  }

  textOf(path: string): string {
    return this.disk.read(path) ?? '';
  }

  sourceAt(path: string): Source {
    return remember(this.sources, path, () => this.describe(path, undefined));
  }

  /** `programFlags` are those that one program's build gives the source, which may differ from another's. */
  describe(path: string, programFlags: Flags | undefined): Source {
    const { includeDirectories = [], defines = new Map<string, string>() } = this.overrides;
    const site = this.buildFiles.siteOf(dirname(path));
    const entry = this.buildFiles.entryOf(path);
    const built = mergeFlags(programFlags ?? entry?.flags ?? NO_FLAGS, this.buildFiles.databaseFlagsOf(path));
    // Belay's headers stand in for the toolkit's and the system's.
    const isOwn = (folder: string): boolean =>
      this.disk.isFolder(folder) && !TOOLKIT_MARKERS.some((marker) => this.disk.isFile(join(folder, marker)));
    const given = site.configuration?.flags ?? NO_FLAGS;
    const flags: Flags = {
      includeDirectories: [...includeDirectories, ...given.includeDirectories, ...built.includeDirectories].filter(
        isOwn,
      ),
      defines: new Map([...built.defines, ...given.defines, ...defines]),
      forcedIncludes: built.forcedIncludes.filter((header) => this.disk.isFile(header)),
    };
    return { path, site, entry, flags, closure: this.graph.closureOf(path, flags.includeDirectories, site.areas) };
  }

  /** By its own text or that of a header that it includes. */
  isAscend(path: string): boolean {
    const isAscend = (file: string): boolean => isAscendSource(file, this.textOf(file));
    return isAscend(path) || [...this.sourceAt(path).closure.files].some(isAscend);
  }

  hasDeviceCode(path: string): boolean {
    return [...this.sourceAt(path).closure.files].some((file) => hasDeviceCode(file, this.textOf(file)));
  }

  /** The units of the project around a file, nearest first. */
  unitsNear(path: string): string[] {
    const { root, areas } = this.buildFiles.siteOf(dirname(path));
    const files = [
      ...this.disk.list(dirname(path)).files,
      ...this.disk.walk(root, areas[0].maxDepth, MAX_NEARBY_FOLDERS),
      ...(areas[0].maxDepth === Infinity ? this.buildFiles.outerProjectsOf(root) : []).flatMap(
        (outer) => this.disk.list(outer).files,
      ),
    ];
    return [...new Set(files)].filter(isUnitPath);
  }

  /** `linked` are the other sources of the program, where they are known. */
  unitOf(source: Source, linked: readonly string[]): TranslationUnit {
    return this.operators.withAclnnHeaders(this.plainUnitOf(source, linked), source);
  }

  /** Without what an operator's build generates. */
  plainUnitOf({ path, site, entry, flags, closure }: Source, linked: readonly string[]): TranslationUnit {
    const { chip, chipReason } = this.buildFiles.chipOfSource(path);
    const shown = (file: string): string => relative(site.root, file);
    this.notes.add(`Chip ${chip}: ${chipReason}.`);
    if (entry) this.notes.add(`Sources and flags come from ${shown(entry.origin)}.`);
    const { includeDirectories } = flags;
    const generatedFiles = new Map<string, string>();
    for (const [name, found] of closure.guesses) {
      // Adding the header's folder instead could hide other headers.
      generatedFiles.set(name, `#include "${found.replaceAll('\\', '/')}"\n`);
      this.notes.add(`Guessed that '${name}' is ${shown(found)}.`);
    }
    const forcedIncludes = [...flags.forcedIncludes];
    for (const name of closure.missing) {
      const kernel = /^aclrtlaunch_(\w+)\.h$/.exec(name)?.[1];
      const text = kernel && this.launchHeaderOf(kernel, [...linked, ...this.unitsNear(path)]);
      if (text) generatedFiles.set(name, text);
      else if (site.operator && name.endsWith('_tiling.h')) this.addDefaultTiling(site.operator, name, generatedFiles);
    }
    const isDevice = [...closure.files].some((file) => hasDeviceCode(file, this.textOf(file)));
    // A header checked alone may lean on what its includer would have included first.
    if (isDevice && isHeaderPath(path)) forcedIncludes.push('kernel_operator.h');
    const defines = new Map(flags.defines);
    if (CPU_DEBUG_MACROS.some((name) => defines.has(name))) for (const name of CPU_DEBUG_MACROS) defines.set(name, '1');
    const side = isDevice || (site.operator?.kernelFiles.includes(path) ?? false) ? 'device' : 'host';
    return { path, includeDirectories, defines, generatedFiles, forcedIncludes, chip, side };
  }

  /** A project that `msopgen` completes from a JSON file may leave the tiling header as that tool makes it. */
  private addDefaultTiling({ root }: OperatorFolder, name: string, generatedFiles: Map<string, string>): void {
    const type = basename(root);
    if (foldName(name) !== foldName(`${type}_tiling.h`) || !this.disk.isFile(`${root}.json`)) return;
    if (
      this.disk
        .walk(root)
        .some((path) =>
          /\bset_(?!size\b)\w+\(/.test(isUnitPath(path) && path.includes('op_host') ? this.textOf(path) : ''),
        )
    )
      return;
    const struct = `BEGIN_TILING_DATA_DEF(${type}TilingData) TILING_DATA_FIELD_DEF(uint32_t, size) END_TILING_DATA_DEF`;
    generatedFiles.set(name, `#include "register/tilingdata_base.h"\nnamespace optiling { ${struct} }\n`);
    this.notes.add(`Generated ${name} as msopgen does.`);
  }

  private launchHeaderOf(kernelName: string, candidates: readonly string[]): string | undefined {
    for (const path of candidates) {
      const text = this.textOf(path);
      const kernel = text.includes(kernelName) ? kernelsOf(text).find(({ name }) => name === kernelName) : undefined;
      if (!kernel) continue;
      const headers = [...this.sourceAt(path).closure.files].slice(1);
      this.notes.add(`Generated aclrtlaunch_${kernelName}.h from ${basename(path)}.`);
      return writeLaunchHeader(kernel, text, new Map(headers.map((header) => [header, this.textOf(header)])));
    }
    return undefined;
  }
}
