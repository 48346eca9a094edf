import type { Expr } from '../model/ir';
import type { Variable } from '../model/program';
import { alignOf, type Type } from '../model/types';
import type { Span } from '../source';
import type { Routine } from './scope';

const absent = (): undefined => undefined;

export class VariableSymbol implements Variable {
  readonly kind = 'variable';
  qualifiedName: string;
  storage: Variable['storage'] = 'local';
  linkName: string | undefined = undefined;
  isImmutable = false;
  isConstexpr = false;
  initializedAt: Variable['initializedAt'] = 'declaration';
  requestedAlignBytes = 1;
  /** The function whose frame holds it. */
  routine: Routine | undefined = undefined;
  /** Its value as a literal; null when it is known not to be a constant. */
  literal: Expr | null | undefined = undefined;
  initializer: () => Expr | undefined = absent;
  finalizer: () => Expr | undefined = absent;

  constructor(
    readonly name: string,
    public type: Type,
    readonly span: Span,
  ) {
    this.qualifiedName = name;
  }

  get alignBytes(): number {
    return Math.max(this.requestedAlignBytes, alignOf(this.type));
  }
}
