/** Where variables, strings and functions live, and what static ones start as. */
import type { Callable, Variable } from '../model/program';
import { scalarFormat, sizeOf } from '../model/types';
import { isUserCode } from '../source';
import type { Value } from './arithmetic';
import { build, valueOf } from './expressions';
import { Interpreter, NOT_CONSTANT } from './interpreter';
import { FIRST_FUNCTION_ADDRESS } from './memory';
import { Bytes, roundUpToWords, type Segment, SEGMENT_SPAN_BYTES } from './segment';

export const CONSTANT_STEP_LIMIT = 20_000_000;

/** Larger objects are not followed while analysing, because every unknown branch copies all mutable memory. */
const MAX_MUTABLE_BYTES = 16 * 1024;
const MAX_CONSTANT_BYTES = 1 << 24;

const scalarConstants = new WeakMap<Variable, Value>();
/** The objects that hold no address, and so are the same in every evaluation. Undefined for one that is no constant. */
const objectConstants = new WeakMap<Variable, Bytes | undefined>();

/** The value of an immutable arithmetic variable, if its initializer is a constant. */
export function constantValueOf(variable: Variable): Value {
  const cached = scalarConstants.get(variable);
  if (cached !== undefined || scalarConstants.has(variable)) return cached;
  // An initializer that mentions its own variable finds it unknown.
  scalarConstants.set(variable, undefined);
  let isSettled = false;
  try {
    const initializer = variable.initializer();
    const value = initializer && unlessNotConstant(() => valueOf(new Interpreter(CONSTANT_STEP_LIMIT), initializer));
    scalarConstants.set(variable, value);
    // An `extern` declaration may yet be followed by its definition.
    isSettled = initializer !== undefined;
    return value;
  } finally {
    if (!isSettled) scalarConstants.delete(variable);
  }
}

export function unlessNotConstant<T>(evaluation: () => T): T | undefined {
  try {
    return evaluation();
  } catch (error) {
    if (error !== NOT_CONSTANT) throw error;
    return undefined;
  }
}

export function allocateLocal(run: Interpreter, variable: Variable): Value {
  const sizeBytes = sizeOf(variable.type);
  if (variable.storage !== 'local') {
    const address = allocateStatic(run, variable, run.memory.opaque);
    run.statics.objects.set(variable, address);
    return address;
  }
  const isFollowed = sizeBytes <= (run.world ? MAX_MUTABLE_BYTES : MAX_CONSTANT_BYTES);
  const address = isFollowed ? run.memory.stack.allocate(sizeBytes) : allocateStatic(run, variable, run.memory.opaque);
  run.frame.addresses.set(variable, address);
  return address;
}

/** A local of a function that is not running is treated like a static: it is known if it is a constant. */
export function addressOfVariable(run: Interpreter, variable: Variable): Value {
  const local = run.frame.addresses.get(variable);
  if (local !== undefined || run.frame.addresses.has(variable)) return local;
  const { objects } = run.statics;
  if (objects.has(variable)) return objects.get(variable);
  const { memory } = run;
  const sizeBytes = sizeOf(variable.type);
  let segment = memory.opaque;
  if ((variable.isImmutable || variable.type.kind === 'reference') && sizeBytes <= MAX_CONSTANT_BYTES) {
    segment = memory.constants;
  } else if (run.world?.startsFresh && variable.storage !== 'local' && sizeBytes <= MAX_MUTABLE_BYTES) {
    // The user's own globals can be changed by other threads and cores at any time.
    if (!isUserCode(variable.span)) segment = memory.statics;
  }
  const address = allocateStatic(run, variable, segment);
  objects.set(variable, address);
  if (address !== undefined && segment.hasContents) initializeStatic(run, variable, segment, address);
  memory.keepInitialStatics();
  return address;
}

function allocateStatic(run: Interpreter, variable: Variable, segment: Segment): number | undefined {
  // One byte more keeps the address just past the end within the object.
  const sizeBytes = sizeOf(variable.type) + 1;
  if (segment.usedBytes + sizeBytes >= SEGMENT_SPAN_BYTES) {
    run.requireWorld();
    return undefined;
  }
  segment.owners.set(segment.usedBytes, variable);
  return segment.allocate(sizeBytes);
}

function initializeStatic(run: Interpreter, variable: Variable, segment: Segment, address: number): void {
  const { memory } = run;
  const sizeBytes = sizeOf(variable.type);
  const format = scalarFormat(variable.type);
  if (variable.isImmutable && format && format !== 'pointer') {
    return memory.write(address, format, constantValueOf(variable));
  }
  if (objectConstants.has(variable)) {
    const bytes = objectConstants.get(variable);
    if (bytes) segment.bytes.copyFrom(bytes, 0, address - segment.base, sizeBytes);
    return;
  }
  const initializer = variable.initializer();
  if (!initializer) return;
  const constant = new Interpreter(CONSTANT_STEP_LIMIT, undefined, memory, run.statics);
  constant.building = { start: address, end: address + sizeBytes };
  const stackBytes = memory.stack.usedBytes;
  if (variable.storage !== 'local') memory.fill(address, sizeBytes, 0);
  const isBuilt = unlessNotConstant(() => {
    build(constant, initializer, address);
    return true;
  });
  const pointers = memory.pointersIn(address, sizeBytes);
  const dangles = pointers.some((pointer) => memory.segmentOf(pointer, 0) === memory.stack);
  memory.release(stackBytes);
  if (!isBuilt || dangles) {
    memory.fill(address, sizeBytes, undefined);
    objectConstants.set(variable, undefined);
  } else if (pointers.length === 0) {
    const bytes = new Bytes(roundUpToWords(sizeBytes));
    bytes.copyFrom(segment.bytes, address - segment.base, 0, sizeBytes);
    objectConstants.set(variable, bytes);
  }
}

export function addressOfString({ memory, statics }: Interpreter, bytes: readonly number[]): Value {
  if (!statics.objects.has(bytes)) {
    const { constants } = memory;
    const offset = constants.allocate(bytes.length + 1) - constants.base;
    constants.bytes.data.set(bytes, offset);
    constants.bytes.known.fill(0xff, offset, offset + bytes.length);
    statics.objects.set(bytes, constants.base + offset);
  }
  return statics.objects.get(bytes);
}

export function addressOfFunction({ statics }: Interpreter, target: Callable): number {
  const index = statics.functions.indexOf(target);
  return FIRST_FUNCTION_ADDRESS + (index >= 0 ? index : statics.functions.push(target) - 1);
}

export function functionAt({ statics }: Interpreter, address: Value): Callable | undefined {
  if (typeof address !== 'number' || address < FIRST_FUNCTION_ADDRESS) return undefined;
  return statics.functions.at(address - FIRST_FUNCTION_ADDRESS);
}

/** A constant expression may read only its own objects and other constants. */
export function checkReadable(run: Interpreter, address: Value, sizeBytes: number): void {
  if (run.world || isOwnObject(run, address)) return;
  const { constants } = run.memory;
  if (typeof address !== 'number' || run.memory.segmentOf(address, sizeBytes) !== constants) throw NOT_CONSTANT;
  const offset = address - constants.base;
  for (let index = 0; index < sizeBytes; index++) if (constants.bytes.known[offset + index] !== 0) return;
  throw NOT_CONSTANT;
}

/** Returns the address to store to. A constant expression may change only its own objects. */
export function prepareWrite(run: Interpreter, address: Value, sizeBytes: number): Value {
  if (!run.world) {
    if (!isOwnObject(run, address)) throw NOT_CONSTANT;
  } else if (typeof address === 'number' && run.memory.segmentOf(address, 1) === run.memory.constants) {
    // A `mutable` member. All paths share the constants, so none may know it from now on.
    run.memory.forget(address, sizeBytes);
    return 0;
  }
  return address;
}

function isOwnObject({ memory, building }: Interpreter, address: Value): boolean {
  if (typeof address !== 'number') return false;
  if (building && address >= building.start && address < building.end) return true;
  return memory.segmentOf(address, 0) === memory.stack;
}
