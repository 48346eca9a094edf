import { message } from '../../message';
import type { Block, Condition, Handler, Statement } from './ast';
import { skipAttributes } from './attributes';
import { parseDeclaration } from './declarations';
import { parseParameter } from './declarators';
import { parseAssignment, parseBraces, parseExpression } from './expressions';
import type { Parser } from './parser';
import { recover } from './recovery';
import { parseSoleVariable } from './simple-declarations';
import { startsDeclaration } from './statement-starts';

export function parseBlock(parser: Parser): Block {
  const from = parser.index;
  const statements: Statement[] = [];
  parser.expect('{');
  const outerScope = parser.enterScope();
  while (!parser.at('}') && !parser.atKind('end')) {
    const statementFrom = parser.index;
    statements.push(parser.catching(parseStatement) ?? recover(parser, statementFrom));
  }
  parser.scope = outerScope;
  parser.expect('}');
  // A copy has no spare room, where an array that has grown has sixteen places.
  return parser.node(from, { kind: 'block', statements: statements.slice() });
}

function parseStatement(parser: Parser): Statement {
  parser.descend();
  const start = parser.index;
  skipAttributes(parser);
  const statement = parseKeywordStatement(parser) ?? parseSimpleStatement(parser, start);
  parser.ascend();
  return statement;
}

/** The body of an `if` or a loop, which is a scope even without braces. */
function parseSubstatement(parser: Parser): Statement {
  const from = parser.index;
  const outerScope = parser.enterScope();
  const statements: Statement[] = [];
  do statements.push(parseStatement(parser));
  while (/^(case|label)$/.test(statements[statements.length - 1].kind));
  parser.scope = outerScope;
  return statements.length === 1 ? statements[0] : parser.node(from, { kind: 'block', statements });
}

function parseKeywordStatement(parser: Parser): Statement | undefined {
  const from = parser.index;
  const { kind, text } = parser.token;
  if (kind === 'identifier') {
    if (parser.peek(1).text !== ':') return undefined;
    parser.seek(from + 2);
    return parser.node(from, { kind: 'label', label: text });
  }
  switch (text) {
    case '{':
      return parseBlock(parser);
    case 'if':
    case 'switch':
    case 'while':
    case 'for': {
      const outerScope = parser.enterScope();
      parser.next();
      const statement = text === 'for' ? parseFor(parser, from) : parseConditional(parser, text, from);
      parser.scope = outerScope;
      return statement;
    }
    case 'do':
      return parseDo(parser);
    case 'case':
    case 'default': {
      parser.next();
      const value = text === 'case' ? parseAssignment(parser) : undefined;
      const lastValue = value && parser.accept('...') ? parseAssignment(parser) : undefined;
      parser.expect(':');
      return parser.node(from, { kind: 'case', value, lastValue });
    }
    case 'break':
    case 'continue':
      parser.next();
      parser.expectSemicolon(from);
      return parser.node(from, { kind: text });
    case 'goto': {
      parser.next();
      const label = parser.expectIdentifier().text;
      parser.expectSemicolon(from);
      return parser.node(from, { kind: 'goto', label });
    }
    case 'return': {
      parser.next();
      const value = parser.at(';') ? undefined : parser.at('{') ? parseBraces(parser) : parseExpression(parser);
      parser.expectSemicolon(from);
      return parser.node(from, { kind: 'return', value });
    }
    case 'try':
      parser.next();
      return parser.node(from, { kind: 'try', body: parseBlock(parser), handlers: parseHandlers(parser) });
    case 'asm':
      return parseAssembly(parser);
    case 'else':
      return parser.fail(message`This 'else' has no 'if'.`);
    default:
      return undefined;
  }
}

/** `start` is before any attributes, which a declaration reads again. */
function parseSimpleStatement(parser: Parser, start: number): Statement {
  if (parser.accept(';')) return parser.node(start, { kind: 'empty' });
  if (startsDeclaration(parser)) {
    if (!parser.at('using')) parser.seek(start);
    const declarations = parseDeclaration(parser, { place: 'block', templateHeads: [] });
    return parser.node(start, { kind: 'declarations', declarations: declarations.slice() });
  }
  const expression = parseExpression(parser);
  parser.expectSemicolon(start);
  return parser.node(start, { kind: 'expression', expression });
}

// conditional: ('if' 'constexpr'? | 'switch' | 'while') '(' simple-statement? condition ')' statement ('else' statement)?
function parseConditional(parser: Parser, kind: 'if' | 'switch' | 'while', from: number): Statement {
  const isConstexpr = kind === 'if' && parser.accept('constexpr');
  const hasSetup = kind !== 'while' && parser.at('(') && countSemicolons(parser) > 0;
  parser.expect('(');
  const setup = hasSetup ? parseSimpleStatement(parser, parser.index) : undefined;
  const condition = parseCondition(parser);
  parser.expect(')');
  const body = parseSubstatement(parser);
  if (kind === 'while') return parser.node(from, { kind, condition, body });
  if (kind === 'switch') return parser.node(from, { kind, setup, condition, body });
  const otherwise = parser.accept('else') ? parseSubstatement(parser) : undefined;
  return parser.node(from, { kind, isConstexpr, setup, condition, then: body, otherwise });
}

/** How many `;` stand directly inside the parentheses that open here; none if they never close. */
function countSemicolons({ tokens, index: open }: Parser): number {
  let count = 0;
  for (let index = open, depth = 0; index < tokens.length; index++) {
    const { text } = tokens[index];
    if (text === '(' || text === '{') depth++;
    else if (text === ';' && depth === 1) count++;
    else if ((text === ')' || text === '}') && --depth === 0) return text === ')' ? count : 0;
  }
  return 0;
}

function parseCondition(parser: Parser): Condition {
  const variable = startsDeclaration(parser)
    ? parser.attempt(() => {
        const declared = parseSoleVariable(parser);
        return declared.kind === 'variable' && declared.initializer ? declared : undefined;
      })
    : undefined;
  return variable ?? parseExpression(parser);
}

// for: 'for' '(' (simple-statement condition? ';' expression? | declaration ':' initializer) ')' statement
function parseFor(parser: Parser, from: number): Statement {
  const mayBeRange = parser.at('(') && countSemicolons(parser) === 0;
  parser.expect('(');
  const variable = mayBeRange
    ? parser.attempt(() => {
        const declared = parseSoleVariable(parser);
        return parser.accept(':') ? declared : undefined;
      })
    : undefined;
  if (variable) {
    const range = parser.at('{') ? parseBraces(parser) : parseExpression(parser);
    parser.expect(')');
    return parser.node(from, { kind: 'rangeFor', variable, range, body: parseSubstatement(parser) });
  }
  const setup = parser.accept(';') ? undefined : parseSimpleStatement(parser, parser.index);
  const condition = parser.at(';') ? undefined : parseCondition(parser);
  parser.expect(';');
  const step = parser.at(')') ? undefined : parseExpression(parser);
  parser.expect(')');
  return parser.node(from, { kind: 'for', setup, condition, step, body: parseSubstatement(parser) });
}

// do: 'do' statement 'while' '(' expression ')' ';'
function parseDo(parser: Parser): Statement {
  const from = parser.index;
  parser.next();
  const body = parseSubstatement(parser);
  parser.expect('while');
  parser.expect('(');
  const condition = parseExpression(parser);
  parser.expect(')');
  parser.expectSemicolon(from);
  return parser.node(from, { kind: 'do', condition, body });
}

// handler: 'catch' '(' (parameter | '...') ')' block
export function parseHandlers(parser: Parser): Handler[] {
  const handlers: Handler[] = [];
  do {
    const from = parser.index;
    const outerScope = parser.enterScope();
    parser.expect('catch');
    parser.expect('(');
    const parameter = parser.accept('...') ? undefined : parseParameter(parser);
    parser.expect(')');
    handlers.push(parser.node(from, { parameter, body: parseBlock(parser) }));
    parser.scope = outerScope;
  } while (parser.at('catch'));
  return handlers;
}

function parseAssembly(parser: Parser): Statement {
  const from = parser.index;
  do parser.next();
  while (parser.atKind('keyword'));
  if (!parser.at('(')) parser.failExpecting("'('");
  // With no instructions it only restrains an optimiser.
  const isBarrier = parser.peek(1).text === '""' && parser.peek(2).kind !== 'string';
  parser.skipBrackets();
  parser.expectSemicolon(from);
  return parser.node(from, isBarrier ? { kind: 'empty' } : { kind: 'unsupported', what: 'inline assembly' });
}
