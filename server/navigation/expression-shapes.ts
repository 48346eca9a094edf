/** The types of expressions, as far as the syntax shows them; where it does not, the checker may have found out. */
import type { Type } from '../../emulator/compiler/model/types';
import type * as ast from '../../emulator/compiler/syntax/ast';
import type { CheckedFacts } from './checked-facts';
import {
  bindArguments,
  type Bindings,
  bounded,
  type Found,
  lookup,
  memberOf,
  namedShape,
  NO_BINDINGS,
  NOTHING,
  resolveName,
  type Shape,
  shapeOfFound,
  shapeOfType,
  withBases,
} from './lookup';
import { type CodeSymbol, lastPartOf, type Scope } from './symbols';

type Call = Extract<ast.Expression, { kind: 'call' | 'launch' }>;
type Member = Extract<ast.Expression, { kind: 'member' }>;

export class ExpressionShapes {
  private readonly known = new WeakMap<ast.Expression, Shape>();

  constructor(private readonly facts?: CheckedFacts) {}

  of(expression: ast.Expression, scope: Scope): Shape | undefined {
    let shape = this.known.get(expression) ?? bounded(() => this.written(expression, scope), undefined);
    if (isOpen(shape)) shape = shapeOfChecked(this.facts?.typeAt(expression), scope.global) ?? shape;
    if (shape) this.known.set(expression, shape);
    return shape;
  }

  /** What a name or a member access denotes. */
  denoted(expression: ast.Expression, scope: Scope): Found {
    if (expression.kind === 'name') return resolveName(expression.name, scope);
    if (expression.kind !== 'member') return NOTHING;
    if (expression.name.parts.length > 1) return resolveName(expression.name, scope);
    return memberOf(this.receiverOf(expression, scope), lastPartOf(expression.name).text);
  }

  receiverOf({ base, isArrow }: Pick<Member, 'base' | 'isArrow'>, scope: Scope): Shape | undefined {
    const shape = this.of(base, scope);
    if (!isArrow) return shape;
    const pointer = shape?.kind === 'named' ? this.resultOfOperator(shape, '->') : shape;
    return pointer?.kind === 'pointer' ? pointer.target : undefined;
  }

  /** The overloads that a call may mean: one, unless neither the checker nor the arguments tell them apart. */
  calleesOf(call: Call, scope: Scope): Found {
    let found = this.denoted(call.callee, scope);
    if (found.symbols.length === 0 && call.callee.kind === 'name') found = this.findByArguments(call, scope);
    if (found.symbols.length < 2) return found;
    const functions = found.symbols.filter(({ functionType }) => functionType);
    if (functions.length === 0) return found;
    const chosen = this.facts?.calleesAt(call) ?? [];
    const checked = functions.filter(({ sites }) => sites.some(({ name }) => chosen.includes(name.start)));
    const symbols = this.bestOverloads(checked.length > 0 ? checked : functions, call.arguments, scope);
    return { symbols, bindings: found.bindings };
  }

  bestOverloads(
    overloads: readonly CodeSymbol[],
    given: readonly ast.Expression[],
    scope: Scope,
  ): readonly CodeSymbol[] {
    const fitting = overloads.filter((overload) => takes(overload, given.length));
    if (fitting.length < 2) return fitting.length > 0 ? fitting : overloads;
    const shapes = given.map((argument) => this.of(argument, scope));
    const scores = fitting.map((overload) => scoreOf(overload, shapes));
    return fitting.filter((_, index) => scores[index] === Math.max(...scores));
  }

  ofSymbol(symbol: CodeSymbol, bindings: Bindings): Shape | undefined {
    const { type, value, range } = symbol.details;
    if (symbol.kind === 'enumerator') return symbol.scope.owner && namedShape(symbol.scope.owner);
    if (!type || symbol.isType) return undefined;
    const core = coreOf(type);
    if (core.kind === 'decltype') return this.of(core.operand, symbol.inner);
    if (core.kind !== 'auto') return shapeOfType(type, symbol.inner, bindings);
    if (range) return this.elementOf(this.of(range, symbol.scope));
    return symbol.kind === 'variable' && value ? this.of(value as ast.Expression, symbol.scope) : undefined;
  }

  private written(expression: ast.Expression, scope: Scope): Shape | undefined {
    switch (expression.kind) {
      case 'integer':
        return { kind: 'builtin', name: 'int' };
      case 'real':
        return { kind: 'builtin', name: expression.suffix === 'f' ? 'float' : 'double' };
      case 'boolean':
        return { kind: 'builtin', name: 'bool' };
      case 'string':
        return { kind: 'pointer', target: { kind: 'builtin', name: expression.type } };
      case 'this':
        return { kind: 'pointer', target: scope.enclosingClass && namedShape(scope.enclosingClass) };
      case 'name':
      case 'member': {
        const { symbols, bindings } = this.denoted(expression, scope);
        const symbol = symbols.findLast(({ isType }) => !isType);
        return symbol && this.ofSymbol(symbol, bindings);
      }
      case 'parenthesized':
      case 'postfix':
        return this.of(expression.operand, scope);
      case 'unary': {
        const operand = this.of(expression.operand, scope);
        if (expression.operator === '&') return { kind: 'pointer', target: operand };
        if (expression.operator !== '*') return operand;
        return operand?.kind === 'pointer' ? operand.target : this.resultOfOperator(operand, '*');
      }
      case 'binary':
        return this.of(expression.operator === ',' ? expression.right : expression.left, scope);
      case 'conditional':
        return this.of(expression.whenTrue, scope) ?? this.of(expression.whenFalse, scope);
      case 'subscript':
        return this.elementOf(this.of(expression.base, scope));
      case 'cast':
      case 'construct':
        return shapeOfType(expression.type, scope);
      case 'new':
        return { kind: 'pointer', target: shapeOfType(expression.type, scope) };
      case 'call':
        return this.resultOf(expression, scope);
      default:
        return undefined;
    }
  }

  private resultOf(call: Call, scope: Scope): Shape | undefined {
    const { callee } = call;
    const found = this.calleesOf(call, scope);
    const part = callee.kind === 'name' || callee.kind === 'member' ? lastPartOf(callee.name) : undefined;
    if (part && found.symbols.some(({ isType }) => isType)) return shapeOfFound(found, part, scope, NO_BINDINGS);
    const overloads = found.symbols.filter(({ functionType }) => functionType);
    if (!part || overloads.length === 0) return this.resultOfOperator(this.of(callee, scope), '()');
    // While a call is being written its arguments are not known, and the overload with a result is the likely one.
    const results = overloads.map((overload) =>
      resultOfFunction(overload, bindArguments(overload, found.bindings, part, scope, NO_BINDINGS)),
    );
    return results.find((result) => result?.kind !== 'builtin') ?? results[0];
  }

  private elementOf(shape: Shape | undefined): Shape | undefined {
    return shape?.kind === 'pointer' ? shape.target : this.resultOfOperator(shape, '[]');
  }

  private resultOfOperator(shape: Shape | undefined, operator: string): Shape | undefined {
    const { symbols, bindings } = memberOf(shape, `operator${operator}`);
    return symbols.length > 0 ? resultOfFunction(symbols[0], bindings) : undefined;
  }

  /** Argument-dependent lookup, by which `DataCopy(local, ...)` needs no `AscendC::`. */
  private findByArguments(call: Call, scope: Scope): Found {
    const name = call.callee.kind === 'name' ? call.callee.name : undefined;
    if (name?.parts.length !== 1) return NOTHING;
    for (const argument of call.arguments) {
      const shape = this.of(argument, scope);
      const found = shape?.kind === 'named' ? lookup(name.parts[0].text, shape.symbol.scope) : NOTHING;
      if (found.symbols.length > 0) return found;
    }
    return NOTHING;
  }
}

export function takes({ functionType }: CodeSymbol, argumentCount: number): boolean {
  if (!functionType) return false;
  const { parameters, isVariadic } = functionType;
  const requiredCount = parameters.filter(({ defaultValue, isPack }) => !defaultValue && !isPack).length;
  const isOpenEnded = isVariadic || parameters.some(({ isPack }) => isPack);
  return argumentCount >= requiredCount && (isOpenEnded || argumentCount <= parameters.length);
}

/** Higher for an overload whose parameters are more like the arguments. */
export function scoreOf(overload: CodeSymbol, given: readonly (Shape | undefined)[]): number {
  let score = 0;
  for (const [index, { type, isPack }] of overload.functionType?.parameters.entries() ?? []) {
    if (isPack) score -= 0.5;
    else if (index < given.length) score += likeness(given[index], shapeOfType(type, overload.inner));
  }
  return score;
}

function likeness(given: Shape | undefined, wanted: Shape | undefined): number {
  if (!given || !wanted || isOpen(given) || isOpen(wanted)) return 0;
  if (given.kind === 'named' && wanted.kind === 'named') {
    return withBases(given).some(({ symbol }) => symbol === wanted.symbol) ? 2 : -2;
  }
  if (given.kind === 'builtin' && wanted.kind === 'builtin') return given.name === wanted.name ? 2 : 1;
  return given.kind === wanted.kind ? 2 : -1;
}

function resultOfFunction(symbol: CodeSymbol, bindings: Bindings): Shape | undefined {
  const returns = symbol.functionType?.returns;
  return returns && shapeOfType(returns, symbol.inner, bindings);
}

function isOpen(shape: Shape | undefined): boolean {
  if (shape?.kind === 'pointer') return isOpen(shape.target);
  return !shape || (shape.kind === 'named' && shape.symbol.kind === 'typeParameter');
}

/** The type without `const`, references and pointers. */
export function coreOf(type: ast.TypeNode): ast.TypeNode {
  return type.kind === 'const' || type.kind === 'reference' || type.kind === 'pointer' ? coreOf(type.inner) : type;
}

function shapeOfChecked(type: Type | undefined, global: Scope): Shape | undefined {
  switch (type?.kind) {
    case 'reference':
      return shapeOfChecked(type.target, global);
    case 'pointer':
      return { kind: 'pointer', target: shapeOfChecked(type.target, global) };
    case 'array':
      return { kind: 'pointer', target: shapeOfChecked(type.element, global) };
    case 'integer':
    case 'float':
      return { kind: 'builtin', name: type.name };
    case 'class':
    case 'enum': {
      const parts = type.info.qualifiedName.replace(/<.*>/, '').split('::');
      const name = { start: 0, end: 0, isGlobal: true, parts: parts.map((text) => ({ text, start: 0, end: 0 })) };
      return shapeOfType({ kind: 'named', name, start: 0, end: 0 }, global);
    }
    default:
      return undefined;
  }
}
