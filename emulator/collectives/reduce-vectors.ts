/** Reductions eight elements at a time. They give the same bits as `combine` and `writeElement`, apart from a NaN's. */
import type { Memory } from '../machine/memory';
import { loadStep, STEP_LANES, storeStep } from '../simd/lanes';
import { f32x4, FunctionBuilder, i32, i32x4, instantiate, v128, type Code, type Exported } from '../simd/wasm';
import type { ElementType, Reduction } from './elements';

type Operations = Readonly<Partial<Record<Reduction, (left: Code, right: Code) => Code>>>;

const OF_INTEGERS: Operations = { sum: i32x4.add, prod: i32x4.mul, max: i32x4.maxS, min: i32x4.minS };
const OF_FLOATS: Operations = {
  sum: f32x4.add,
  prod: f32x4.mul,
  max: (left, right) => v128.select(left, right, v128.or(f32x4.gt(left, right), f32x4.ne(left, left))),
  min: (left, right) => v128.select(left, right, v128.or(f32x4.lt(left, right), f32x4.ne(left, left))),
};
const OPERATIONS: Readonly<Partial<Record<ElementType['format'], Operations>>> = {
  i8: OF_INTEGERS,
  i16: OF_INTEGERS,
  i32: OF_INTEGERS,
  f16: OF_FLOATS,
  bf16: OF_FLOATS,
  f32: OF_FLOATS,
};
/** Below this, building the loop would take longer than doing without it. */
const FEWEST_ELEMENTS = 64;

const loopsByMemory = new WeakMap<Memory, Map<string, Exported>>();

/** Returns how many of the leading elements it has done. */
export function reduceVectors(
  memory: Memory,
  type: ElementType,
  reduction: Reduction,
  target: number,
  source: number,
  count: number,
): number {
  const operation = OPERATIONS[type.format]?.[reduction];
  if (!operation || count < FEWEST_ELEMENTS) return 0;
  const loops = loopsByMemory.get(memory) ?? new Map<string, Exported>();
  const key = `${type.name} ${reduction}`;
  const loop = loops.get(key) ?? instantiate(buildLoop(type, operation), memory.wasm);
  loopsByMemory.set(memory, loops.set(key, loop));
  const doneCount = count - (count % STEP_LANES);
  loop(target, source, doneCount * type.sizeBytes);
  return doneCount;
}

function buildLoop(
  { name, format, sizeBytes }: ElementType,
  operation: (left: Code, right: Code) => Code,
): WebAssembly.Module {
  const lane = { name, format, bits: 8 * sizeBytes, isFloat: format.includes('f') };
  const f = new FunctionBuilder();
  const [target, source, lengthBytes] = [f.parameter('i32'), f.parameter('i32'), f.parameter('i32')];
  f.count(lengthBytes, STEP_LANES * sizeBytes, (offset) => {
    const [lefts, rights] = [target, source].map((start) => loadStep(f, lane, i32.add(start, offset)));
    const results = lefts.map((left, part) => f.keep(operation(left, rights[part])));
    storeStep(f, lane, i32.add(target, offset), results);
  });
  return f.finish();
}
