/** Bodies are parsed at once, or at the end of their class, or, in Belay's headers, when the checker first asks. */
import type { FunctionBody, FunctionTypeNode, MemberInitializer, Statement } from './ast';
import { declareParameters } from './declarators';
import { requireDirectInitializer } from './expressions';
import type { Scope } from './name-table';
import { parseName } from './names';
import { type Mistake, Parser } from './parser';
import { parseBlock, parseHandlers } from './statements';

export function parseFunctionBody(parser: Parser, type: FunctionTypeNode, scope: Scope): () => FunctionBody {
  const from = parser.index;
  const { input, deferredBodies } = parser;
  const { describeLateMistake } = input;
  if (describeLateMistake) {
    let body: FunctionBody | undefined;
    skipBody(parser);
    return () => (body ??= parseLate(new Parser(input, scope), from, type, describeLateMistake));
  }
  if (!deferredBodies) return alreadyParsed(parseBody(parser, type, scope));
  skipBody(parser);
  let result = bodyOf(parser.node(from, { kind: 'invalid', declaredNames: [] }));
  deferredBodies.push(() => {
    const resumeIndex = parser.index;
    parser.jump(from);
    const parsed = parser.catching(() => parseBody(parser, type, scope));
    if (parsed) result = parsed;
    else parser.record(parser.failure, from);
    parser.seek(resumeIndex);
  });
  return () => result;
}

/** A closure made in `parseFunctionBody` would keep the parser, and so every token, alive. */
function alreadyParsed(body: FunctionBody): () => FunctionBody {
  return () => body;
}

/** A fault in one of Belay's headers must not pass for the user's, nor run as if the statement were not there. */
function parseLate(
  parser: Parser,
  from: number,
  type: FunctionTypeNode,
  describe: (mistake: Mistake) => string,
): FunctionBody {
  parser.jump(from);
  const body = parser.catching(() => parseBody(parser, type, parser.scope));
  if (body && parser.mistakes.length === 0) return body;
  return bodyOf(parser.node(from, { kind: 'unsupported', what: describe(parser.mistakes.at(0) ?? parser.failure) }));
}

function bodyOf(statement: Statement): FunctionBody {
  const { start, end } = statement;
  return { memberInitializers: [], block: { kind: 'block', statements: [statement], start, end } };
}

// function-body: 'try'? (':' name initializer '...'? (',' ...)*)? block handler*
function parseBody(parser: Parser, type: FunctionTypeNode, scope: Scope): FunctionBody {
  const from = parser.index;
  const outerScope = parser.scope;
  parser.scope = scope;
  parser.enterScope();
  declareParameters(parser, type.parameters);
  const isTry = parser.accept('try');
  const memberInitializers: MemberInitializer[] = [];
  if (parser.accept(':')) {
    do {
      const memberFrom = parser.index;
      const { name } = parseName(parser, 'type');
      const initializer = requireDirectInitializer(parser);
      memberInitializers.push(parser.node(memberFrom, { name, initializer, isPack: parser.accept('...') }));
    } while (parser.accept(','));
  }
  let block = parseBlock(parser);
  if (isTry) {
    const statement = parser.node(from, { kind: 'try', body: block, handlers: parseHandlers(parser) });
    block = parser.node(from, { kind: 'block', statements: [statement] });
  }
  parser.scope = outerScope;
  return { memberInitializers, block };
}

function skipBody(parser: Parser): void {
  const isTry = parser.accept('try');
  if (parser.at(':')) {
    // A `{` after a name belongs to a member's initializer.
    while (!parser.at('{') || !/^([)}:,]|\.\.\.)$/.test(parser.tokens[parser.index - 1].text)) {
      if (parser.at(';') || parser.at('}') || parser.atKind('end')) parser.failExpecting("'{'");
      if (parser.at('(') || parser.at('{')) parser.skipBrackets();
      else parser.next();
    }
  }
  if (!parser.at('{')) parser.failExpecting("'{'");
  parser.skipBrackets();
  while (isTry && parser.accept('catch') && parser.at('(')) {
    parser.skipBrackets();
    if (parser.at('{')) parser.skipBrackets();
  }
}
