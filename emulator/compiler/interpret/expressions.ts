import type { Expr } from '../model/ir';
import { type BitRange, type ScalarFormat, scalarFormat, sizeOf, type Type } from '../model/types';
import { canonicalInt64 } from '../../numbers/int64';
import { isUserCode } from '../source';
import { binary, compare, convert, isFloatFormat, unary, type Value } from './arithmetic';
import { call, evaluateArguments } from './calls';
import { isNarrowing, isWrappedNegative } from './cuts';
import { type Completion, type Interpreter, PATH_ENDED } from './interpreter';
import { fork } from './paths';
import {
  addressOfFunction,
  addressOfString,
  addressOfVariable,
  allocateLocal,
  checkReadable,
  constantValueOf,
  functionAt,
  prepareWrite,
} from './variables';

type Of<Kind extends Expr['kind']> = Extract<Expr, { kind: Kind }>;

/** An array with more elements than this is not built element by element while analysing. */
const MAX_ANALYSED_ELEMENTS = 256;

/** The value of a scalar prvalue. */
export function valueOf(run: Interpreter, expr: Expr): Value {
  return evaluate(run, expr, undefined);
}

/** The address of a place. */
export const placeOf = valueOf;

export function discard(run: Interpreter, expr: Expr): void {
  if (expr.category === 'prvalue' && isObjectType(expr.type)) {
    evaluate(run, expr, run.memory.stack.allocate(sizeOf(expr.type)));
  } else evaluate(run, expr, undefined);
}

/** Builds or stores a prvalue at an address. */
export function build(run: Interpreter, expr: Expr, destination: Value, bits?: BitRange): void {
  if (expr.kind === 'uninitialized') return;
  const format = scalarFormat(expr.type);
  const value = evaluate(run, expr, destination);
  if (!format) return;
  run.cuts?.noteStore(destination, expr, value);
  store(run, destination, format, bits, value);
}

export function isObjectType(type: Type): boolean {
  return type.kind === 'class' || type.kind === 'array';
}

/** Yields a place's address or a scalar's value, or builds an object at `destination`. */
function evaluate(run: Interpreter, expr: Expr, destination: Value): Value {
  run.steps++;
  switch (expr.kind) {
    case 'load':
      return loadPlace(run, expr.place, formatOf(expr));
    case 'variable':
      return addressOfVariable(run, expr.variable);
    case 'integer':
      return canonicalInt64(expr.value);
    case 'field':
      return offset(placeOf(run, expr.base), expr.offsetBytes);
    case 'deref':
      return valueOf(run, expr.pointer);
    case 'addressOf':
      return placeOf(run, expr.place);
    case 'convert':
      return evaluateConversion(run, expr);
    case 'call':
      return evaluateCall(run, expr, destination);
    case 'binary': {
      const format = formatOf(expr);
      const left = valueOf(run, expr.left);
      const right = valueOf(run, expr.right);
      if (right === 0 && (expr.operator === '/' || expr.operator === '%') && !isFloatFormat(format)) {
        run.requireWorld().divideByZero(expr);
      }
      const result = binary(expr.operator, left, right, format);
      if (expr.operator === '*' && (format === 'i32' || format === 'u32') && result !== undefined) {
        const factors = [Number(left ?? 0), Number(right ?? 0)];
        run.cuts?.noteResult(expr, factors.some(isWrappedNegative) ? result : factors[0] * factors[1], result);
      }
      return result;
    }
    case 'compare':
      return compare(expr.operator, valueOf(run, expr.left), valueOf(run, expr.right));
    case 'unary':
      return unary(expr.operator, valueOf(run, expr.operand), formatOf(expr));
    case 'logical':
      return evaluateLogical(run, expr);
    case 'conditional':
      return evaluateConditional(run, expr, destination);
    case 'real':
      return expr.value;
    case 'string':
      return addressOfString(run, expr.bytes);
    case 'functionAddress':
      return addressOfFunction(run, expr.target);
    case 'current':
      return run.current;
    case 'pointerAdd':
      return evaluatePointerAdd(run, expr);
    case 'pointerDifference': {
      const differenceBytes = binary('-', valueOf(run, expr.left), valueOf(run, expr.right), 'i64');
      return binary('/', differenceBytes, expr.strideBytes, 'i64');
    }
    case 'temporary': {
      const address = allocateLocal(run, expr.variable);
      build(run, expr.value, address);
      if (expr.cleanup) run.frame.cleanups.push(expr.cleanup);
      return address;
    }
    case 'assign':
      return evaluateAssignment(run, expr);
    case 'update':
      return evaluateUpdate(run, expr);
    case 'comma':
      discard(run, expr.left);
      return evaluate(run, expr.right, destination);
    case 'let': {
      const value = valueOf(run, expr.value);
      store(run, allocateLocal(run, expr.variable), formatOf(expr.value), undefined, value);
      return evaluate(run, expr.body, destination);
    }
    case 'fullExpression': {
      const { cleanups } = run.frame;
      const firstCleanup = cleanups.length;
      const value = evaluate(run, expr.body, destination);
      for (const cleanup of cleanups.splice(firstCleanup).reverse()) discard(run, cleanup);
      return value;
    }
    case 'indirectCall': {
      const target = functionAt(run, valueOf(run, expr.pointer));
      return call(run, target, evaluateArguments(run, expr.arguments), expr.site, destination);
    }
    default:
      evaluateEffect(run, expr, destination);
      return undefined;
  }
}

function evaluateCall(run: Interpreter, expr: Of<'call'>, destination: Value): Value {
  const { target, site } = expr;
  const args = evaluateArguments(run, expr.arguments);
  const { cuts } = run;
  if (!cuts || cuts.isEmpty || !isUserCode(site.span)) return call(run, target, args, site, destination);
  const passed = expr.arguments.map((argument, index) => cuts.of(argument, args[index]));
  if (target.side === 'device' && !isUserCode(target.span)) {
    run.requireWorld().passCuts(target, args, passed, site);
  }
  return call(run, target, args, site, destination, passed);
}

function evaluateEffect(run: Interpreter, expr: Expr, destination: Value): void {
  const { memory } = run;
  switch (expr.kind) {
    case 'copy': {
      const source = placeOf(run, expr.source);
      const sizeBytes = sizeOf(expr.type);
      if (isEmptyClass(expr.type)) return;
      checkReadable(run, source, sizeBytes);
      return memory.copy(prepareWrite(run, destination, sizeBytes), source, sizeBytes);
    }
    case 'construct':
      call(run, expr.target, [destination, ...evaluateArguments(run, expr.arguments)], expr.site, undefined);
      return;
    case 'aggregate':
      if (expr.clears) memory.fill(prepareWrite(run, destination, sizeOf(expr.type)), sizeOf(expr.type), 0);
      if (expr.self) memory.write(allocateLocal(run, expr.self), 'pointer', destination);
      for (const part of expr.parts) build(run, part.value, offset(destination, part.offsetBytes), part.bits);
      return;
    case 'repeat': {
      const strideBytes = sizeOf(expr.element.type);
      const count = valueOf(run, expr.count);
      if (expr.element.kind === 'uninitialized') return;
      return forEachElement(run, destination, count, strideBytes, (element) => build(run, expr.element, element));
    }
    case 'initialize':
      return build(run, expr.value, placeOf(run, expr.target), bitsOf(expr.target));
    case 'destroyEach': {
      const site = { span: expr.span, arguments: [] };
      const [first, count] = [valueOf(run, expr.first), valueOf(run, expr.count)];
      return forEachElement(run, first, count, expr.strideBytes, (element) => {
        call(run, expr.destructor, [element], site, undefined);
      });
    }
    case 'launch': {
      const world = run.requireWorld();
      const blockCount = valueOf(run, expr.blockCount);
      discard(run, expr.stream);
      return world.launch(expr.target, blockCount, evaluateArguments(run, expr.arguments), expr.site);
    }
    case 'throw':
    case 'rethrow':
      run.requireWorld();
      throw PATH_ENDED;
    default:
  }
}

function forEachElement(
  run: Interpreter,
  first: Value,
  count: Value,
  strideBytes: number,
  visit: (element: Value) => void,
): void {
  if (typeof count !== 'number' || (run.world && count > MAX_ANALYSED_ELEMENTS)) {
    run.requireWorld();
    return run.memory.forget(first, typeof count === 'number' ? count * strideBytes : undefined);
  }
  for (let index = 0; index < count; index++) {
    run.checkStepLimit();
    visit(offset(first, index * strideBytes));
  }
}

function loadPlace(run: Interpreter, place: Expr, format: ScalarFormat): Value {
  if (place.kind !== 'variable' || !place.variable.isImmutable || format === 'pointer') {
    return load(run, placeOf(run, place), format, bitsOf(place));
  }
  const value = run.memory.read(run.frame.addresses.get(place.variable), format) ?? constantValueOf(place.variable);
  if (value === undefined) run.requireWorld();
  return value;
}

function load(run: Interpreter, address: Value, format: ScalarFormat, bits: BitRange | undefined): Value {
  checkReadable(run, address, 1);
  const value = bits ? run.memory.readBits(address, format, bits) : run.memory.read(address, format);
  if (value === undefined) run.requireWorld();
  return value;
}

function store(run: Interpreter, address: Value, format: ScalarFormat, bits: BitRange | undefined, value: Value): void {
  if (value === undefined) run.requireWorld();
  const target = prepareWrite(run, address, 1);
  if (bits) run.memory.writeBits(target, bits, value);
  else run.memory.write(target, format, value);
}

function evaluateAssignment(run: Interpreter, { target, value }: Of<'assign'>): Value {
  const format = scalarFormat(value.type);
  if (format) {
    const result = valueOf(run, value);
    const address = placeOf(run, target);
    run.cuts?.noteStore(address, value, result);
    store(run, address, format, bitsOf(target), result);
    return address;
  }
  // The new value may be made from the old one, so it is built aside.
  const sizeBytes = sizeOf(value.type);
  const aside = run.memory.stack.allocate(sizeBytes);
  evaluate(run, value, aside);
  const address = placeOf(run, target);
  if (!isEmptyClass(value.type)) run.memory.copy(prepareWrite(run, address, sizeBytes), aside, sizeBytes);
  return address;
}

function evaluateUpdate(run: Interpreter, expr: Of<'update'>): Value {
  const format = formatOf(expr.target);
  const bits = bitsOf(expr.target);
  const address = placeOf(run, expr.target);
  const old = load(run, address, format, bits);
  const outer = run.current;
  run.current = old;
  run.cuts?.keep(address, undefined);
  store(run, address, format, bits, valueOf(run, expr.value));
  run.current = outer;
  return expr.category === 'prvalue' ? old : address;
}

function evaluateConversion(run: Interpreter, expr: Of<'convert'>): Value {
  const to = scalarFormat(expr.type);
  if (!to) {
    discard(run, expr.operand);
    return undefined;
  }
  const from = formatOf(expr.operand);
  const value = valueOf(run, expr.operand);
  if (from === to) return value;
  if (from === 'pointer' && to !== 'bool' && typeof value === 'number' && run.memory.segmentOf(value, 0)) {
    // The addresses of objects are made up, so nothing may be concluded from their digits.
    run.requireWorld();
    run.memory.escape(value);
    return undefined;
  }
  const result = convert(value, from, to);
  if (run.cuts && value !== undefined && isNarrowing(expr)) run.cuts.noteResult(expr, value, result);
  return result;
}

function evaluatePointerAdd(run: Interpreter, expr: Of<'pointerAdd'>): Value {
  const pointer = valueOf(run, expr.pointer);
  const index = valueOf(run, expr.index);
  if (index !== undefined) return binary('+', pointer, binary('*', index, expr.strideBytes, 'i64'), 'pointer');
  let array = expr.pointer;
  while (array.kind === 'convert') array = array.operand;
  const arrayBytes = array.kind === 'addressOf' && array.place.type.kind === 'array' ? sizeOf(array.place.type) : 0;
  run.memory.escape(pointer, arrayBytes || undefined);
  return undefined;
}

function evaluateLogical(run: Interpreter, expr: Of<'logical'>): Value {
  const decisive = expr.operator === '&&' ? 0 : 1;
  const left = valueOf(run, expr.left);
  if (left !== undefined) return left === decisive ? left : valueOf(run, expr.right);
  return either(run, expr.right, undefined, undefined) === decisive ? decisive : undefined;
}

function evaluateConditional(run: Interpreter, expr: Of<'conditional'>, destination: Value): Value {
  const condition = valueOf(run, expr.condition);
  if (condition === undefined) return either(run, expr.whenTrue, expr.whenFalse, destination);
  return evaluate(run, condition === 0 ? expr.whenFalse : expr.whenTrue, destination);
}

/** One of two expressions is evaluated, and it is not known which. An absent one does nothing, and adds no value. */
function either(run: Interpreter, first: Expr, second: Expr | undefined, destination: Value): Value {
  run.requireWorld();
  const results: Value[] = [];
  const arm = (expr: Expr | undefined) => (): Completion => {
    const { cleanups } = run.frame;
    const firstCleanup = cleanups.length;
    if (expr) results.push(evaluate(run, expr, destination));
    // A temporary that only one path has made cannot be destroyed on the joined one.
    cleanups.length = firstCleanup;
    return 'normal';
  };
  if (onlyReads(first) && (!second || onlyReads(second))) {
    run.openBranches++;
    arm(first)();
    arm(second)();
    run.openBranches--;
  } else if (fork(run, arm(first), arm(second)) === 'ended') throw PATH_ENDED;
  return results.length === 2 ? run.mergeValues(results[0], results[1]) : results.at(0);
}

/** True for the plain expressions that need no path of their own. */
export function onlyReads(expr: Expr): boolean {
  switch (expr.kind) {
    case 'integer':
    case 'real':
    case 'variable':
      return true;
    case 'load':
      return onlyReads(expr.place);
    case 'field':
      return onlyReads(expr.base);
    case 'deref':
      return onlyReads(expr.pointer);
    case 'convert':
    case 'unary':
      return onlyReads(expr.operand);
    case 'binary':
    case 'compare':
    case 'logical':
      return onlyReads(expr.left) && onlyReads(expr.right);
    default:
      return false;
  }
}

function isEmptyClass(type: Type): boolean {
  const layout = type.kind === 'class' ? type.info.layout() : undefined;
  return layout?.sizeBytes === 1 && layout.fields.length === 0 && layout.bases.every((base) => isEmptyClass(base.type));
}

function offset(address: Value, offsetBytes: number): Value {
  return typeof address === 'number' ? address + offsetBytes : undefined;
}

function bitsOf(place: Expr): BitRange | undefined {
  if (place.kind === 'assign' || place.kind === 'update') return bitsOf(place.target);
  return place.kind === 'field' ? place.bits : undefined;
}

function formatOf(expr: Expr): ScalarFormat {
  return scalarFormat(expr.type) ?? 'pointer';
}
