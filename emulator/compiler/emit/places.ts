/** Expressions that yield a place. Each function adds to `setup` what must run before the place is used. */
import type { Expr } from '../model/ir';
import type { Variable } from '../model/program';
import { scalarFormat, sizeOf } from '../model/types';
import { build, initialize } from './builders';
import { invoke } from './calls';
import { isOwnStorage, NOTHING, sequence, type Code } from './code';
import { compound, effect, throwing, value } from './expressions';
import type { Frame, Location, MemoryLocation } from './frame';
import { addressCode, checkedAddress, copyBytes, read, write } from './memory-access';
import { directPlace, isCompound, someExpression, type ExprOf } from './walk';

export function address(frame: Frame, place: Expr): Code {
  const setup: Code[] = [];
  const location = locateInMemory(frame, place, setup);
  return sequence([...setup, addressCode(location)]);
}

export function load(frame: Frame, original: Expr): Code {
  const place = directPlace(original);
  if (isCompound(place)) return compound(frame, place, (inner) => load(frame, inner));
  if (place.kind === 'throw' || place.kind === 'rethrow') return throwing(frame, place);
  if (place.kind === 'variable' && place.variable.isImmutable) {
    const initializer = place.variable.initializer();
    if (initializer?.kind === 'integer' || initializer?.kind === 'real') return value(frame, initializer);
  }
  const setup: Code[] = [];
  const location = locate(frame, place, setup);
  return sequence([...setup, read(frame, location, place.type)]);
}

/** The address of an object that is about to be read whole. */
export function sourceAddress(frame: Frame, place: Expr, sizeBytes: number, setup: Code[]): Code {
  return checkedAddress(frame, locateInMemory(frame, place, setup), { sizeBytes, isWrite: false }, setup);
}

export function locate(frame: Frame, original: Expr, setup: Code[]): Location {
  const place = directPlace(original);
  switch (place.kind) {
    case 'variable':
      return locateVariable(frame, place.variable, setup);
    case 'string':
      return { kind: 'memory', base: 'G', offsetBytes: frame.tables.stringOffset(place.bytes) };
    case 'deref': {
      if (place.pointer.kind === 'addressOf') return locateInMemory(frame, place.pointer.place, setup);
      const location = pointedAt(frame, () => value(frame, place.pointer), setup);
      return frame.isUserCode && !isOwnStorage(location.base) ? { ...location, unchecked: place } : location;
    }
    case 'field': {
      const base = locateInMemory(frame, place.base, setup);
      return { ...base, offsetBytes: base.offsetBytes + place.offsetBytes, bits: place.bits };
    }
    case 'temporary':
      return createTemporary(frame, place, setup);
    case 'assign':
      return assign(frame, place, setup);
    case 'update':
      return update(frame, place, setup);
    case 'throw':
    case 'rethrow':
      return pointedAt(frame, () => throwing(frame, place), setup);
    default:
      if (!isCompound(place)) throw new Error(`A '${place.kind}' expression is used as a place.`);
      return pointedAt(frame, () => compound(frame, place, (inner) => address(frame, inner)), setup);
  }
}

/** Like `locate`, with a result that can be used any number of times. */
export function locateOnce(frame: Frame, place: Expr, setup: Code[]): Location {
  const location = locate(frame, place, setup);
  return location.kind === 'memory' ? { ...location, base: frame.hold(location.base, setup) } : location;
}

export function locateVariable(frame: Frame, variable: Variable, setup: Code[]): Location {
  if (variable.storage === 'local') return frame.locationOfLocal(variable);
  const object = frame.tables.linker.objectOf(variable);
  if (variable.storage === 'static') return { kind: 'memory', base: 'G', offsetBytes: object.offsetBytes };
  const { type, alignBytes, initializedAt } = object.variable;
  const existing = `threadAddress(${object.id})`;
  const finalizer = initializedAt === 'declaration' ? undefined : object.finalizer;
  const created = sequence([
    `allocateForThread(${object.id},${sizeOf(type) + 1},${alignBytes})`,
    object.initializer ? invoke(frame, object.initializer, []) : NOTHING,
    finalizer ? `atThreadExit(${frame.tables.nameOf(finalizer)})` : NOTHING,
    existing,
  ]);
  frame.callCount++;
  return { kind: 'memory', base: frame.snapshot(`(${existing}||${created})`, setup), offsetBytes: 0 };
}

/** Runs a postfix operator, and gives the old value. */
export function updateAfter(frame: Frame, expr: ExprOf<'update'>): Code {
  const setup: Code[] = [];
  const target = locateOnce(frame, expr.target, setup);
  const old = frame.snapshot(read(frame, target, expr.target.type), setup);
  return sequence([...setup, storeUpdated(frame, expr, target, old), old]);
}

export function inMemory(location: Location): MemoryLocation {
  if (location.kind === 'register') throw new Error('The address of a variable that is not in memory is needed.');
  return location;
}

function locateInMemory(frame: Frame, place: Expr, setup: Code[]): MemoryLocation {
  return inMemory(locate(frame, place, setup));
}

/** A call may grow the memory, so it must be over before the view `D` is fetched. */
function pointedAt(frame: Frame, emitPointer: () => Code, setup: Code[]): MemoryLocation {
  const { effectCount } = frame;
  const pointer = emitPointer();
  const base = frame.effectCount === effectCount ? pointer : frame.hold(pointer, setup);
  return { kind: 'memory', base, offsetBytes: 0 };
}

function createTemporary(frame: Frame, expr: ExprOf<'temporary'>, setup: Code[]): Location {
  const location = frame.locationOfLocal(expr.variable);
  setup.push(initialize(frame, location, expr.value));
  const code = expr.cleanup ? effect(frame, expr.cleanup) : NOTHING;
  if (code !== NOTHING) {
    const cleanup = frame.addCleanup(code);
    frame.temporaries.push(cleanup);
    setup.push(`(${cleanup.flag}=1)`);
  }
  return location;
}

function assign(frame: Frame, expr: ExprOf<'assign'>, setup: Code[]): Location {
  const { type } = expr.target;
  if (!scalarFormat(type)) return assignObject(frame, expr, setup);
  const { effectCount } = frame;
  let stored = value(frame, expr.value);
  const targetSetup: Code[] = [];
  const target = locateOnce(frame, expr.target, targetSetup);
  const isOrderVisible = frame.effectCount !== effectCount && (target.kind === 'memory' || targetSetup.length > 0);
  if (isOrderVisible) stored = frame.snapshot(stored, setup);
  setup.push(...targetSetup, write(frame, target, type, stored));
  return target;
}

/** The value may read the target, so it is built elsewhere first. */
function assignObject(frame: Frame, expr: ExprOf<'assign'>, setup: Code[]): Location {
  const sizeBytes = sizeOf(expr.value.type);
  let source: Code;
  if (expr.value.kind === 'copy') {
    source = frame.snapshot(sourceAddress(frame, expr.value.source, sizeBytes, setup), setup);
  } else {
    const built = frame.allocate(expr.value.type);
    setup.push(build(frame, built, expr.value));
    source = addressCode(built);
  }
  const target = inMemory(locateOnce(frame, expr.target, setup));
  const destination = checkedAddress(frame, target, { sizeBytes, isWrite: true }, setup);
  setup.push(copyBytes(frame, destination, source, sizeBytes));
  return target;
}

function update(frame: Frame, expr: ExprOf<'update'>, setup: Code[]): Location {
  // In `total += next()`, the call comes first and may change the target.
  let operation = expr.value;
  while (operation.kind === 'convert') operation = operation.operand;
  const isCall = (inner: Expr): boolean => inner.kind === 'call' || inner.kind === 'indirectCall';
  const early = operation.kind === 'binary' && someExpression(operation.right, isCall) ? operation.right : undefined;
  if (early) frame.precomputed.set(early, frame.snapshot(value(frame, early), setup));
  const target = locateOnce(frame, expr.target, setup);
  setup.push(storeUpdated(frame, expr, target, read(frame, target, expr.target.type)));
  if (early) frame.precomputed.delete(early);
  return target;
}

function storeUpdated(frame: Frame, expr: ExprOf<'update'>, target: Location, old: Code): Code {
  const outer = frame.currentValue;
  frame.currentValue = old;
  const updated = value(frame, expr.value);
  frame.currentValue = outer;
  return write(frame, target, expr.target.type, updated);
}
