/** Qualified names and template arguments. */
import { message } from '../../message';
import { operatorAt, operatorTokenCount } from '../preprocess/token';
import type { Name, NamePart, TypeOrExpression } from './ast';
import { parsePointerOperators, parseTypeId } from './declarators';
import { parseAssignment, parseExpression, startsOperand } from './expressions';
import { type Entity, isValue, lookUp, type Members, UNKNOWN } from './name-table';
import type { Parser } from './parser';
import { parseTypeSpecifiers, startsTypeByKeyword } from './specifiers';

export interface ResolvedName {
  readonly name: Name;
  readonly entity: Entity;
  /** The class or namespace that the parts before the last denote. */
  readonly qualifier: Members | undefined;
}

/** Where the name stands. In a `type`, every `<` opens template arguments. A `member` follows `.` or `->`. */
export type NamePlace = 'type' | 'expression' | 'member';

export function startsName(parser: Parser): boolean {
  return parser.atKind('identifier') || (parser.at('::') && !/^(new|delete|\*)$/.test(parser.peek(1).text));
}

export function lastPart(name: Name): NamePart {
  return name.parts[name.parts.length - 1];
}

export function parseIdentifier(parser: Parser): NamePart {
  const { text, start, end } = parser.expectIdentifier();
  return { text, start, end };
}

// name: '::'? (part '::' 'template'?)* part
export function parseName(parser: Parser, place: NamePlace): ResolvedName {
  const from = parser.index;
  const isGlobal = parser.accept('::');
  let parts: NamePart[] = [];
  let qualifier = isGlobal ? parser.input.table.global : undefined;
  for (;;) {
    const partFrom = parser.index;
    const isFirst = parts.length === 0 && !isGlobal;
    const isTemplate = (!isFirst || place === 'member') && parser.accept('template');
    let entity = UNKNOWN;
    let part: NamePart;
    let isSpecial = false;
    if (parser.atKind('identifier')) {
      const { text, start, end } = parser.next();
      const isQualifier = parser.at('::');
      if (!isFirst) entity = qualifier?.find(text, isQualifier, true) ?? UNKNOWN;
      else if (place !== 'member' || isQualifier) entity = lookUp(parser.scope, text, isQualifier);
      const templateArguments = parser.at('<')
        ? parseArgumentsIfTemplate(parser, text, entity, isTemplate ? 'type' : place)
        : undefined;
      part = templateArguments ? parser.node(partFrom, { text, templateArguments }) : { text, start, end };
    } else if (isFirst && parser.accept('decltype')) {
      parser.expect('(');
      const decltype = parseExpression(parser);
      parser.expect(')');
      part = parser.node(partFrom, { text: 'decltype', decltype });
    } else {
      part = parseSpecialPart(parser);
      isSpecial = true;
    }
    // Most names have one part, and `push` would make room for 17.
    parts = parts.length === 0 ? [part] : [...parts, part];
    if (isSpecial || !parser.at('::') || parser.peek(1).text === '*') {
      return { name: parser.node(from, { isGlobal, parts }), entity, qualifier };
    }
    parser.next();
    qualifier = entity.members;
  }
}

/** What the name here denotes and the index of the token after it, without moving. */
export function previewName(parser: Parser): { readonly entity: Entity; readonly endIndex: number } {
  const { index } = parser;
  const following = parser.peek(1).text;
  if (parser.atKind('identifier') && following !== '::' && following !== '<') {
    return { entity: lookUp(parser.scope, parser.token.text, false), endIndex: index + 1 };
  }
  const { entity } = parseName(parser, 'expression');
  const endIndex = parser.index;
  parser.seek(index);
  return { entity, endIndex };
}

// special-part: '~' identifier | 'operator' (symbol | 'new' | 'delete' | '""' suffix | type)
function parseSpecialPart(parser: Parser): NamePart {
  const from = parser.index;
  if (parser.accept('~')) {
    const text = `~${parser.expectIdentifier().text}`;
    if (parser.at('<')) parseTemplateArguments(parser);
    return parser.node(from, { text });
  }
  if (!parser.accept('operator')) parser.failExpecting(message`a name`);
  let symbol = operatorAt(parser.tokens, parser.index);
  if (symbol === 'new' || symbol === 'delete') {
    parser.next();
    symbol = parser.at('[') ? ` ${symbol}${parser.next().text}${parser.next().text}` : ` ${symbol}`;
  } else if (symbol === '(' || symbol === '[') {
    parser.next();
    parser.expect(symbol === '(' ? ')' : ']');
    symbol = symbol === '(' ? '()' : '[]';
  } else if (parser.atKind('string')) {
    parser.next();
    if (parser.atKind('identifier')) symbol += parser.next().text;
  } else if (parser.atKind('punctuator') && symbol !== '::') {
    parser.seek(parser.index + operatorTokenCount(symbol));
  } else {
    const conversionType = parsePointerOperators(parser, parseTypeSpecifiers(parser), from, []);
    return parser.node(from, { text: 'operator', conversionType });
  }
  const templateArguments = parser.at('<') ? parser.attempt(parseTemplateArguments) : undefined;
  return parser.node(from, { text: `operator${symbol}`, templateArguments });
}

function parseArgumentsIfTemplate(
  parser: Parser,
  text: string,
  entity: Entity,
  place: NamePlace,
): TypeOrExpression[] | undefined {
  if (place === 'type' || entity.kind === 'type') return parseTemplateArguments(parser);
  if (entity.kind === 'variable') return undefined;
  if (entity.kind === 'function') return parser.attempt(parseTemplateArguments);
  return parser.attempt(() => {
    const list = parseTemplateArguments(parser);
    // `a.size < b && c > (d)` would also pass for a template.
    const hasLogic = list.some((item) => item.kind === 'binary' && (item.operator === '&&' || item.operator === '||'));
    if (hasLogic && !parser.input.table.templateNames.has(text)) return undefined;
    if (parser.at('(') || parser.at('::') || parser.at(')')) return list;
    if (place === 'member') return undefined;
    const isShift = parser.at('>') && parser.openArgumentListCount === 0;
    return startsOperand(parser.token) || isShift || parser.at('=') ? undefined : list;
  });
}

// template-arguments: '<' (argument '...'? (',' argument '...'?)*)? '>'
export function parseTemplateArguments(parser: Parser): TypeOrExpression[] {
  const from = parser.index;
  const known = parser.templateArgumentsByIndex.get(from);
  if (known) {
    if (!('list' in known)) parser.failWith(known);
    parser.seek(known.endIndex);
    return known.list;
  }
  parser.openArgumentListCount++;
  const list = parser.catching(parseArgumentList);
  parser.openArgumentListCount--;
  parser.templateArgumentsByIndex.set(from, list ? { list, endIndex: parser.index } : parser.failure);
  return list ?? parser.failWith(parser.failure);
}

function parseArgumentList(parser: Parser): TypeOrExpression[] {
  parser.descend();
  parser.expect('<');
  const list: TypeOrExpression[] = [];
  if (!parser.at('>')) {
    do list.push(parseExpandable(parser, '>'));
    while (parser.accept(','));
  }
  parser.expect('>');
  parser.ascend();
  return list;
}

export function parseExpandable(parser: Parser, closer: '>' | ')'): TypeOrExpression {
  const from = parser.index;
  const pattern = parseTypeOrExpression(parser, closer);
  return parser.accept('...') ? parser.node(from, { kind: 'expansion', pattern }) : pattern;
}

/** Reads an item of a list that ends at `closer`. Whatever can be a type is one. */
export function parseTypeOrExpression(parser: Parser, closer: '>' | ')'): TypeOrExpression {
  const type = mayStartType(parser)
    ? parser.attempt(() => {
        const candidate = parseTypeId(parser);
        return parser.at(closer) || parser.at(',') || parser.at('...') ? candidate : undefined;
      })
    : undefined;
  return type ?? parseAssignment(parser, closer === '>' ? '>' : undefined);
}

/** An unknown name is taken for a type only when something follows it that a value would not explain as well. */
export function mayStartType(parser: Parser): boolean {
  if (!startsName(parser)) return startsTypeByKeyword(parser);
  const { entity, endIndex } = previewName(parser);
  if (entity.kind === 'type') return true;
  const following = parser.tokens[endIndex].text;
  if (isValue(entity)) return false;
  return following === '['
    ? parser.tokens[endIndex + 1].text === ']'
    : /^(\*|&&?|const|__attribute__)$/.test(following);
}
