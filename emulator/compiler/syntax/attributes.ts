import { isWord } from '../preprocess/token';
import type { Attribute, TypeOrExpression } from './ast';
import { parseExpandable } from './names';
import type { Parser } from './parser';

export function startsAttribute(parser: Parser): boolean {
  const { text } = parser.token;
  if (text !== '[') return text === '__attribute__' || text === 'alignas';
  return parser.peek(1).text === '[' || isCoreList(parser);
}

/** `[aicore]` or `[host, aicore]`. */
function isCoreList(parser: Parser): boolean {
  const first = parser.peek(1).text;
  return first === 'aicore' || (first === 'host' && parser.peek(3).text === 'aicore');
}

// attributes: ('[[' list ']]' | '__attribute__' '((' list '))' | 'alignas' arguments | '[aicore]')*
export function parseAttributes(parser: Parser, attributes: Attribute[]): void {
  while (startsAttribute(parser)) {
    if (parser.at('alignas')) {
      attributes.push(parseAttribute(parser));
      continue;
    }
    const [opener, closer] = parser.accept('__attribute__') ? '()' : '[]';
    const isDoubled = opener === '(' || !isCoreList(parser);
    parser.expect(opener);
    if (isDoubled) parser.expect(opener);
    do if (isWord(parser.token)) attributes.push(parseAttribute(parser));
    while (parser.accept(','));
    parser.expect(closer);
    if (isDoubled) parser.expect(closer);
  }
}

export function skipAttributes(parser: Parser): void {
  if (startsAttribute(parser)) parseAttributes(parser, []);
}

function parseAttribute(parser: Parser): Attribute {
  const from = parser.index;
  let name = withoutUnderscores(parser.next().text);
  if (parser.accept('::')) name = (name === 'gnu' ? '' : `${name}::`) + withoutUnderscores(parser.next().text);
  const list = parser.at('(') ? parser.attempt(parseArguments) : undefined;
  if (!list && parser.at('(')) parser.skipBrackets();
  return parser.node(from, { name, arguments: list ?? [] });
}

function parseArguments(parser: Parser): TypeOrExpression[] {
  const list: TypeOrExpression[] = [];
  parser.expect('(');
  do list.push(parseExpandable(parser, ')'));
  while (parser.accept(','));
  parser.expect(')');
  return list;
}

function withoutUnderscores(name: string): string {
  return name.startsWith('__') && name.endsWith('__') ? name.slice(2, -2) : name;
}
