/** Literals, names, casts, parentheses and lambdas. */
import { message } from '../../message';
import { characterTypeOf, readCharacter, readNumber, readString } from '../preprocess/literals';
import { operatorAt, operatorTokenCount } from '../preprocess/token';
import type { Attribute, Capture, CastStyle, Expression, Lambda, TypeNode, TypeOrExpression } from './ast';
import { parseAttributes } from './attributes';
import { declareParameters, parseFunctionQualifiers, parseFunctionSuffix, parseTypeId } from './declarators';
import {
  attemptTypeOperand,
  isFoldOperator,
  parseExpression,
  parseInitializer,
  parseUnary,
  requireDirectInitializer,
} from './expressions';
import { VARIABLE } from './name-table';
import { parseExpandable, parseName } from './names';
import type { Parser } from './parser';
import { builtinType, isBuiltinTypeWord, parseDecltype } from './specifiers';
import { parseBlock } from './statements';
import { parseTemplateParameters } from './templates';

const CAST_STYLES: ReadonlyMap<string, CastStyle> = new Map([
  ['static_cast', 'static'],
  ['reinterpret_cast', 'reinterpret'],
  ['const_cast', 'const'],
  ['dynamic_cast', 'dynamic'],
]);

const TRAIT_NAME = /^__(is_\w+|has_\w+|builtin_(offsetof|bit_cast|va_arg))$/;

export function parsePrimary(parser: Parser): Expression {
  const from = parser.index;
  const { kind, text } = parser.token;
  switch (kind) {
    case 'identifier':
      return text.startsWith('__') && startsTrait(parser) ? parseTrait(parser) : parseNameOrConstruction(parser);
    case 'number': {
      const literal = readNumber(text) ?? parser.fail(message`'${text}' is not a valid number.`);
      if (literal.kind === 'integer' && literal.value >> 64n) parser.fail(message`${text} does not fit in 64 bits.`);
      parser.next();
      return parser.node(from, literal);
    }
    case 'character':
      return parser.node(from, { kind: 'character', ...readCharacter(parser.next().text) });
    case 'string':
      return parseStrings(parser);
    case 'keyword':
      return parseKeywordPrimary(parser);
    default:
      if (text === '(') return parseParenthesized(parser);
      if (text === '[') return parseLambda(parser);
      return text === '::' ? parseNameOrConstruction(parser) : parser.failExpecting(message`an expression`);
  }
}

function parseKeywordPrimary(parser: Parser): Expression {
  const from = parser.index;
  const { text } = parser.token;
  if (text === 'operator') return parseNameOrConstruction(parser);
  if (parser.accept('true') || parser.accept('false'))
    return parser.node(from, { kind: 'boolean', value: text === 'true' });
  if (parser.accept('nullptr')) return parser.node(from, { kind: 'nullptr' });
  if (parser.accept('this')) return parser.node(from, { kind: 'this' });
  if (parser.accept('typeid')) {
    return parser.node(from, { kind: 'typeid', operand: attemptTypeOperand(parser) ?? parseEnclosed(parser) });
  }
  const style = CAST_STYLES.get(text);
  if (style) {
    parser.next();
    parser.expect('<');
    const type = parseTypeId(parser);
    parser.expect('>');
    return parser.node(from, { kind: 'cast', style, type, operand: parseEnclosed(parser) });
  }
  let type: TypeNode;
  if (isBuiltinTypeWord(text) && /^[({]$/.test(parser.peek(1).text)) {
    type = builtinType(parser, [parser.next().text], from);
  } else if (parser.accept('typename')) {
    type = parser.node(from, { kind: 'named', name: parseName(parser, 'type').name });
  } else if (text === 'decltype' || text === '__typeof__') {
    type = parseDecltype(parser);
    if (type.kind === 'named' && !parser.at('{')) return parser.node(from, { kind: 'name', name: type.name });
  } else {
    parser.failExpecting(message`an expression`);
  }
  return parser.node(from, { kind: 'construct', type, initializer: requireDirectInitializer(parser) });
}

function parseEnclosed(parser: Parser): Expression {
  parser.expect('(');
  const operand = parseExpression(parser);
  parser.expect(')');
  return operand;
}

/** `T(x)` is left as a call: the checker knows better than the parser whether `T` is a type. */
function parseNameOrConstruction(parser: Parser): Expression {
  const from = parser.index;
  const { name, entity } = parseName(parser, 'expression');
  const { start, end } = name;
  if (!parser.at('{') || entity.kind === 'variable') return { kind: 'name', name, start, end };
  const type: TypeNode = { kind: 'named', name, start, end };
  return parser.node(from, { kind: 'construct', type, initializer: requireDirectInitializer(parser) });
}

function startsTrait(parser: Parser): boolean {
  const { text } = parser.token;
  return parser.peek(1).text === '(' && TRAIT_NAME.test(text) && parser.isUndeclared(text);
}

function parseTrait(parser: Parser): Expression {
  const from = parser.index;
  const name = parser.next().text;
  const operands: TypeOrExpression[] = [];
  parser.expect('(');
  do {
    const isMember = name === '__builtin_offsetof' && operands.length > 0;
    operands.push(isMember ? parseUnary(parser) : parseExpandable(parser, ')'));
  } while (parser.accept(','));
  parser.expect(')');
  return parser.node(from, { kind: 'trait', name, operands });
}

export function parseStrings(parser: Parser): Expression & { readonly kind: 'string' } {
  const from = parser.index;
  const literals: string[] = [];
  while (parser.atKind('string')) literals.push(parser.next().text);
  if (literals.length === 0) parser.failExpecting(message`a string`);
  const type = literals.map(characterTypeOf).find((candidate) => candidate !== 'char') ?? 'char';
  const suffix = literals.map((literal) => literal.slice(literal.lastIndexOf('"') + 1)).find(Boolean) ?? '';
  const units = literals.flatMap((literal) => readString(literal, type));
  return parser.node(from, { kind: 'string', units, type, suffix });
}

// parenthesized: '(' (expression | block | (operand operator)? '...' (operator operand)?) ')'
function parseParenthesized(parser: Parser): Expression {
  const from = parser.index;
  parser.next();
  if (parser.at('{')) {
    const body = parseBlock(parser);
    parser.expect(')');
    return parser.node(from, { kind: 'statementExpression', body });
  }
  const left = parser.at('...') ? undefined : parseExpression(parser);
  if (left && parser.accept(')')) return parser.node(from, { kind: 'parenthesized', operand: left });
  let operator = left ? parseFoldOperator(parser) : '';
  parser.expect('...');
  let right: Expression | undefined;
  if (!left || !parser.at(')')) {
    operator = parseFoldOperator(parser);
    right = parseUnary(parser);
  }
  parser.expect(')');
  return parser.node(from, { kind: 'fold', operator, left, right });
}

function parseFoldOperator(parser: Parser): string {
  const operator = operatorAt(parser.tokens, parser.index);
  if (!isFoldOperator(operator)) parser.failExpecting("')'");
  parser.seek(parser.index + operatorTokenCount(operator));
  return operator;
}

// lambda: '[' captures ']' template-parameters? function-suffix? block
function parseLambda(parser: Parser): Lambda {
  const from = parser.index;
  const captures: Capture[] = [];
  let defaultCapture: '=' | '&' | undefined;
  parser.next();
  while (!parser.at(']')) {
    const { text } = parser.token;
    if ((text === '=' || text === '&') && /^[,\]]$/.test(parser.peek(1).text)) {
      defaultCapture = text;
      parser.next();
    } else {
      captures.push(parseCapture(parser));
    }
    if (!parser.accept(',')) break;
  }
  parser.expect(']');
  const outerScope = parser.enterScope();
  for (const { name, value } of captures) if (value) parser.declare(name, VARIABLE);
  const templateParameters = parser.at('<') ? parseTemplateParameters(parser) : undefined;
  const returns: TypeNode = parser.node(from, { kind: 'auto', isDecltype: false });
  const attributes: Attribute[] = [];
  parseAttributes(parser, attributes);
  const written = parser.at('(')
    ? parseFunctionSuffix(parser, returns, from, attributes)
    : parseFunctionQualifiers(parser, { returns, parameters: [], isVariadic: false }, from, attributes);
  const type = { ...written, isConst: !attributes.some((attribute) => attribute.name === 'mutable') };
  declareParameters(parser, type.parameters);
  const body = parseBlock(parser);
  parser.scope = outerScope;
  return parser.node(from, { kind: 'lambda', defaultCapture, captures, type, templateParameters, body });
}

// capture: '*'? 'this' | '&'? identifier '...'? initializer?
function parseCapture(parser: Parser): Capture {
  const from = parser.index;
  const isCopyOfThis = parser.accept('*');
  if (isCopyOfThis || parser.at('this')) {
    parser.expect('this');
    return parser.node(from, { name: 'this', isByReference: !isCopyOfThis });
  }
  const isByReference = parser.accept('&');
  const name = parser.expectIdentifier().text;
  parser.accept('...');
  const initializer = parseInitializer(parser);
  const value =
    initializer?.style === 'equals'
      ? initializer.value
      : (initializer?.style === 'braces' ? initializer.value.elements : initializer?.arguments)?.at(0);
  return parser.node(from, { name, isByReference, value });
}
