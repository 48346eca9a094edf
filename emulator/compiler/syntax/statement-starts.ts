/** Tells a declaration from an expression by looking ahead, so that a mistake in either is reported where it is. */
import { STARTS_LINE } from '../preprocess/token';
import { isValue } from './name-table';
import { parseName, previewName, startsName } from './names';
import type { Parser } from './parser';
import { isBuiltinTypeWord, startsSpecifiersByKeyword, startsTypeof } from './specifiers';

export function startsDeclaration(parser: Parser): boolean {
  const { text } = parser.token;
  if (startsName(parser)) return startsTypeof(parser) || startsDeclarationByName(parser);
  if (text === 'using' || text === 'static_assert' || text === 'namespace') return true;
  if (text === '__extension__') return parser.peek(1).text !== '(';
  if (isBuiltinTypeWord(text)) return declaratorFollows(parser, parser.index + 1);
  if (text !== 'typename' && text !== 'decltype') return startsSpecifiersByKeyword(parser);
  if (parser.peek(2).text === 'auto') return true;
  const endIndex = indexAfterTypeName(parser);
  return endIndex === undefined || declaratorFollows(parser, endIndex);
}

function startsDeclarationByName(parser: Parser): boolean {
  const { entity, endIndex } = previewName(parser);
  if (entity.kind === 'type') return declaratorFollows(parser, endIndex);
  const following = parser.tokens[endIndex];
  // A value alone on its line is an unfinished statement, and not the type of what starts the next line.
  if (isValue(entity)) return following.kind === 'identifier' && !(following.flags & STARTS_LINE);
  const typeEnd = following.text === '<' ? indexAfterTypeName(parser) : endIndex;
  return typeEnd !== undefined && onlyDeclaratorFollows(parser, typeEnd);
}

function indexAfterTypeName(parser: Parser): number | undefined {
  let endIndex: number | undefined;
  parser.attempt(() => {
    parser.accept('typename');
    parseName(parser, 'type');
    endIndex = parser.index;
    return undefined;
  });
  return endIndex;
}

/** After a known type. `T(x).run()` and `T{}` are expressions; `T (*f)(int)` and `T (x);` with a new name are not. */
function declaratorFollows(parser: Parser, index: number): boolean {
  const { tokens } = parser;
  if (tokens[index].text !== '(') return !/^([{.)]|->|==|!=)$/.test(tokens[index].text);
  const close = parser.indexAfterBrackets(index);
  const inner = tokens.slice(index + 1, close - 1);
  if (inner.length === 1) {
    const isNewName = inner[0].kind === 'identifier' && parser.isUndeclared(inner[0].text);
    return isNewName && /^[;=[(]$/.test(tokens[close].text);
  }
  const isPointer = inner.some(({ text }, at) =>
    at === 0 ? /^(\*|&&?)$/.test(text) : text === '*' && inner[at - 1].text === '::',
  );
  return isPointer && /^[([=]$/.test(tokens[close].text);
}

/** After an unknown name: `a b`, and `a * b = c;`, which as an expression would be useless or wrong. */
function onlyDeclaratorFollows({ tokens }: Parser, start: number): boolean {
  let index = start;
  if (tokens[index].kind === 'identifier' || tokens[index].text === 'const') return true;
  while (/^(\*|&&?|const|volatile|__restrict)$/.test(tokens[index].text)) index++;
  if (index === start || tokens[index].kind !== 'identifier') return false;
  return (tokens[start].text === '*' ? /^[=;,[{]$/ : /^[={]$/).test(tokens[index + 1].text);
}
