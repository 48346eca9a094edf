/** Prvalues that are built at a destination, whose address can be used any number of times. */
import type { Expr } from '../model/ir';
import { scalarFormat, sizeOf } from '../model/types';
import { toOffset } from './arithmetic';
import { call, indirectCall } from './calls';
import { asStatement, NOTHING, sequence, type Code } from './code';
import { compound, effect, throwing, value } from './expressions';
import type { Address, Frame, Location } from './frame';
import { addressCode, clearBytes, copyBytes, within, write } from './memory-access';
import { inMemory, sourceAddress } from './places';
import { isCompound, type ExprOf } from './walk';

/** Gives an object of any type its first value. */
export function initialize(frame: Frame, location: Location, expr: Expr): Code {
  if (expr.kind === 'uninitialized') return NOTHING;
  if (scalarFormat(expr.type)) return write(frame, location, expr.type, value(frame, expr));
  return build(frame, inMemory(location), expr);
}

export function build(frame: Frame, destination: Address, expr: Expr): Code {
  switch (expr.kind) {
    case 'uninitialized':
      return NOTHING;
    case 'copy': {
      const setup: Code[] = [];
      const sizeBytes = sizeOf(expr.type);
      const source = sourceAddress(frame, expr.source, sizeBytes, setup);
      return sequence([...setup, copyBytes(frame, addressCode(destination), source, sizeBytes)]);
    }
    case 'construct':
    case 'call':
      return call(frame, expr, addressCode(destination));
    case 'indirectCall':
      return indirectCall(frame, expr, addressCode(destination));
    case 'aggregate':
      return buildAggregate(frame, destination, expr);
    case 'repeat':
      return buildRepeated(frame, destination, expr);
    case 'throw':
    case 'rethrow':
      return throwing(frame, expr);
    default:
      if (!isCompound(expr)) throw new Error(`A '${expr.kind}' expression is used to build an object.`);
      return compound(frame, expr, (inner) => build(frame, destination, inner));
  }
}

function buildAggregate(frame: Frame, destination: Address, expr: ExprOf<'aggregate'>): Code {
  const { self } = expr;
  return sequence([
    self ? write(frame, frame.locationOfLocal(self), self.type, addressCode(destination)) : NOTHING,
    expr.clears ? clearBytes(frame, destination, sizeOf(expr.type)) : NOTHING,
    ...expr.parts.map((part) =>
      initialize(frame, { ...within(destination, part.offsetBytes), bits: part.bits }, part.value),
    ),
  ]);
}

/** A loop cannot be part of an expression, so it goes into a nested function. */
function buildRepeated(frame: Frame, destination: Address, { count, element }: ExprOf<'repeat'>): Code {
  if (element.kind === 'uninitialized') return effect(frame, count);
  const strideBytes = sizeOf(element.type);
  const totalBytes = `${toOffset(frame, count, value(frame, count))}*${strideBytes}`;
  frame.callCount++;
  if (isAllZeros(element)) return `clearBytes(${addressCode(destination)},${totalBytes})`;
  const body = frame.nested(() => {
    const step = initialize(frame, { kind: 'memory', base: 'at', offsetBytes: 0 }, element);
    return `for(const end=at+size;at<end;at+=${strideBytes}){${asStatement(step)}}`;
  });
  const range = `${addressCode(destination)},${totalBytes}`;
  return frame.routine.blocks ? `(yield*function*(at,size){${body}}(${range}))` : `((at,size)=>{${body}})(${range})`;
}

function isAllZeros(expr: Expr): boolean {
  if (expr.kind === 'aggregate') return expr.clears && expr.parts.length === 0;
  return (expr.kind === 'integer' && expr.value === 0n) || (expr.kind === 'real' && Object.is(expr.value, 0));
}
