/** Expressions that are wanted for their value, as a condition, or for their effects alone. */
import type { Expr } from '../model/ir';
import { alignOf, scalarFormat, sizeOf } from '../model/types';
import { binary, convert, integerLiteral, isFloat, toOffset, unary } from './arithmetic';
import { build, initialize } from './builders';
import { call, destroyEach, indirectCall, launch } from './calls';
import { isRepeatable, NOTHING, numberLiteral, offsetBy, orZero, sequence, type Code } from './code';
import { runDueCleanups, type Frame } from './frame';
import { formatOf, read } from './memory-access';
import { address, load, locate, locateOnce, updateAfter } from './places';
import { directPlace, isCompound, type CompoundExpr, type ExprOf } from './walk';

const STRICT_OPERATORS: Partial<Record<string, string>> = { '==': '===', '!=': '!==' };

export function value(frame: Frame, expr: Expr): Code {
  switch (expr.kind) {
    case 'integer':
      return integerLiteral(expr.value, formatOf(expr.type));
    case 'real':
      return numberLiteral(expr.value);
    case 'uninitialized':
      return '0';
    case 'functionAddress':
      return offsetBy('G', frame.tables.functionOffset(expr.target));
    case 'addressOf':
      return address(frame, expr.place);
    case 'load':
      return load(frame, expr.place);
    case 'current':
      return frame.currentValue;
    case 'update':
      return updateAfter(frame, expr);
    case 'convert': {
      if (expr.type.kind === 'void') return orZero(effect(frame, expr.operand));
      const format = formatOf(expr.type);
      if (format === 'bool') return `(${condition(frame, expr.operand)}?1:0)`;
      const narrowing = frame.tables.narrowing.watched.get(expr);
      if (narrowing === undefined) return convert(frame, expr.operand, value(frame, expr.operand), format);
      const setup: Code[] = [];
      const wide = frame.hold(value(frame, expr.operand), setup);
      return sequence([...setup, `noteNarrowing(${narrowing},${wide},${convert(frame, expr.operand, wide, format)})`]);
    }
    case 'unary':
      if (expr.operator === '!') return `(${condition(frame, expr.operand)}?0:1)`;
      return unary(frame, expr.operator, formatOf(expr.type), value(frame, expr.operand));
    case 'binary': {
      const left = value(frame, expr.left);
      const right = frame.precomputed.get(expr.right) ?? value(frame, expr.right);
      const product = frame.tables.narrowing.watched.get(expr);
      if (product === undefined) return binary(frame, expr, left, right);
      return `${formatOf(expr.type) === 'u32' ? 'unsignedProduct' : 'signedProduct'}(${product},${left},${right})`;
    }
    case 'compare':
    case 'logical':
      return `(${condition(frame, expr)}?1:0)`;
    case 'pointerAdd':
      return pointerAdd(frame, expr);
    case 'pointerDifference':
      return `(Math.trunc((${value(frame, expr.left)}-${value(frame, expr.right)})/${expr.strideBytes || 1})+0)`;
    case 'call':
      return orZero(call(frame, expr));
    case 'indirectCall':
      return indirectCall(frame, expr);
    case 'launch':
      return launch(frame, expr);
    case 'throw':
    case 'rethrow':
      return throwing(frame, expr);
    case 'initialize':
    case 'destroyEach':
      return orZero(effect(frame, expr));
    case 'copy':
    case 'aggregate': {
      const location = frame.allocate(expr.type);
      return sequence([build(frame, location, expr), read(frame, location, expr.type)]);
    }
    default:
      if (!isCompound(expr)) throw new Error(`A '${expr.kind}' expression is used as a value.`);
      return compound(frame, expr, (inner) => value(frame, inner));
  }
}

/** Code that is truthy when the scalar is not zero. */
export function condition(frame: Frame, expr: Expr): Code {
  if (expr.kind === 'compare') {
    return `(${value(frame, expr.left)}${STRICT_OPERATORS[expr.operator] ?? expr.operator}${value(frame, expr.right)})`;
  }
  if (expr.kind === 'logical') return `(${condition(frame, expr.left)}${expr.operator}${condition(frame, expr.right)})`;
  if (expr.kind === 'unary' && expr.operator === '!') return `(!${condition(frame, expr.operand)})`;
  const format = formatOf(expr.type);
  if (expr.kind === 'convert' && format === 'bool') return condition(frame, expr.operand);
  // NaN is true in C++ and false in JavaScript.
  return isFloat(format) ? `(${value(frame, expr)}!==0)` : value(frame, expr);
}

export function effect(frame: Frame, original: Expr): Code {
  const expr = directPlace(original);
  if (isCompound(expr)) return compound(frame, expr, (inner) => effect(frame, inner));
  const setup: Code[] = [];
  if (expr.category !== 'prvalue' || expr.kind === 'update') {
    locate(frame, expr, setup);
    return sequence(setup);
  }
  if (expr.kind === 'initialize') {
    const target = locateOnce(frame, expr.target, setup);
    return sequence([...setup, initialize(frame, target, expr.value)]);
  }
  if (expr.kind === 'destroyEach') return destroyEach(frame, expr);
  if (expr.type.kind !== 'void' && !scalarFormat(expr.type)) return build(frame, frame.allocate(expr.type), expr);
  const code = value(frame, expr);
  return isRepeatable(code) ? NOTHING : code;
}

/** `emitResult` emits the operands that give the result, in whichever way the result is wanted. */
export function compound(frame: Frame, expr: CompoundExpr, emitResult: (operand: Expr) => Code): Code {
  switch (expr.kind) {
    case 'conditional':
      return `(${condition(frame, expr.condition)}?${orZero(emitResult(expr.whenTrue))}:${orZero(emitResult(expr.whenFalse))})`;
    case 'comma':
      return sequence([effect(frame, expr.left), emitResult(expr.right)]);
    case 'let':
      return sequence([initialize(frame, frame.locationOfLocal(expr.variable), expr.value), emitResult(expr.body)]);
    case 'fullExpression': {
      const outer = frame.temporaries;
      frame.temporaries = [];
      const setup: Code[] = [];
      const result = frame.snapshot(orZero(emitResult(expr.body)), setup);
      const cleanups = runDueCleanups(frame.temporaries);
      frame.temporaries = outer;
      return sequence([...setup, ...cleanups, result]);
    }
  }
}

export function throwing(frame: Frame, expr: ExprOf<'throw' | 'rethrow'>): Code {
  frame.callCount++;
  const site = frame.faultSite(expr.span);
  if (expr.kind === 'rethrow') return `rethrow(${site})`;
  const { tables } = frame;
  const { type } = expr.value;
  const setup: Code[] = [];
  const base = frame.snapshot(`allocateException(${sizeOf(type)},${alignOf(type)})`, setup);
  setup.push(initialize(frame, { kind: 'memory', base, offsetBytes: 0 }, expr.value));
  const info = tables.throws.indexOf({ type, catchableAs: expr.catchableAs });
  const destructor = expr.destructor ? tables.nameOf(tables.linker.targetOf(expr.destructor)) : 'undefined';
  return sequence([...setup, `raise(${base},${info},${destructor},${site})`]);
}

function pointerAdd(frame: Frame, expr: ExprOf<'pointerAdd'>): Code {
  const pointer = value(frame, expr.pointer);
  let { index } = expr;
  // Widening to 64 bits does not change where an index points.
  while (index.kind === 'convert' && sizeOf(index.type) === 8 && index.operand.type.kind === 'integer') {
    index = index.operand;
  }
  const count = toOffset(frame, index, value(frame, index));
  const strideBytes = Math.abs(expr.strideBytes);
  return `(${pointer}${expr.strideBytes < 0 ? '-' : '+'}${count}${strideBytes === 1 ? '' : `*${strideBytes}`})`;
}
