/** The loop around a vector operation: over repeats, and over the lanes of each with their block strides. */
import { HALF, type ElementType } from '../../instructions/element-types';
import { BLOCK_BYTES } from '../../instructions/hardware';
import type { Machine } from '../../machine/machine';
import { halfOverflows, mayOverflowHalf } from '../../simd/halves';
import { hasVectorForm, loadStep, saturateVector, STEP_LANES, storeStep } from '../../simd/lanes';
import { f32x4, FunctionBuilder, i32, i32x4, instantiate, v128 } from '../../simd/wasm';
import type { Code, Exported, Local } from '../../simd/wasm';
import { largestOf } from '../overflow';
import type { VectorOperation } from './operations';

export interface KernelForm {
  readonly operation: VectorOperation;
  /** Of the destination, and then of each source. */
  readonly types: readonly ElementType[];
  readonly readsDestination: boolean;
  readonly mode: number;
  readonly saturates: boolean;
}

/**
 * A kernel takes the lanes of each repeat (a multiple of 8), the repeats, the scalar twice (as an integer and as a
 * float), and for each operand its address, block stride and repeat stride in bytes. It returns 1 if a half overflowed.
 */
function assembleKernel({
  operation,
  types,
  readsDestination,
  mode,
  saturates,
}: KernelForm): WebAssembly.Module | undefined {
  if (!types.every(hasVectorForm)) return undefined;
  const f = new FunctionBuilder();
  const [laneCount, repeatCount, integer] = [f.parameter('i32'), f.parameter('i32'), f.parameter('i32')];
  const float = f.parameter('f32');
  const operands = types.map((type) => ({
    type,
    base: f.parameter('i32'),
    blockStride: f.parameter('i32'),
    repeatStride: f.parameter('i32'),
  }));
  const [type, sourceType = type] = types;
  const scalar = f.keep(sourceType.isFloat ? f32x4.splat(float) : i32x4.splat(integer));
  const overflows = f.variable('v128');
  const outcome = { isSupported: true };
  const addStep = (addresses: readonly Code[]): void => {
    const sources = types.slice(1).map((each, index) => loadStep(f, each, addresses[index + 1]));
    const olds = readsDestination ? loadStep(f, type, addresses[0]) : [scalar, scalar];
    const values = olds.map((destination, part) => {
      const inputs = [...sources.map((vectors) => vectors[part]), scalar];
      const result = operation({ f, type, sourceType, mode, inputs, destination });
      outcome.isSupported = result !== undefined;
      return f.keep(result ?? scalar);
    });
    const limit = (value: Local): void => {
      if (type === HALF) f.set(overflows, v128.or(overflows, halfOverflows(f, value)));
      if (saturates) f.set(value, saturateVector(f, value, largestOf(type)));
    };
    if (type === HALF) f.when(mayOverflowHalf(f, values), () => values.forEach(limit));
    else values.forEach(limit);
    storeStep(f, type, addresses[0], values);
  };
  const addRepeat = (isGapless: boolean) => (): void =>
    f.count(laneCount, STEP_LANES, (lane) =>
      addStep(operands.map((operand) => i32.add(operand.base, offsetOf(f, operand, lane, isGapless)))),
    );
  const hasGaps = operands
    .map(({ blockStride }) => i32.xor(blockStride, i32.const(BLOCK_BYTES)))
    .reduce((first, second) => i32.or(first, second));
  f.count(repeatCount, 1, () => {
    f.when(hasGaps, addRepeat(false), addRepeat(true));
    for (const { base, repeatStride } of operands) f.set(base, i32.add(base, repeatStride));
  });
  return outcome.isSupported ? f.finish(v128.anyTrue(overflows)) : undefined;
}

/** Where a lane lies within its repeat. */
function offsetOf(
  f: FunctionBuilder,
  { type: { bits }, blockStride }: { type: ElementType; blockStride: Code },
  lane: Code,
  isGapless: boolean,
): Code {
  const offset = f.keep(bits < 8 ? i32.shrU(lane, i32.const(3)) : i32.mul(lane, i32.const(bits / 8)), 'i32');
  if (isGapless) return offset;
  const block = i32.mul(i32.shrU(offset, i32.const(Math.log2(BLOCK_BYTES))), blockStride);
  return i32.add(block, i32.and(offset, i32.const(BLOCK_BYTES - 1)));
}

/** Compiled code outlasts a machine, so that a replay or a sweep finds it already optimised. */
const modules = new Map<unknown, Map<string, WebAssembly.Module | undefined>>();

interface FoundKernel {
  readonly form: KernelForm;
  readonly run: Exported | undefined;
}

/** The SIMD functions of one machine. */
export class Kernels {
  private readonly byOperation = new Map<VectorOperation, FoundKernel[]>();
  private readonly instances = new Map<WebAssembly.Module, Exported>();

  constructor(private readonly machine: Machine) {}

  /** Undefined when the work is left to the reference. */
  find(form: KernelForm): Exported | undefined {
    let known = this.byOperation.get(form.operation);
    if (!known) this.byOperation.set(form.operation, (known = []));
    for (const found of known) if (isSameForm(found.form, form)) return found.run;
    const key = [form.mode, form.saturates, form.readsDestination, ...form.types.map(({ name }) => name)].join();
    const run = this.load(form.operation, key, () => assembleKernel(form));
    known.push({ form, run });
    return run;
  }

  /** `family` and `key` together say what `assemble` makes. */
  load(family: unknown, key: string, assemble: () => WebAssembly.Module | undefined): Exported | undefined {
    if (this.machine.options.usesSimd === false) return undefined;
    const byKey = modules.get(family) ?? new Map<string, WebAssembly.Module | undefined>();
    modules.set(family, byKey);
    if (!byKey.has(key)) byKey.set(key, assemble());
    const module = byKey.get(key);
    if (module && !this.instances.has(module))
      this.instances.set(module, instantiate(module, this.machine.memory.wasm));
    return module && this.instances.get(module);
  }

  /** Makes calls of a loaded loop that touch different bytes, on several threads if the machine has them. */
  runAll(loop: Exported, calls: readonly (readonly number[])[]): void {
    const { options, memory } = this.machine;
    if (!options.threads || calls.length < 2) return calls.forEach((values) => loop(...values));
    for (const [module, instance] of this.instances)
      if (instance === loop) options.threads.run({ module, memory: memory.wasm }, calls, loop);
  }
}

function isSameForm(first: KernelForm, second: KernelForm): boolean {
  const { types } = first;
  return (
    first.mode === second.mode &&
    first.saturates === second.saturates &&
    types.length === second.types.length &&
    types[0] === second.types[0] &&
    types[1] === second.types[1]
  );
}
