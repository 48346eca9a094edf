/** What the checker found out about the user's code, by place. A template gives one answer for each instantiation. */
import { operandsOf, substatementsOf } from '../../emulator/compiler/emit/walk';
import type { Expr, Stmt } from '../../emulator/compiler/model/ir';
import type { Callable, CheckedUnit, Variable } from '../../emulator/compiler/model/program';
import type { Type } from '../../emulator/compiler/model/types';
import { isUserCode, type Position, type Span } from '../../emulator/compiler/source';

export class CheckedFacts {
  private readonly expressionsByEnd = new Map<Position, Expr[]>();
  private readonly variables = new Map<Position, Variable[]>();
  private readonly seen = new Set<Callable | Variable>();

  constructor(unit: CheckedUnit) {
    for (const reached of [...unit.functions, ...unit.kernels, ...unit.globals]) this.seen.add(reached);
    // The set grows while it is worked through.
    for (const reached of this.seen) {
      if (reached.kind === 'variable') this.readVariable(reached);
      else this.readFunction(reached);
    }
  }

  /** Before any conversion. */
  typeAt(span: Span): Type | undefined {
    const here = this.expressionsAt(span);
    return (here.find(({ kind }) => kind === 'variable' || kind === 'field' || kind === 'call') ?? here.at(0))?.type;
  }

  /** Where the names of the functions stand that a call was found to mean. */
  calleesAt(span: Span): Position[] {
    return this.expressionsAt(span).flatMap((expr) =>
      'site' in expr && 'target' in expr ? expr.target.span.start : [],
    );
  }

  /** Outermost first. */
  expressionsAt({ start, end }: Span): Expr[] {
    return (this.expressionsByEnd.get(end) ?? []).filter(({ span }) => span.start === start);
  }

  /** Those of a name, with any qualifier before it. */
  expressionsOfName({ start, end }: Span): Expr[] {
    const starts = (this.expressionsByEnd.get(end) ?? []).map(({ span }) => span.start);
    return this.expressionsAt({ start: Math.max(...starts.filter((other) => other <= start)), end });
  }

  variablesNamedAt(name: Span): readonly Variable[] {
    return this.variables.get(name.start) ?? [];
  }

  private readFunction(callable: Callable): void {
    const definition = isUserCode(callable.span) ? callable.definition() : undefined;
    if (!definition) return;
    for (const parameter of definition.parameters) this.seen.add(parameter);
    this.readStatement(definition.body);
  }

  private readVariable(variable: Variable): void {
    if (!isUserCode(variable.span)) return;
    if (variable.name) append(this.variables, variable.span.start, variable);
    this.readExpression(variable.initializer());
  }

  private readStatement(statement: Stmt): void {
    if (statement.kind === 'declare') this.seen.add(statement.variable);
    if ('expression' in statement) this.readExpression(statement.expression);
    if ('condition' in statement) this.readExpression(statement.condition);
    if ('step' in statement) this.readExpression(statement.step);
    if ('value' in statement) this.readExpression(statement.value);
    for (const inner of substatementsOf(statement)) this.readStatement(inner);
  }

  private readExpression(expr: Expr | undefined): void {
    if (!expr) return;
    if (isUserCode(expr.span)) append(this.expressionsByEnd, expr.span.end, expr);
    if (expr.kind === 'variable') this.seen.add(expr.variable);
    else if ('site' in expr && 'target' in expr) this.seen.add(expr.target);
    for (const operand of operandsOf(expr)) this.readExpression(operand);
  }
}

function append<Key, Value>(map: Map<Key, Value[]>, key: Key, value: Value): void {
  const values = map.get(key);
  if (values) values.push(value);
  else map.set(key, [value]);
}
