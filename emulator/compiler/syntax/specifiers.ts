/** The part of a declaration before its declarators: `static const unsigned long`. */
import { message } from '../../message';
import type {
  Attribute,
  BuiltinTypeName,
  ClassDeclaration,
  EnumDeclaration,
  Specifiers,
  TemplateHead,
  TypeNode,
} from './ast';
import { parseAttributes, startsAttribute } from './attributes';
import { parseClassSpecifier, parseEnumSpecifier } from './classes';
import { parseExpression } from './expressions';
import { isValue, type Members } from './name-table';
import { lastPart, parseName, parseTypeOrExpression, startsName } from './names';
import type { Parser } from './parser';

export interface SpecifierList {
  /** Absent for a constructor, destructor or conversion. */
  type: TypeNode | undefined;
  /** Of the class or enum that `type` names. */
  members: Members | undefined;
  /** A class or enum that these specifiers define or declare. */
  declaration: ClassDeclaration | EnumDeclaration | undefined;
  isTypedef: boolean;
  /** The name taken for the type is that of a variable or function. */
  isValueName: boolean;
  readonly flags: { -readonly [Flag in keyof Specifiers]: Specifiers[Flag] };
  readonly attributes: Attribute[];
}

/** Given where a whole declaration stands, as opposed to a parameter or the type in a cast. */
export interface DeclarationContext {
  readonly place: 'namespace' | 'class' | 'block';
  readonly className?: string;
  readonly isExternC?: boolean;
  readonly templateHeads: readonly TemplateHead[];
}

const FLAGS: ReadonlyMap<string, keyof Specifiers> = new Map([
  ['static', 'isStatic'],
  ['extern', 'isExtern'],
  ['inline', 'isInline'],
  ['constexpr', 'isConstexpr'],
  ['thread_local', 'isThreadLocal'],
  ['mutable', 'isMutable'],
  ['virtual', 'isVirtual'],
  ['explicit', 'isExplicit'],
  ['friend', 'isFriend'],
]);

const BUILTIN_WORDS: ReadonlySet<string> = new Set(
  'void bool char wchar_t char16_t char32_t short int long signed unsigned float double __int128 _Float16 __bf16'.split(
    ' ',
  ),
);
const OTHER_TYPE_WORDS: ReadonlySet<string> = new Set(
  'const volatile auto decltype typename class struct union enum __typeof__ __restrict __attribute__'.split(' '),
);

/** Keyed by the words in alphabetical order. */
const BUILTIN_TYPES = new Map<string, BuiltinTypeName>();
for (const name of [
  'void',
  'bool',
  'wchar_t',
  'char16_t',
  'char32_t',
  '_Float16',
  '__bf16',
  'float',
  'double',
] as const) {
  addSpellings(name, [name]);
}
for (const name of ['char', 'signed char', 'unsigned char', 'long double', 'unsigned __int128'] as const) {
  addSpellings(name, [name]);
}
addSpellings('__int128', ['__int128', 'signed __int128']);
addSpellings('int', ['int', 'signed', 'signed int']);
addSpellings('unsigned int', ['unsigned', 'unsigned int']);
for (const size of ['short', 'long', 'long long'] as const) {
  addSpellings(size, [size, `${size} int`, `signed ${size}`, `signed ${size} int`]);
  addSpellings(`unsigned ${size}`, [`unsigned ${size}`, `unsigned ${size} int`]);
}

function addSpellings(name: BuiltinTypeName, spellings: readonly string[]): void {
  for (const spelling of spellings) BUILTIN_TYPES.set(spelling.split(' ').sort().join(' '), name);
}

export function isBuiltinTypeWord(text: string): boolean {
  return BUILTIN_WORDS.has(text);
}

export function startsTypeByKeyword(parser: Parser): boolean {
  const { kind, text } = parser.token;
  return kind === 'keyword' && (BUILTIN_WORDS.has(text) || OTHER_TYPE_WORDS.has(text));
}

export function startsSpecifiersByKeyword(parser: Parser): boolean {
  const { text } = parser.token;
  return startsTypeByKeyword(parser) || FLAGS.has(text) || text === 'typedef' || text === 'register';
}

export function startsTypeof(parser: Parser): boolean {
  if (!parser.at('typeof')) return parser.at('__typeof__');
  return parser.peek(1).text === '(' && parser.isUndeclared('typeof');
}

export function parseTypeSpecifiers(parser: Parser): TypeNode {
  return requireType(parser, parseSpecifiers(parser, undefined));
}

export function requireType(parser: Parser, specifiers: SpecifierList): TypeNode {
  return specifiers.type ?? parser.failExpecting(message`a type`);
}

export function parseSpecifiers(parser: Parser, context: DeclarationContext | undefined): SpecifierList {
  const from = parser.index;
  const list: SpecifierList = {
    type: undefined,
    members: undefined,
    declaration: undefined,
    isTypedef: false,
    isValueName: false,
    flags: context?.isExternC ? { isExternC: true } : {},
    attributes: [],
  };
  let words: string[] | undefined;
  let wordsFrom = from;
  let isConst = false;
  parser.descend();
  for (;;) {
    const { kind, text } = parser.token;
    // What starts a line after a class definition is more likely to follow a forgotten `;`.
    if (list.declaration && parser.atLineStart()) break;
    if (kind === 'identifier' || text === '::') {
      if (list.type ?? words) break;
      if (startsTypeof(parser)) list.type = parseDecltype(parser);
      else if (!parseNamedType(parser, list, context)) break;
    } else if (startsAttribute(parser)) {
      parseAttributes(parser, list.attributes);
    } else if (kind !== 'keyword') {
      break;
    } else if (text === 'const') {
      isConst = parser.accept(text);
    } else if (BUILTIN_WORDS.has(text)) {
      if (list.type) break;
      if (!words) wordsFrom = parser.index;
      (words ??= []).push(parser.next().text);
    } else if (!acceptFlag(parser, list)) {
      if (list.type ?? words) break;
      if (!parseKeywordType(parser, list, context)) break;
    }
  }
  parser.ascend();
  if (words) list.type = builtinType(parser, words, wordsFrom);
  if (list.type && isConst) list.type = parser.node(from, { kind: 'const', inner: list.type });
  return list;
}

export function builtinType(parser: Parser, words: readonly string[], from: number): TypeNode {
  const name = BUILTIN_TYPES.get(words.length === 1 ? words[0] : words.toSorted().join(' '));
  if (!name) parser.fail(message`'${words.join(' ')}' is not a type.`, parser.node(from, {}));
  return parser.node(from, { kind: 'builtin', name });
}

function acceptFlag(parser: Parser, list: SpecifierList): boolean {
  const { text } = parser.token;
  const flag = FLAGS.get(text);
  if (flag) list.flags[flag] = true;
  else if (text === 'typedef') list.isTypedef = true;
  else if (!['volatile', 'register', '__restrict', '__extension__'].includes(text)) return false;
  parser.next();
  if (text === 'extern' && parser.atKind('string')) list.flags.isExternC = parser.next().text === '"C"';
  return true;
}

function parseKeywordType(parser: Parser, list: SpecifierList, context: DeclarationContext | undefined): boolean {
  const from = parser.index;
  switch (parser.token.text) {
    case 'auto':
      parser.next();
      list.type = parser.node(from, { kind: 'auto', isDecltype: false });
      return true;
    case 'decltype':
    case '__typeof__':
      list.type = parseDecltype(parser);
      return true;
    case 'typename':
      parser.next();
      if (!parseNamedType(parser, list, undefined)) parser.failExpecting(message`a name`);
      list.isValueName = false;
      return true;
    case 'class':
    case 'struct':
    case 'union':
      parseClassSpecifier(parser, parser.token.text, list, context);
      return true;
    case 'enum':
      parseEnumSpecifier(parser, list, context);
      return true;
    default:
      return false;
  }
}

/** Reads nothing and gives false when the name is that of a constructor, destructor or conversion being declared. */
function parseNamedType(parser: Parser, list: SpecifierList, context: DeclarationContext | undefined): boolean {
  const from = parser.index;
  if (parser.at('__underlying_type')) {
    const name = parser.next().text;
    parser.expect('(');
    const operands = [parseTypeOrExpression(parser, ')')];
    parser.expect(')');
    list.type = parser.node(from, { kind: 'decltype', operand: parser.node(from, { kind: 'trait', name, operands }) });
    return true;
  }
  if (!startsName(parser) && !parser.at('decltype')) return false;
  const { name, entity } = parseName(parser, 'type');
  if (context && parser.at('(') && !list.isTypedef && !/^[*&]$/.test(parser.peek(1).text)) {
    const { text } = lastPart(name);
    const className = name.parts.length > 1 ? name.parts[name.parts.length - 2].text : context.className;
    if (text === className || /^(~|operator\b)/.test(text)) {
      parser.seek(from);
      return false;
    }
  }
  list.type = { kind: 'named', name, start: name.start, end: name.end };
  list.members = entity.members;
  list.isValueName = isValue(entity);
  return true;
}

// decltype: 'decltype' '(' ('auto' | expression) ')' ('::' name)? | 'typeof' '(' (type | expression) ')'
export function parseDecltype(parser: Parser): TypeNode {
  const from = parser.index;
  const isTypeof = parser.next().text !== 'decltype';
  if (!isTypeof && parser.at('(') && parser.tokens[parser.indexAfterBrackets(parser.index)].text === '::') {
    parser.seek(from);
    return parser.node(from, { kind: 'named', name: parseName(parser, 'type').name });
  }
  parser.expect('(');
  const operand = parser.accept('auto') ? undefined : parseExpression(parser);
  parser.expect(')');
  return parser.node(from, operand ? { kind: 'decltype', operand, isTypeof } : { kind: 'auto', isDecltype: true });
}
