/**
 * Scalar operators and conversions. A 64-bit integer is a number while it is a safe integer, and a bigint beyond. The
 * test for the usual case is written out at each use, so that V8 learns about each use separately and drops the rest.
 */
import { canonicalInt64 } from '../../numbers/int64';
import type { BinaryOperator, Expr } from '../model/ir';
import type { ScalarFormat } from '../model/types';
import { numberLiteral, sequence, type Code } from './code';
import type { Frame } from './frame';
import { formatOf } from './memory-access';
import type { ExprOf } from './walk';

type Bounds = readonly [lowest: number, highest: number];

const MAX_SAFE = Number.MAX_SAFE_INTEGER;
const NARROW_BOUNDS: Partial<Record<ScalarFormat, Bounds>> = {
  bool: [0, 1],
  i8: [-0x80, 0x7f],
  u8: [0, 0xff],
  i16: [-0x8000, 0x7fff],
  u16: [0, 0xffff],
  i32: [-0x80000000, 0x7fffffff],
  u32: [0, 0xffffffff],
};
const WRAPS: Partial<Record<ScalarFormat, string>> = {
  i8: '<<24>>24',
  u8: '&255',
  i16: '<<16>>16',
  u16: '&65535',
  i32: '|0',
  u32: '>>>0',
};
const ROUNDINGS: Partial<Record<ScalarFormat, string>> = {
  f16: 'roundToHalf',
  bf16: 'roundToBfloat16',
  f32: 'Math.fround',
  f64: '',
};
const WIDE_OPERATIONS: Readonly<Record<BinaryOperator, string>> = {
  '+': 'add64',
  '-': 'subtract64',
  '*': 'multiply64',
  '/': 'divide64',
  '%': 'remainder64',
  '&': 'and64',
  '|': 'or64',
  '^': 'xor64',
  '<<': 'shiftLeft64',
  '>>': 'shiftRight64',
};

export function isFloat(format: ScalarFormat): boolean {
  return format in ROUNDINGS;
}

export function integerLiteral(value: bigint, format: ScalarFormat): Code {
  return numberLiteral(format === 'pointer' ? Number(BigInt.asIntN(64, value)) : canonicalInt64(value));
}

export function convert(frame: Frame, operand: Expr, code: Code, to: ScalarFormat): Code {
  const from = formatOf(operand.type);
  if (from === to) return code;
  const rounding = ROUNDINGS[to];
  if (rounding !== undefined) {
    const isExact = to === 'f32' && (from === 'f16' || from === 'bf16');
    if (isExact) return code;
    if (isFloat(from) || boundsOf(operand)) return `${rounding}(${code})`;
    return to === 'f64' ? `Number(${code})` : `${rounding}(toRoundableDouble(${code}))`;
  }
  const wrap = WRAPS[to];
  if (isFloat(from)) return wrap ? `(${code}${wrap})` : `truncateTo64(${code},${to !== 'u64'})`;
  const bounds = boundsOf(operand);
  if (bounds && fits(bounds, to)) return code;
  if (wrap) return `(${from === 'pointer' ? code : lowBits(frame, operand, code)}${wrap})`;
  if (to === 'pointer') return toOffset(frame, operand, code);
  if (from === 'pointer') return `${to === 'u64' ? 'wrapUint64' : 'wrapInt64'}(${code})`;
  return withHeld(frame, code, (x) =>
    to === 'u64' ? `(${x}<0?wrapUint64(${x}):${x})` : `(typeof ${x}==='number'?${x}:wrapInt64(${x}))`,
  );
}

/** Any integer as a signed number, for address arithmetic. */
export function toOffset(frame: Frame, operand: Expr, code: Code): Code {
  return boundsOf(operand) ? code : withHeld(frame, code, (x) => `(typeof ${x}==='number'?${x}:toOffset(${x}))`);
}

export function unary(frame: Frame, operator: '-' | '~', format: ScalarFormat, code: Code): Code {
  if (isFloat(format)) return `(-${code})`;
  const wrap = WRAPS[format];
  if (wrap) return `(${operator}${code}${wrap})`;
  const minuend = operator === '-' ? 0 : -1;
  if (format === 'u64') return `subtract64(${minuend},${code},false)`;
  return withHeld(frame, code, (x) =>
    operator === '-' ? `(typeof ${x}==='number'?0-${x}:subtract64(0,${x},true))` : `subtract64(-1,${x},true)`,
  );
}

export function binary(frame: Frame, expr: ExprOf<'binary'>, left: Code, rightAsGiven: Code): Code {
  const { operator } = expr;
  const format = formatOf(expr.type);
  const rounding = ROUNDINGS[format];
  if (rounding !== undefined) return `${rounding}(${left}${operator}${rightAsGiven})`;
  let right = rightAsGiven;
  if (operator === '<<' || operator === '>>') right = lowBits(frame, expr.right, right);
  if ((operator === '/' || operator === '%') && !constantOf(expr.right)) {
    right = `(${right}||divideByZero(${frame.faultSite(expr.span)}))`;
  }
  const wrap = WRAPS[format];
  if (!wrap) return wideBinary(frame, expr, left, right);
  if (operator === '*') return `(Math.imul(${left},${right})${wrap})`;
  return `((${left}${operator === '>>' && format === 'u32' ? '>>>' : operator}${right})${wrap})`;
}

function wideBinary(frame: Frame, expr: ExprOf<'binary'>, left: Code, right: Code): Code {
  const { operator } = expr;
  const isSigned = formatOf(expr.type) !== 'u64';
  const constant = constantOf(expr.right);
  if (operator === '&' && isSmallMask(constant)) return `(${lowBits(frame, expr.left, left)}&${right})`;
  const setup: Code[] = [];
  const x = frame.hold(left, setup);
  const y = frame.hold(right, setup);
  const general = `${WIDE_OPERATIONS[operator]}(${x},${y},${isSigned})`;
  const isShift = operator === '<<' || operator === '>>';
  const tests = [
    ...(boundsOf(expr.left) ? [] : [`typeof ${x}==='number'`]),
    ...(boundsOf(expr.right) || isShift ? [] : [`typeof ${y}==='number'`]),
  ];
  const shiftFactor = constant !== undefined && constant >= 0 && constant < 53 ? 2 ** constant : undefined;
  // Adding 0 turns -0 into 0.
  let usual: Code;
  if (operator === '+' || operator === '-') usual = `(${x}${operator}${y})`;
  else if (operator === '*') usual = `(${x}*${y}+0)`;
  else if (operator === '%') usual = `(${x}%${y}+0)`;
  else if (operator === '/') usual = `(Math.trunc(${x}/${y})+0)`;
  else if (operator === '<<' && shiftFactor) usual = `(${x}*${shiftFactor})`;
  else if (operator === '>>' && shiftFactor) usual = `Math.floor(${x}/${shiftFactor})`;
  else return sequence([...setup, general]);
  if (!boundsOf(expr) && operator !== '%' && operator !== '/' && operator !== '>>') {
    const result = frame.newScratch();
    const computed = `(${result}=${usual})`;
    if (isSigned) tests.push(`${computed}<=${MAX_SAFE}`, `${result}>=${-MAX_SAFE}`);
    else tests.push(operator === '-' ? `${computed}>=0` : `${computed}<=${MAX_SAFE}`);
    usual = result;
  }
  return sequence([...setup, tests.length > 0 ? `(${tests.join('&&')}?${usual}:${general})` : usual]);
}

/** A number whose low 32 bits are those of the integer. */
function lowBits(frame: Frame, operand: Expr, code: Code): Code {
  return boundsOf(operand) ? code : withHeld(frame, code, (x) => `(typeof ${x}==='number'?${x}:lowWord(${x}))`);
}

function withHeld(frame: Frame, code: Code, use: (held: Code) => Code): Code {
  const setup: Code[] = [];
  const held = frame.hold(code, setup);
  return sequence([...setup, use(held)]);
}

function isSmallMask(constant: number | undefined): constant is number {
  return constant !== undefined && constant >= 0 && constant <= 0x7fffffff;
}

function constantOf(expr: Expr): number | undefined {
  const bounds = boundsOf(expr);
  return bounds && bounds[0] === bounds[1] ? bounds[0] : undefined;
}

function fits([lowest, highest]: Bounds, format: ScalarFormat): boolean {
  const [min, max] = NARROW_BOUNDS[format] ?? [format === 'u64' ? 0 : -MAX_SAFE, MAX_SAFE];
  return lowest >= min && highest <= max;
}

/** Limits on an integer expression, when they prove that it is a number. */
function boundsOf(expr: Expr): Bounds | undefined {
  const format = formatOf(expr.type);
  const bounds = unwrappedBounds(expr, format);
  return bounds && fits(bounds, format) ? bounds : NARROW_BOUNDS[format];
}

function unwrappedBounds(expr: Expr, format: ScalarFormat): Bounds | undefined {
  if (expr.kind === 'integer') return [Number(expr.value), Number(expr.value)];
  if (isFloat(format) || format === 'bool') return undefined;
  if (expr.kind === 'convert') return boundsOf(expr.operand);
  if (expr.kind !== 'binary' || format in NARROW_BOUNDS) return undefined;
  const right = boundsOf(expr.right);
  if (!right) return undefined;
  if (expr.operator === '&' && right[0] === right[1] && isSmallMask(right[0])) return [0, right[0]];
  const left = boundsOf(expr.left);
  if (!left) return undefined;
  if (expr.operator === '+') return [left[0] + right[0], left[1] + right[1]];
  if (expr.operator === '-') return [left[0] - right[1], left[1] - right[0]];
  if (expr.operator !== '*') return undefined;
  const corners = left.flatMap((x) => right.map((y) => x * y));
  return [Math.min(...corners), Math.max(...corners)];
}
