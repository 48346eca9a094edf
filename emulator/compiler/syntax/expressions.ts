/** Operators, from the comma down to postfix. */
import { message } from '../../message';
import { LimitReached } from '../preprocess/expander';
import { BINARY_PRECEDENCE, operatorAt, operatorTokenCount, type Token } from '../preprocess/token';
import type { BracedList, Expression, Initializer, TypeNode } from './ast';
import { parsePointerOperators, parseTypeId } from './declarators';
import { mayStartType, parseName, previewName, startsName } from './names';
import type { Parser } from './parser';
import { parsePrimary } from './primaries';
import { parseTypeSpecifiers, startsTypeof } from './specifiers';

/** Later stages walk a chain such as `a + b + c` by recursion. */
const MAX_CHAIN_LENGTH = 1000;

/** What ends the enclosing list, and so is not an operator until brackets open. */
export type Closer = '>' | '>>>' | undefined;

const ASSIGNMENTS: ReadonlySet<string> = new Set('= += -= *= /= %= &= |= ^= <<= >>='.split(' '));
const OPERAND_PUNCTUATORS: ReadonlySet<string> = new Set('( + - ! ~ * & ++ -- ::'.split(' '));

export function startsOperand({ kind, text }: Token): boolean {
  return kind === 'punctuator' ? OPERAND_PUNCTUATORS.has(text) : kind !== 'end' && text !== 'const';
}

export function isFoldOperator(operator: string): boolean {
  return operator === ',' || BINARY_PRECEDENCE.has(operator) || ASSIGNMENTS.has(operator);
}

// expression: assignment (',' assignment)*
export function parseExpression(parser: Parser): Expression {
  const from = parser.index;
  let left = parseAssignment(parser);
  for (let length = 1; parser.at(',') && parser.peek(1).text !== '...'; length++) {
    limitChain(parser, length);
    parser.next();
    left = parser.node(from, { kind: 'binary', operator: ',', left, right: parseAssignment(parser) });
  }
  return left;
}

// assignment: 'throw' assignment? | binary ('?' expression ':' assignment | assignment-operator initializer-clause)?
export function parseAssignment(parser: Parser, closer?: Closer): Expression {
  const from = parser.index;
  parser.descend();
  let result: Expression;
  if (parser.accept('throw')) {
    const operand = startsOperand(parser.token) ? parseAssignment(parser, closer) : undefined;
    result = parser.node(from, { kind: 'throw', operand });
  } else {
    result = parseBinary(parser, 1, closer);
    const operator = operatorHere(parser, closer);
    if (parser.accept('?')) {
      const whenTrue = parser.at(':') ? undefined : parseExpression(parser);
      parser.expect(':');
      const whenFalse = parseAssignment(parser, closer);
      result = whenTrue
        ? parser.node(from, { kind: 'conditional', condition: result, whenTrue, whenFalse })
        : parser.node(from, { kind: 'trait', name: '?:', operands: [result, whenFalse] });
    } else if (ASSIGNMENTS.has(operator)) {
      parser.seek(parser.index + operatorTokenCount(operator));
      const right = parseInitializerClause(parser, closer);
      result = parser.node(from, { kind: 'binary', operator, left: result, right });
    }
  }
  parser.ascend();
  return result;
}

/** Empty where the token closes a list, or is the operator of a fold. */
function operatorHere(parser: Parser, closer: Closer): string {
  const operator = operatorAt(parser.tokens, parser.index);
  if (parser.at('>') && closer === '>') return '';
  if (closer === '>>>' && operator === '>>' && parser.peek(2).text === '>') return '';
  return parser.peek(operatorTokenCount(operator)).text === '...' ? '' : operator;
}

function parseBinary(parser: Parser, minPrecedence: number, closer: Closer): Expression {
  const from = parser.index;
  let left = parseUnary(parser);
  for (let length = 1; ; length++) {
    const operator = operatorHere(parser, closer);
    const precedence = BINARY_PRECEDENCE.get(operator) ?? 0;
    if (precedence < minPrecedence) return left;
    limitChain(parser, length);
    parser.seek(parser.index + operatorTokenCount(operator));
    left = parser.node(from, { kind: 'binary', operator, left, right: parseBinary(parser, precedence + 1, closer) });
  }
}

function limitChain(parser: Parser, length: number): void {
  if (length > MAX_CHAIN_LENGTH) {
    throw new LimitReached(parser.token, message`The expression chains more than ${MAX_CHAIN_LENGTH} operators.`);
  }
}

export function parseUnary(parser: Parser): Expression {
  const from = parser.index;
  const { kind, text } = parser.token;
  if (kind !== 'punctuator' && kind !== 'keyword') return parsePostfix(parser, parsePrimary(parser), from);
  switch (text) {
    case '+':
    case '-':
    case '!':
    case '~':
    case '*':
    case '&':
    case '++':
    case '--':
      parser.next();
      return parser.node(from, { kind: 'unary', operator: text, operand: parseOperand(parser) });
    case '__extension__':
      parser.next();
      return parseOperand(parser);
    case 'sizeof':
    case 'alignof':
    case 'noexcept':
      parser.next();
      if (text === 'sizeof' && parser.accept('...')) return parseSizeofPack(parser, from);
      return parser.node(from, { kind: text, operand: attemptTypeOperand(parser) ?? parseOperand(parser) });
    case '::':
      if (startsName(parser)) break;
      parser.next();
      return parseOperand(parser);
    case 'new':
      return parseNew(parser);
    case 'delete': {
      parser.next();
      const isArray = parser.accept('[');
      if (isArray) parser.expect(']');
      return parser.node(from, { kind: 'delete', isArray, operand: parseOperand(parser) });
    }
    case '(': {
      const type = attemptCastType(parser);
      if (!type) break;
      if (!parser.at('{')) return parser.node(from, { kind: 'cast', style: 'c', type, operand: parseOperand(parser) });
      return parsePostfix(
        parser,
        parser.node(from, { kind: 'cast', style: 'c', type, operand: parseBraces(parser) }),
        from,
      );
    }
  }
  return parsePostfix(parser, parsePrimary(parser), from);
}

function parseOperand(parser: Parser): Expression {
  parser.descend();
  const operand = parseUnary(parser);
  parser.ascend();
  return operand;
}

function parseSizeofPack(parser: Parser, from: number): Expression {
  parser.expect('(');
  const name = parser.expectIdentifier().text;
  parser.expect(')');
  return parser.node(from, { kind: 'sizeofPack', name });
}

/** Reads `(type)` if that is what stands here. */
export function attemptTypeOperand(parser: Parser): TypeNode | undefined {
  if (!parser.at('(')) return undefined;
  return parser.attempt(() => {
    parser.next();
    const type = mayStartType(parser) ? parseTypeId(parser) : undefined;
    return type?.kind !== 'function' && parser.accept(')') ? type : undefined;
  });
}

function attemptCastType(parser: Parser): TypeNode | undefined {
  return parser.attempt(() => {
    parser.next();
    if (!mayStartType(parser) && !startsTypeof(parser) && !startsCastToUnknownType(parser)) return undefined;
    const type = parseTypeId(parser);
    if (type.kind === 'function' || !parser.accept(')')) return undefined;
    return startsOperand(parser.token) || parser.at('{') || parser.at('[') ? type : undefined;
  });
}

/** `(name) x` can only be a cast, whatever the name is. */
function startsCastToUnknownType(parser: Parser): boolean {
  if (!startsName(parser)) return false;
  const { entity, endIndex } = previewName(parser);
  if (entity.kind !== 'unknown' || parser.tokens[endIndex].text !== ')') return false;
  const following = parser.tokens[endIndex + 1];
  if (following.text === '(') return endIndex === parser.index + 1;
  return following.kind !== 'punctuator' || following.text === '~' || following.text === '!';
}

// new: 'new' arguments? (specifiers pointer-operator* ('[' expression ']')* | '(' type ')') initializer?
function parseNew(parser: Parser): Expression {
  const from = parser.index;
  parser.next();
  let type = attemptTypeOperand(parser);
  const placement = !type && parser.at('(') ? parseArguments(parser) : [];
  type ??= attemptTypeOperand(parser);
  if (!type) {
    const typeFrom = parser.index;
    type = parsePointerOperators(parser, parseTypeSpecifiers(parser), typeFrom, []);
    const lengths: (Expression | undefined)[] = [];
    while (parser.accept('[')) {
      lengths.push(parser.at(']') ? undefined : parseExpression(parser));
      parser.expect(']');
    }
    for (const length of lengths.reverse()) type = parser.node(typeFrom, { kind: 'array', inner: type, length });
  }
  return parser.node(from, { kind: 'new', placement, type, initializer: parseDirectInitializer(parser) });
}

// postfix: primary (arguments | '<<<' list '>>>' arguments | '[' expression ']' | ('.' | '->') name | '++' | '--')*
function parsePostfix(parser: Parser, primary: Expression, from: number): Expression {
  for (let base = primary, length = 1; ; length++) {
    const { text } = parser.token;
    limitChain(parser, length);
    if (text === '(') {
      base = parser.node(from, { kind: 'call', callee: base, arguments: parseArguments(parser) });
    } else if (text === '.' || text === '->') {
      parser.next();
      base = parser.node(from, {
        kind: 'member',
        base,
        isArrow: text === '->',
        name: parseName(parser, 'member').name,
      });
    } else if (text === '[') {
      parser.next();
      const index = parser.at('{') ? parseBraces(parser) : parseExpression(parser);
      parser.expect(']');
      base = parser.node(from, { kind: 'subscript', base, index });
    } else if (text === '++' || text === '--') {
      parser.next();
      base = parser.node(from, { kind: 'postfix', operator: text, operand: base });
    } else if (text === '<<' && parser.peek(1).text === '<') {
      const configuration = parseLaunchConfiguration(parser);
      base = parser.node(from, { kind: 'launch', callee: base, configuration, arguments: parseArguments(parser) });
    } else {
      return base;
    }
  }
}

function parseLaunchConfiguration(parser: Parser): Expression[] {
  const configuration: Expression[] = [];
  parser.seek(parser.index + 2);
  do configuration.push(parseAssignment(parser, '>>>'));
  while (parser.accept(','));
  if (!(parser.accept('>') && parser.accept('>') && parser.accept('>'))) parser.failExpecting("'>>>'");
  return configuration;
}

export function parseArguments(parser: Parser): Expression[] {
  const list: Expression[] = [];
  parser.expect('(');
  if (parser.accept(')')) return list;
  do list.push(parseListElement(parser));
  while (parser.accept(','));
  if (!parser.accept(')')) parser.failExpecting(message`',' or ')'`);
  return list;
}

function parseListElement(parser: Parser): Expression {
  const from = parser.index;
  const pattern = parseInitializerClause(parser);
  return parser.accept('...') ? parser.node(from, { kind: 'expansion', pattern }) : pattern;
}

export function parseInitializerClause(parser: Parser, closer?: Closer): Expression {
  return parser.at('{') ? parseBraces(parser) : parseAssignment(parser, closer);
}

// braces: '{' (('.' identifier '='?)? initializer-clause '...'? ','?)* '}'
export function parseBraces(parser: Parser): BracedList {
  const from = parser.index;
  const elements: Expression[] = [];
  const designators: (string | undefined)[] = [];
  parser.descend();
  parser.expect('{');
  while (!parser.at('}')) {
    const isDesignated = parser.accept('.') || (parser.atKind('identifier') && parser.peek(1).text === ':');
    designators.push(isDesignated ? parser.expectIdentifier().text : undefined);
    if (isDesignated && !parser.at('{') && !parser.accept(':')) parser.expect('=');
    elements.push(startsIndexDesignator(parser) ? parseIndexed(parser, elements.length) : parseListElement(parser));
    if (!parser.accept(',')) break;
  }
  if (!parser.accept('}')) parser.failExpecting(message`',' or '}'`);
  parser.ascend();
  return parser.node(from, {
    kind: 'braces',
    elements,
    designators: designators.some(Boolean) ? designators : undefined,
  });
}

function startsIndexDesignator(parser: Parser): boolean {
  return parser.at('[') && parser.tokens[parser.indexAfterBrackets(parser.index)].text === '=';
}

/** GCC takes `[index] = value` in C++ only where the index is the element's own position, so it adds nothing. */
function parseIndexed(parser: Parser, position: number): Expression {
  parser.next();
  const index = parseAssignment(parser);
  if (index.kind === 'integer' && index.value !== BigInt(position)) {
    parser.fail(message`In C++, array elements are given in order: this is element ${position}.`, index);
  }
  parser.expect(']');
  parser.expect('=');
  return parseListElement(parser);
}

export function parseDirectInitializer(parser: Parser): Initializer | undefined {
  if (parser.at('(')) return { style: 'parentheses', arguments: parseArguments(parser) };
  return parser.at('{') ? { style: 'braces', value: parseBraces(parser) } : undefined;
}

export function parseInitializer(parser: Parser): Initializer | undefined {
  return parser.accept('=')
    ? { style: 'equals', value: parseInitializerClause(parser) }
    : parseDirectInitializer(parser);
}

export function requireDirectInitializer(parser: Parser): Initializer {
  return parseDirectInitializer(parser) ?? parser.failExpecting(message`'(' or '{'`);
}

/** Stops before `=`, which starts the field's initializer. */
export function parseBitWidth(parser: Parser): Expression {
  return parseBinary(parser, 1, undefined);
}
