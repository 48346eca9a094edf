/** Learns what the toolkit's build learns from an operator's host code: it runs the OpDef, and measures the tiling classes. */
import type { CheckedUnit } from '../../compiler/model/program';
import { typeName } from '../../compiler/model/type-names';
import { sizeOf, type ClassType, type Type } from '../../compiler/model/types';
import { isUserCode, Sources } from '../../compiler/source';
import { createIsolatedHost } from '../../machine/isolated-host';
import { Machine } from '../../machine/machine';
import { emitProgram } from '../../compiler/emit/emit-program';
import { compileUnits, createLinker, type BuildContext, type UnitOptions } from '../../module';
import { NATIVES } from '../../natives';
import { loadProcess } from '../../runtime/load';
import type { OperatorDefinition } from './definition';
import { OperatorRegistry } from './registry';

export interface OperatorSummary {
  /** Empty when no OpDef could be run. */
  readonly definitions: readonly OperatorDefinition[];
  /** The kernel's counterpart of each `BEGIN_TILING_DATA_DEF`. */
  readonly tilingStructs: readonly { readonly name: string; readonly text: string }[];
  /** The struct of each `REGISTER_TILING_DATA_CLASS`, by `Type` or `Type_key`. */
  readonly tilingClasses: ReadonlyMap<string, string>;
}

const CLASS_MARKER = '__belay_tiling_class';
const REGISTRATION_MARKER = '__belay_tiling_of_';

/** Gives up on an action that takes too long or throws. */
type Guard = <Result>(action: () => Result) => Result | undefined;

/** The user's code runs under `guard`, on a machine without files. */
export function summariseOperator(
  context: BuildContext,
  hostUnits: readonly UnitOptions[],
  guard: Guard,
): OperatorSummary {
  const sources = new Sources();
  const units = compileUnits(context, sources, hostUnits, () => undefined);
  const tilingStructs = new Map<string, string>();
  const tilingClasses = new Map<string, string>();
  for (const { name, parameterTypes } of units.flatMap((unit) => unit.functions)) {
    const pointer = parameterTypes.at(0);
    if (pointer?.kind !== 'pointer' || pointer.target.kind !== 'class') continue;
    const struct = plainName(pointer.target);
    if (name === CLASS_MARKER) tilingStructs.set(struct, writeStruct(pointer.target));
    if (name.startsWith(REGISTRATION_MARKER)) tilingClasses.set(name.slice(REGISTRATION_MARKER.length), struct);
  }
  return {
    definitions: runDefinitions(context, sources, units, guard),
    tilingStructs: [...tilingStructs].map(([name, text]) => ({ name, text })),
    tilingClasses,
  };
}

function runDefinitions(
  { chip }: BuildContext,
  sources: Sources,
  units: readonly CheckedUnit[],
  guard: Guard,
): OperatorDefinition[] {
  // Mistakes become traps, so one in the tiling function does not hide the definition.
  const roots = units.map((unit) => ({
    ...unit,
    globals: unit.globals.filter(({ name }) => !name.startsWith('__belay_impl_')),
  }));
  const linker = createLinker(roots, () => undefined);
  linker.link([]);
  const executable = emitProgram(linker);
  const machine = new Machine({ host: createIsolatedHost(), chip, sources });
  const [process] = machine.processes;
  const loaded = loadProcess(machine, process, executable, { natives: NATIVES, launchKernel: () => 0 });
  machine.scheduler.spawn({ kind: 'thread', name: 'main', process }, () => loaded.start());
  return guard(() => machine.run())?.kind === 'finished' ? process.state(OperatorRegistry).definitions : [];
}

/** Padding is written out, so that the two sides agree whatever the alignment of the kernel's types. */
function writeStruct(type: ClassType): string {
  const lines: string[] = [];
  let includes = '';
  let endBytes = 0;
  const padTo = (offsetBytes: number): void => {
    if (offsetBytes > endBytes) lines.push(`uint8_t __padding${endBytes}[${offsetBytes - endBytes}];`);
  };
  for (const { name, type: fieldType, offsetBytes } of type.info.layout()?.fields ?? []) {
    const element = fieldType.kind === 'array' ? fieldType.element : fieldType;
    const isStruct = element.kind === 'class';
    if (isStruct && !isUserCode(element.info.span)) includes = '#include <kernel_tiling/kernel_tiling.h>\n';
    padTo(offsetBytes);
    const length = fieldType.kind === 'array' ? `[${fieldType.length}]` : '';
    lines.push(`${spellType(element)} ${isStruct ? name : name.slice(0, -1)}${length};`);
    endBytes = offsetBytes + sizeOf(fieldType);
  }
  padTo(sizeOf(type));
  return `${includes}struct ${plainName(type)} {\n${lines.map((line) => `    ${line}\n`).join('')}};`;
}

function spellType(type: Type): string {
  if (type.kind === 'class') return plainName(type);
  return typeName(type.kind === 'enum' ? type.info.underlying : type);
}

function plainName({ info }: ClassType): string {
  return info.qualifiedName.replace(/.*::/, '');
}
