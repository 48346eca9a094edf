/** Declarators, folded into the type that they build on: `(*name)[4]`, `name(int) const`. */
import { message } from '../../message';
import type { Attribute, FunctionTypeNode, Name, Parameter, TypeNode } from './ast';
import { parseAttributes, skipAttributes, startsAttribute } from './attributes';
import { parseAssignment, parseInitializerClause } from './expressions';
import { isValue, type Scope, VARIABLE } from './name-table';
import { parseName, previewName, startsName } from './names';
import type { Parser } from './parser';
import { parseSpecifiers, parseTypeSpecifiers, requireType, startsSpecifiersByKeyword } from './specifiers';

export interface Declarator {
  readonly name: Name | undefined;
  readonly type: TypeNode;
  readonly isPack: boolean;
  /** For the initializer or body: it includes the class or namespace that qualifies the name. */
  readonly scope: Scope;
}

/** In a `namespace` or `block`, `(` after the name may open an initializer. A `type` has no name; a `parameter` may. */
export type DeclaratorPlace = 'namespace' | 'class' | 'block' | 'parameter' | 'type';

export function parseTypeId(parser: Parser): TypeNode {
  const from = parser.index;
  return parseDeclarator(parser, parseTypeSpecifiers(parser), from, 'type', []).type;
}

// declarator: pointer-operator* ('...'? name? | '(' declarator ')') suffix*
export function parseDeclarator(
  parser: Parser,
  base: TypeNode,
  from: number,
  place: DeclaratorPlace,
  attributes: Attribute[],
): Declarator {
  const pointer = parsePointerOperators(parser, base, from, attributes);
  if (parser.at('(') && startsInnerDeclarator(parser, place)) {
    // The suffixes after the parentheses apply first, so they are read first.
    const innerIndex = parser.index + 1;
    parser.skipBrackets();
    const outerType = parseSuffixes(parser, pointer, from, place, attributes);
    const endIndex = parser.index;
    parser.seek(innerIndex);
    parser.descend();
    const declarator = parseDeclarator(parser, outerType, from, place, attributes);
    parser.ascend();
    parser.expect(')');
    parser.seek(endIndex);
    return declarator;
  }
  const outerScope = parser.scope;
  const isPack = place === 'parameter' && parser.accept('...');
  let name: Name | undefined;
  if (place === 'parameter' ? parser.atKind('identifier') : place !== 'type') {
    const resolved = parseName(parser, 'type');
    name = resolved.name;
    parser.enterQualifier(resolved.qualifier);
    parseAttributes(parser, attributes);
  }
  const { scope } = parser;
  const type = parseSuffixes(parser, name?.parts.at(-1)?.conversionType ?? pointer, from, place, attributes);
  parser.scope = outerScope;
  return { name, type, isPack, scope };
}

// pointer-operator: ('*' | name '::' '*' | '&' | '&&') qualifier*
export function parsePointerOperators(parser: Parser, base: TypeNode, from: number, attributes: Attribute[]): TypeNode {
  for (let inner = base; ;) {
    if (parser.accept('*')) {
      inner = parser.node(from, { kind: 'pointer', inner });
    } else if (parser.at('&') || parser.at('&&')) {
      inner = parser.node(from, { kind: 'reference', inner, isRvalue: parser.next().text === '&&' });
    } else if (startsMemberPointer(parser, parser.index)) {
      const owner = parseName(parser, 'type').name;
      parser.expect('::');
      parser.expect('*');
      inner = parser.node(from, { kind: 'memberPointer', inner, owner });
    } else {
      return inner;
    }
    for (;;) {
      if (parser.accept('const')) inner = parser.node(from, { kind: 'const', inner });
      else if (startsAttribute(parser)) parseAttributes(parser, attributes);
      else if (!parser.accept('volatile') && !parser.accept('__restrict')) break;
    }
  }
}

function startsMemberPointer({ tokens }: Parser, start: number): boolean {
  for (let index = start; tokens[index].kind === 'identifier'; index++) {
    index++;
    for (let depth = 0; depth > 0 || tokens[index].text === '<'; index++) {
      const { text } = tokens[index];
      if (text === '<') depth++;
      else if (text === '>') depth--;
      else if (text === '' || text === ';' || text === '{') return false;
    }
    if (tokens[index].text !== '::') return false;
    if (tokens[index + 1].text === '*') return true;
  }
  return false;
}

function startsInnerDeclarator(parser: Parser, place: DeclaratorPlace): boolean {
  const first = parser.peek(1);
  if (
    /^(\*|&&?)$/.test(first.text) ||
    startsMemberPointer(parser, Math.min(parser.index + 1, parser.tokens.length - 1))
  ) {
    return true;
  }
  return place !== 'type' && place !== 'parameter';
}

// suffix: '[' expression? ']' | function-suffix
function parseSuffixes(
  parser: Parser,
  base: TypeNode,
  from: number,
  place: DeclaratorPlace,
  attributes: Attribute[],
): TypeNode {
  if (parser.at('(')) {
    if (place !== 'block' && place !== 'namespace') return parseFunctionSuffix(parser, base, from, attributes);
    if (!mayStartParameters(parser, place)) return base;
    const isDefinition = parser.tokens[parser.indexAfterBrackets(parser.index)].text === '{' && place === 'namespace';
    if (isDefinition) return parseFunctionSuffix(parser, base, from, attributes);
    return (
      parser.attempt(() => parseFunctionSuffix(parser, base, from, attributes)) ?? rejectAsInitializer(parser, base)
    );
  }
  if (!parser.at('[') || startsAttribute(parser)) return base;
  parser.next();
  const length = parser.at(']') ? undefined : parseAssignment(parser);
  parser.expect(']');
  parser.descend();
  const inner = parseSuffixes(parser, base, from, place, attributes);
  parser.ascend();
  return parser.node(from, { kind: 'array', inner, length });
}

/** The parentheses are not parameters, so they hold an initializer. If they cannot, the first mistake is the better one. */
function rejectAsInitializer(parser: Parser, base: TypeNode): TypeNode {
  const { failure } = parser;
  const following = parser.tokens[parser.indexAfterBrackets(parser.index)].text;
  const isVoid = base.kind === 'builtin' && base.name === 'void';
  if (isVoid || (following !== ';' && following !== ',')) parser.failWith(failure);
  return base;
}

function mayStartParameters(parser: Parser, place: DeclaratorPlace): boolean {
  const open = parser.index;
  parser.next();
  let mayStart = parser.at(')') || parser.at('...') || startsSpecifiersByKeyword(parser) || startsAttribute(parser);
  if (!mayStart && startsName(parser)) {
    const { entity, endIndex } = previewName(parser);
    const isUnknownType = !isValue(entity) && place === 'namespace';
    mayStart = entity.kind === 'type' || isUnknownType || parser.tokens[endIndex].kind === 'identifier';
  }
  parser.seek(open);
  return mayStart;
}

// function-suffix: '(' parameters ')' qualifier* ('noexcept' | 'throw')? ('->' type)?
export function parseFunctionSuffix(
  parser: Parser,
  returns: TypeNode,
  from: number,
  attributes: Attribute[],
): FunctionTypeNode {
  const outerScope = parser.enterScope();
  const parameters: Parameter[] = [];
  let isVariadic = false;
  parser.descend();
  parser.expect('(');
  if (parser.at('void') && parser.peek(1).text === ')') parser.next();
  if (!parser.at(')')) {
    do {
      if (!parser.at('...')) parameters.push(parseParameter(parser));
      isVariadic = parser.accept('...');
    } while (!isVariadic && parser.accept(','));
  }
  if (!parser.accept(')')) parser.failExpecting(message`',' or ')'`);
  const type = parseFunctionQualifiers(parser, { returns, parameters, isVariadic }, from, attributes);
  parser.ascend();
  parser.scope = outerScope;
  return type;
}

export function parseFunctionQualifiers(
  parser: Parser,
  { returns, parameters, isVariadic }: Pick<FunctionTypeNode, 'returns' | 'parameters' | 'isVariadic'>,
  from: number,
  attributes: Attribute[],
): FunctionTypeNode {
  let isConst = false;
  let refQualifier: '&' | '&&' | undefined;
  for (;;) {
    const { text } = parser.token;
    if (text === 'const') isConst = parser.accept(text);
    else if (text === '&' || text === '&&') refQualifier = parser.next().text === '&' ? '&' : '&&';
    else if (text === 'mutable')
      attributes.push(parser.node(parser.index, { name: parser.next().text, arguments: [] }));
    else if (text === 'volatile' || text === 'constexpr' || text === '__restrict') parser.next();
    else if (startsAttribute(parser)) parseAttributes(parser, attributes);
    else if (!parser.accept('noexcept') && !parser.accept('throw')) break;
    else if (parser.at('(')) parser.skipBrackets();
  }
  const result = parser.accept('->') ? parseTypeId(parser) : returns;
  return parser.node(from, { kind: 'function', returns: result, parameters, isVariadic, isConst, refQualifier });
}

// parameter: specifiers declarator ('=' initializer-clause)?
export function parseParameter(parser: Parser, closer?: '>'): Parameter {
  const from = parser.index;
  const specifiers = parseSpecifiers(parser, undefined);
  const base = requireType(parser, specifiers);
  if (specifiers.isValueName && !parser.atKind('identifier')) parser.fail(message`Expected a type here.`, base);
  const { attributes } = specifiers;
  const { name: written, type, isPack } = parseDeclarator(parser, base, from, 'parameter', attributes);
  skipAttributes(parser);
  const name = written?.parts[0];
  const defaultValue = parser.accept('=') ? parseInitializerClause(parser, closer) : undefined;
  if (name) parser.scope.members.declare(name.text, VARIABLE);
  return parser.node(from, { name, type, isPack, defaultValue, attributes });
}

export function declareParameters(parser: Parser, parameters: readonly Parameter[]): void {
  for (const { name } of parameters) if (name) parser.declare(name.text, VARIABLE);
}
