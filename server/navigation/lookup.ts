/** Finds what names and written types denote. Where a template parameter leaves that open, the answer is undefined. */
import type * as ast from '../../emulator/compiler/syntax/ast';
import type { CodeSymbol, Scope } from './symbols';

/** As much of a type as it takes to find members. References and `const` are dropped, and an array is a pointer. */
export type Shape =
  | NamedShape
  | { readonly kind: 'pointer'; readonly target: Shape | undefined }
  | { readonly kind: 'builtin'; readonly name: string };

/** A class, an enum, a namespace, or a template parameter that nothing binds. */
export interface NamedShape {
  readonly kind: 'named';
  readonly symbol: CodeSymbol;
  readonly bindings: Bindings;
}

/** What template parameters stand for. */
export type Bindings = ReadonlyMap<CodeSymbol, Shape | undefined>;

export interface Found {
  readonly symbols: readonly CodeSymbol[];
  /** Those of the class in which the symbols were found. */
  readonly bindings: Bindings;
}

export const NO_BINDINGS: Bindings = new Map();
export const NOTHING: Found = { symbols: [], bindings: NO_BINDINGS };

const MAX_DEPTH = 24;
const MAX_STEPS = 2000;
let depth = 0;
let steps = 0;

/** Broken or recursive code may define a type by itself, so each question gets a budget. */
export function bounded<Result>(find: () => Result, fallback: Result): Result {
  if (depth === 0) steps = 0;
  if (depth >= MAX_DEPTH || ++steps > MAX_STEPS) return fallback;
  depth++;
  try {
    return find();
  } finally {
    depth--;
  }
}

export function namedShape(symbol: CodeSymbol, bindings = NO_BINDINGS): NamedShape {
  return { kind: 'named', symbol, bindings };
}

export function lookup(text: string, from: Scope, wantsType = false): Found {
  for (let scope: Scope | undefined = from; scope; scope = scope.parent) {
    const found =
      scope.owner?.kind === 'class'
        ? memberOf(namedShape(scope.owner), text)
        : { symbols: declaredIn(scope, text), bindings: NO_BINDINGS };
    const symbols = wantsType ? found.symbols.filter(canQualify) : found.symbols;
    if (symbols.length > 0) return { symbols, bindings: found.bindings };
  }
  return NOTHING;
}

function canQualify(symbol: CodeSymbol): boolean {
  return symbol.isType || symbol.kind === 'namespace';
}

function declaredIn(scope: Scope, text: string): readonly CodeSymbol[] {
  if (scope.usings.length === 0) return scope.names.get(text) ?? [];
  return withUsings(scope).flatMap(({ names }) => names.get(text) ?? []);
}

export function withUsings(scope: Scope): Scope[] {
  const scopes = new Set([scope]);
  for (const { usings } of scopes) for (const other of usings) scopes.add(other);
  return [...scopes];
}

export function memberOf(shape: Shape | undefined, text: string): Found {
  if (shape?.kind !== 'named') return NOTHING;
  const members = shape.symbol.members();
  const symbols = members ? declaredIn(members, text) : [];
  if (symbols.length > 0) return { symbols, bindings: shape.bindings };
  return bounded(() => {
    const others = [...basesOf(shape), ...shape.symbol.specializations.map((other) => namedShape(other))];
    for (const other of others) {
      const found = memberOf(other, text);
      if (found.symbols.length > 0) return found;
    }
    return NOTHING;
  }, NOTHING);
}

export function basesOf({ symbol, bindings }: NamedShape): NamedShape[] {
  const { node } = symbol.details;
  if (node?.kind !== 'class') return [];
  const shapes = node.bases.map(({ type }) => shapeOfType(type, symbol.inner, bindings));
  return shapes.filter((shape) => shape?.kind === 'named');
}

/** The class and all its bases, nearest first. */
export function withBases(shape: NamedShape): NamedShape[] {
  const shapes = new Map([[shape.symbol, shape]]);
  for (const derived of shapes.values()) {
    for (const base of basesOf(derived)) if (!shapes.has(base.symbol)) shapes.set(base.symbol, base);
  }
  return [...shapes.values()];
}

export interface NameRequest {
  readonly wantsType?: boolean;
  readonly bindings?: Bindings;
  /** Hears what each part of the name denotes. */
  readonly onPart?: (part: ast.NamePart, found: Found) => void;
}

export function resolveName(name: ast.Name, scope: Scope, request: NameRequest = {}): Found {
  const { wantsType = false, bindings = NO_BINDINGS, onPart } = request;
  let found = NOTHING;
  for (const [index, part] of name.parts.entries()) {
    if (index === 0) {
      found = lookup(part.text, name.isGlobal ? scope.global : scope, wantsType || name.parts.length > 1);
      if (bindings.size > 0) found = { ...found, bindings: new Map([...bindings, ...found.bindings]) };
    } else {
      found = memberOf(shapeOfFound(found, name.parts[index - 1], scope, bindings), part.text);
    }
    onPart?.(part, found);
  }
  return found;
}

/** The type or namespace that `part` was found to denote. Its template arguments are read in `scope`. */
export function shapeOfFound(found: Found, part: ast.NamePart, scope: Scope, outer: Bindings): Shape | undefined {
  const symbol = found.symbols.findLast(canQualify);
  if (!symbol) return undefined;
  if (symbol.kind === 'typeParameter' && found.bindings.has(symbol)) return found.bindings.get(symbol);
  const bindings = bindArguments(symbol, found.bindings, part, scope, outer);
  const { type } = symbol.details;
  return symbol.kind === 'alias' && type ? shapeOfType(type, symbol.inner, bindings) : namedShape(symbol, bindings);
}

export function bindArguments(
  symbol: CodeSymbol,
  known: Bindings,
  { templateArguments }: ast.NamePart,
  scope: Scope,
  outer: Bindings,
): Bindings {
  if (!templateArguments) return known;
  const bindings = new Map(known);
  for (const [index, parameter] of symbol.templateParameters.entries()) {
    const argument = templateArguments.at(index);
    if (argument && parameter.kind === 'typeParameter') bindings.set(parameter, shapeOfType(argument, scope, outer));
  }
  return bindings;
}

export function shapeOfType(node: ast.TypeOrExpression, scope: Scope, bindings = NO_BINDINGS): Shape | undefined {
  switch (node.kind) {
    case 'builtin':
      return { kind: 'builtin', name: node.name };
    case 'const':
    case 'reference':
      return shapeOfType(node.inner, scope, bindings);
    case 'pointer':
    case 'array':
      return { kind: 'pointer', target: shapeOfType(node.inner, scope, bindings) };
    case 'named':
    case 'name': {
      const { name } = node;
      const find = (): Shape | undefined => {
        const found = resolveName(name, scope, { wantsType: true, bindings });
        return shapeOfFound(found, name.parts[name.parts.length - 1], scope, bindings);
      };
      return bounded(find, undefined);
    }
    case 'defined': {
      const symbol = scope.definedTypes.get(node.declaration);
      return symbol && namedShape(symbol, bindings);
    }
    default:
      return undefined;
  }
}
