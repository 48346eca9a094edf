/** Follows a known integer that did not fit its type, through copies, from where it wrapped. */
import type { Int64 } from '../../numbers/int64';
import type { Expr } from '../model/ir';
import { sizeOf } from '../model/types';
import { isUserCode, type Span } from '../source';
import type { Value } from './arithmetic';
import { onlyReads, placeOf } from './expressions';
import type { Interpreter } from './interpreter';

export interface Cut {
  /** A conversion or a product. */
  readonly origin: Expr;
  readonly wide: Int64;
  readonly narrow: number;
}

/** These are not kept for each path, so a cut counts only while the value at hand equals its result. */
export class Cuts {
  private readonly byOrigin = new Map<Expr, Cut>();
  private readonly byAddress = new Map<Value, Cut>();

  constructor(private readonly run: Interpreter) {}

  get isEmpty(): boolean {
    return this.byOrigin.size === 0 && this.byAddress.size === 0;
  }

  noteResult(origin: Expr, wide: Int64, narrow: Value): void {
    if (typeof narrow === 'number' && isTooLarge(wide, narrow) && isUserCode(origin.span)) {
      this.byOrigin.set(origin, { origin, wide, narrow });
    } else if (this.byOrigin.size > 0) this.byOrigin.delete(origin);
  }

  /** `value` is what `source` has just given. */
  noteStore(address: Value, source: Expr, value: Value): void {
    if (!this.isEmpty) this.keep(address, this.of(source, value));
  }

  keep(address: Value, cut: Cut | undefined): void {
    if (cut && address !== undefined) this.byAddress.set(address, cut);
    else if (this.byAddress.size > 0) this.byAddress.delete(address);
  }

  at(address: Value, value: Value): Cut | undefined {
    const cut = this.byAddress.get(address);
    return cut?.narrow === value ? cut : undefined;
  }

  /** `value` is what `source` has just given. */
  of(source: Expr, value: Value): Cut | undefined {
    if (typeof value !== 'number' || source.type.kind !== 'integer') return undefined;
    const cut = this.byOrigin.get(source);
    if (cut?.narrow === value) return cut;
    if (source.kind === 'convert') return this.of(source.operand, value);
    if (source.kind === 'fullExpression') return this.of(source.body, value);
    if (source.kind !== 'load') return undefined;
    const isTraceable = this.byAddress.size > 0 && onlyReads(source.place);
    return isTraceable ? this.at(placeOf(this.run, source.place), value) : undefined;
  }
}

/** A negative value, even one in an unsigned type, may be meant to wrap. */
export function isTooLarge(wide: Int64, narrow: number): boolean {
  return typeof wide === 'number' && wide > 0 && wide !== narrow && !isWrappedNegative(wide);
}

export function isWrappedNegative(value: number): boolean {
  return value >= 2 ** 32 - 2 ** 16 && value < 2 ** 32;
}

export function isNarrowing(expr: Expr): boolean {
  if (expr.kind !== 'convert' || expr.type.kind !== 'integer' || expr.operand.type.kind !== 'integer') return false;
  return isUserCode(expr.span) && expr.type.name !== 'bool' && sizeOf(expr.type) < sizeOf(expr.operand.type);
}

/** Where the value was too large. A constant carries its conversion to each use, but not its operand. */
export function spanOfCut(origin: Expr): Span {
  return origin.kind === 'convert' ? origin.operand.span : origin.span;
}
