/** Supplies what the toolkit's build would generate for an operator project: kernel variants and aclnn headers. */
import { basename, dirname, join, relative } from 'node:path';
import { type Declared, writeAclnnBridge, writeAclnnHeader } from '../../emulator/host/operator/aclnn-header';
import { foldName, type OperatorDefinition } from '../../emulator/host/operator/definition';
import { KernelSource } from '../../emulator/host/operator/kernel-variants';
import type { OperatorSource } from '../../emulator/host/operator/library';
import { DEFAULT_CHIP, findChip } from '../../emulator/machine/chips';
import type { BuildContext, UnitOptions } from '../../emulator/module';
import { LIBRARY_ROOT } from '../library-root';
import { isInside } from './disk';
import { summaryOf } from './operator-summaries';
import type { OperatorFolder, TranslationUnit } from './project';
import { remember } from './remember';
import { isUnitPath } from './source-kinds';
import { definedFunctions, kernelsOf, withoutComments } from './source-outline';
import { readSource } from './source-text';
import type { Source, Workspace } from './workspace';

const MAX_CHECKED_VARIANTS = 12;
const MAX_LEVELS_TO_OPERATOR = 5;
const MAX_SEARCHED_FOLDERS = 600;
/** Belay enters at the OpDef, so a project's own aclnn layer is not built. */
const OWN_API_LAYER = /(^|[\\/])(op_api[\\/]|aclnn_[^\\/]*$)/;
const API_LAYER_HEADER = /^(opdev|aclnn_kernels)\//;
const FOR_ASCEND_950 = /arch35|regbase|_apt\.\w+$/;
const GENERATED_NAMES = /\b(GET_TILING_DATA\b|(ORIG_)?DTYPE_[A-Z])/g;

export class Operators {
  private readonly sources = new Map<string, OperatorSource>();
  private readonly searches = new Map<string, OperatorFolder | undefined>();
  /** Those that the user named. They are tried before any that lie near a caller. */
  readonly named: OperatorFolder[] = [];

  constructor(private readonly workspace: Workspace) {}

  sourceOf(folder: OperatorFolder): OperatorSource {
    return remember(this.sources, folder.root, () => {
      const { workspace } = this;
      const shared = folder.build?.tilingSources.filter((path) => !isInside(path, folder.root)) ?? [];
      const unitAt = (path: string): TranslationUnit =>
        workspace.plainUnitOf(
          shared.includes(path) ? workspace.describe(path, folder.build?.host.flags) : workspace.sourceAt(path),
          [],
        );
      const mentions = (path: string, pattern: RegExp): string[] =>
        [...workspace.sourceAt(path).closure.files].filter((file) => pattern.test(workspace.textOf(file)));
      const isApiLayer = (path: string): boolean =>
        OWN_API_LAYER.test(relative(folder.root, path)) ||
        ([...workspace.sourceAt(path).closure.missing].some((name) => API_LAYER_HEADER.test(name)) &&
          !/\b(OP_ADD|IMPL_OP)/.test(workspace.textOf(path)));
      const built = [...builtFiles(folder, folder.hostFiles), ...shared].filter((path) => !isApiLayer(path));
      const hostPaths = built.filter(
        (path) => !built.some((other) => other !== path && workspace.sourceAt(other).closure.files.has(path)),
      );
      const defining = hostPaths.filter((path) => !shared.includes(path) && mentions(path, /\bOP_ADD\b/).length > 0);
      const seen = new Set<string>();
      const describing = [...new Set([...defining, ...hostPaths])].filter((path) => {
        const fresh = mentions(path, /BEGIN_TILING_DATA_DEF|REGISTER_TILING_DATA_CLASS/).filter(
          (file) => !seen.has(file),
        );
        for (const file of fresh) seen.add(file);
        return fresh.length > 0 || defining.includes(path);
      });
      const summary = summaryOf(this.contextOf(folder), describing.map(unitAt));
      const kernelUnits = new Map<string, UnitOptions>();
      for (const definition of summary.definitions) {
        const path = this.kernelFileOf(folder, definition);
        if (path) kernelUnits.set(definition.type, unitAt(path));
      }
      return {
        summary,
        kernelUnits,
        get hostUnits() {
          return hostPaths.map(unitAt);
        },
      };
    });
  }

  /** The builds of a kernel that are worth checking. */
  variantsOf(unit: TranslationUnit, source: Source, mostCount = MAX_CHECKED_VARIANTS): TranslationUnit[] {
    const folder = source.site.operator;
    if (!folder?.kernelFiles.includes(unit.path)) return [this.withoutOperator(unit, source)];
    const { summary, kernelUnits } = this.sourceOf(folder);
    const own = summary.definitions.find(({ type }) => kernelUnits.get(type)?.path === unit.path);
    const definition = own ?? summary.definitions.at(0);
    if (!definition) return [this.withoutOperator(unit, source)];
    const kernel = new KernelSource(this.contextOf(folder), summary, definition, unit);
    const variants = kernel.variants(false);
    const count = Math.min(variants.length, mostCount);
    this.workspace.notes.add(
      `Checking ${count} of the ${variants.length} builds of ${basename(unit.path)} for ${definition.type}.`,
    );
    return variants.slice(0, count).map((variant) => ({
      ...unit,
      ...kernel.unitOf(variant),
      keyedGroup: kernel.outline(variant.combination).keys.length > 1 ? `${unit.path} ${variant.key}` : undefined,
    }));
  }

  /** A kernel that uses generated code, although no OpDef says what that would be. */
  withoutOperator(unit: TranslationUnit, { closure }: Source): TranslationUnit {
    if (unit.side !== 'device') return unit;
    const text = withoutComments([...closure.files].map((file) => this.workspace.textOf(file)).join('\n'));
    const defines = new Map(unit.defines);
    const isDefined = (name: string): boolean =>
      [...defines.keys()].some((defined) => defined.startsWith(name)) ||
      new RegExp(`(#\\s*define|using|typename|class|typedef.*|constexpr.*)\\s${name}|${name}\\w*\\s*=[^=]`).test(text);
    const registered = /\bREGISTER_TILING_DEFAULT\s*\(([^()]+)\)/.exec(text)?.[1];
    if (registered && !isDefined('GET_TILING_DATA')) {
      defines.set('GET_TILING_DATA(name, tiling)', `GET_TILING_DATA_WITH_STRUCT(${registered}, name, tiling)`);
    }
    const lacksNames = [...new Set(text.match(GENERATED_NAMES))].some((name) => !isDefined(name));
    return {
      ...unit,
      defines,
      forcedIncludes: [...unit.forcedIncludes, ...(lacksNames ? ['basic/unknown_operator.h'] : [])],
    };
  }

  /** The user's operators whose aclnn functions a source calls. */
  calledBy(source: Source, callsByType: boolean): OperatorFolder[] {
    // `aclopExecuteV2` takes the operator's type as a string, which may be written in another file.
    const types = callsByType ? (this.workspace.textOf(source.path).match(/(?<=")[A-Z]\w+(?=")/g) ?? []) : [];
    const byType = [...new Set(types)].flatMap((type) => this.findOperator(type, dirname(source.path)) ?? []);
    return [...new Set([...this.callsOf(source).map(({ folder }) => folder), ...byType])];
  }

  /** Adds the headers of the operators that it calls. */
  withAclnnHeaders(unit: TranslationUnit, source: Source): TranslationUnit {
    const generatedFiles = new Map(unit.generatedFiles);
    const forcedIncludes = [...unit.forcedIncludes];
    const text = (path: string): string => this.workspace.textOf(path);
    for (const { folder, name, header, isMissing } of this.callsOf(source)) {
      const { definitions } = this.sourceOf(folder).summary;
      const definition = definitions.find(({ type }) => isNameOf(type, name));
      const ownHeader = isMissing
        ? this.workspace.disk.walk(folder.root).find((path) => basename(path) === basename(header))
        : header;
      if (isMissing) {
        const written = ownHeader
          ? `#include "${ownHeader.replaceAll('\\', '/')}"\n`
          : definition && writeAclnnHeader(definition);
        generatedFiles.set(header, written ?? '#include "basic/unknown_operator.h"\n');
        if (!ownHeader) this.workspace.notes.add(`Generated ${header} from ${relative('.', folder.root) || '.'}.`);
      }
      if (!ownHeader || !definition) continue;
      const bridges = declaredPhases(text(ownHeader)).flatMap(({ name: declaredName, parameters }) => {
        const isBridged =
          isNameOf(definition.type, declaredName.slice('aclnn'.length)) &&
          !definedFunctions(text(unit.path)).has(declaredName);
        return (isBridged && writeAclnnBridge(definition, declaredName, parameters)) || [];
      });
      generatedFiles.set(`<bridge to ${definition.type}>`, bridges.join(''));
      forcedIncludes.push(`<bridge to ${definition.type}>`);
    }
    return { ...unit, generatedFiles, forcedIncludes };
  }

  private callsOf({
    path,
    closure,
  }: Source): { folder: OperatorFolder; name: string; header: string; isMissing: boolean }[] {
    return [...closure.missing, ...closure.files].flatMap((header) => {
      const name = /^aclnn_(\w+)\.h$/.exec(basename(header))?.[1];
      const folder =
        name === undefined || OWN_API_LAYER.test(basename(path)) ? undefined : this.findOperator(name, dirname(path));
      return name !== undefined && folder ? [{ folder, name, header, isMissing: closure.missing.has(header) }] : [];
    });
  }

  private findOperator(name: string, from: string): OperatorFolder | undefined {
    const { disk, buildFiles } = this.workspace;
    // A macro may put the type together, and then only the folder's name tells.
    const defines = (folder: OperatorFolder): boolean =>
      foldName(basename(folder.root)) === foldName(name) ||
      folder.hostFiles.some((path) =>
        [...this.workspace.textOf(path).matchAll(/\bOP_ADD\s*\(\s*(\w+)/g)].some(([, type]) => isNameOf(type, name)),
      );
    return remember(this.searches, `${name} ${from}`, () => {
      const named = this.named.find(defines);
      if (named) return named;
      const visited = new Set<string>();
      for (const ancestor of disk.ancestors(from).slice(0, MAX_LEVELS_TO_OPERATOR)) {
        const children = disk.list(ancestor).folders;
        for (const folder of [
          ancestor,
          ...children,
          ...children.slice(0, MAX_SEARCHED_FOLDERS).flatMap((child) => disk.list(child).folders),
        ]) {
          if (
            visited.has(folder) ||
            visited.add(folder).size > MAX_SEARCHED_FOLDERS ||
            !disk.isFolder(join(folder, 'op_host'))
          )
            continue;
          const { operator } = buildFiles.siteOf(folder);
          if (operator && defines(operator)) return operator;
        }
      }
      return undefined;
    });
  }

  private kernelFileOf(folder: OperatorFolder, { type, settings }: OperatorDefinition): string | undefined {
    const paths = builtFiles(folder, folder.kernelFiles);
    const wanted = foldName(settings.get('opFile.value') ?? type);
    const hasKernel = (path: string, name?: string): boolean =>
      kernelsOf(this.workspace.textOf(path)).some(
        (kernel) => name === undefined || foldName(kernel.name) === foldName(name),
      );
    return (
      paths.find((path) => foldName(basename(path).replace(/\.\w+$/, '')) === wanted) ??
      paths.find((path) => hasKernel(path, type)) ??
      paths.find((path) => hasKernel(path))
    );
  }

  private contextOf(folder: OperatorFolder): BuildContext {
    const { disk, buildFiles } = this.workspace;
    const chip = findChip(buildFiles.siteOf(folder.root).chip) ?? DEFAULT_CHIP;
    return { chip, libraryRoot: LIBRARY_ROOT, readFile: (path) => disk.read(path) ?? readSource(path) };
  }
}

/** Sources for the 950 stand beside those for other chips, and are left out unless there are no others. */
function builtFiles({ root }: OperatorFolder, files: readonly string[]): string[] {
  const units = files.filter(isUnitPath);
  const general = units.filter((path) => !FOR_ASCEND_950.test(relative(root, path)));
  return general.length > 0 ? general : units;
}

/** A later version of an operator's interface adds `V2` to its name. */
function isNameOf(type: string, name: string): boolean {
  return [name, name.replace(/_?v\d+$/i, '')].some((spelling) => foldName(spelling) === foldName(type));
}

function declaredPhases(text: string): { name: string; parameters: Declared[] }[] {
  return [...withoutComments(text).matchAll(/\b(aclnn\w+)GetWorkspaceSize\s*\(([^;{}]*)\)\s*;/g)].map(
    ([, name, list]) => ({
      name,
      parameters: list
        .split(',')
        .slice(0, -2)
        .map((parameter) => ({
          type: parameter.trim().replace(/\w+$/, ''),
          name: /\w*$/.exec(parameter.trim())?.[0] ?? '',
        })),
    }),
  );
}
