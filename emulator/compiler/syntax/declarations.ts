/** Declarations that start with their own keyword. Those made of specifiers and declarators are in simple-declarations.ts. */
import { message } from '../../message';
import type { Attribute, Declaration, NamePart } from './ast';
import { parseAttributes, skipAttributes, startsAttribute } from './attributes';
import { accessOf } from './classes';
import { parseDeclarator, parseFunctionSuffix } from './declarators';
import { parseAssignment } from './expressions';
import { Members, TYPE } from './name-table';
import { lastPart, parseIdentifier, parseName } from './names';
import type { Parser } from './parser';
import { parseStrings } from './primaries';
import { recover } from './recovery';
import { declareAlias, parseSimpleDeclaration } from './simple-declarations';
import { type DeclarationContext, parseSpecifiers, requireType } from './specifiers';
import { parseTemplateParameters } from './templates';

/** Reads up to a `}` or the end, recovering from mistakes. */
export function parseDeclarations(parser: Parser, context: DeclarationContext): Declaration[] {
  const declarations: Declaration[] = [];
  const parseOne = (): Declaration[] => parseDeclaration(parser, context);
  while (!parser.at('}') && !parser.atKind('end')) {
    const from = parser.index;
    const parsed = parser.catching(parseOne) ?? [recover(parser, from)];
    for (const declaration of parsed) declarations.push(declaration);
    parser.input.onDeclaration?.(parsed, from, parser.index, context.place === 'class');
  }
  return declarations;
}

export function parseDeclarationsInBraces(parser: Parser, context: DeclarationContext): Declaration[] {
  parser.expect('{');
  parser.descend();
  const declarations = parseDeclarations(parser, context);
  parser.ascend();
  parser.expect('}');
  return declarations;
}

export function parseDeclaration(parser: Parser, context: DeclarationContext): Declaration[] {
  const from = parser.index;
  const { text } = parser.token;
  const following = parser.peek(1);
  switch (text) {
    case ';':
      parser.next();
      return [];
    case 'template':
      return parseTemplateDeclaration(parser, context);
    case 'using':
      return parseUsing(parser, context);
    case 'static_assert':
      return [parseStaticAssert(parser)];
    case 'namespace':
      return [parseNamespace(parser, context)];
    case 'inline':
      if (following.text === 'namespace') return [parseNamespace(parser, context)];
      break;
    case '__extension__':
      if (following.text !== 'using' && following.text !== 'template') break;
      parser.next();
      return parseDeclaration(parser, context);
    case 'extern':
      if (following.text === 'template') {
        parser.next();
        parseTemplateDeclaration(parser, context);
        return [];
      }
      if (following.kind === 'string' && /^(\{|template|namespace)$/.test(parser.peek(2).text)) {
        parser.seek(from + 2);
        const inner = { ...context, isExternC: following.text === '"C"' };
        return parser.at('{') ? parseDeclarationsInBraces(parser, inner) : parseDeclaration(parser, inner);
      }
      break;
    default: {
      const access = context.place === 'class' ? accessOf(text) : undefined;
      if (access) {
        parser.next();
        parser.expect(':');
        return [parser.node(from, { kind: 'access', access })];
      }
      if (
        parser.atKind('identifier') &&
        following.text === '(' &&
        context.place !== 'block' &&
        text !== context.className
      ) {
        const guide = parseDeductionGuide(parser, context);
        if (guide) return [guide];
      }
    }
  }
  return parseSimpleDeclaration(parser, context);
}

// template-declaration: 'template' template-parameters? declaration
function parseTemplateDeclaration(parser: Parser, context: DeclarationContext): Declaration[] {
  const from = parser.index;
  parser.next();
  parser.descend();
  const outerScope = parser.enterScope(undefined, true);
  const head = parser.at('<') ? parseTemplateParameters(parser) : undefined;
  const declarations = parseDeclaration(
    parser,
    head ? { ...context, templateHeads: [...context.templateHeads, head] } : context,
  );
  parser.scope = outerScope;
  parser.ascend();
  if (head) return declarations;
  const declaration = declarations.at(0);
  if (declaration?.kind !== 'class' && declaration?.kind !== 'function' && declaration?.kind !== 'variable') {
    parser.fail(message`Expected '<' after 'template'.`, parser.tokens[from]);
  }
  return [parser.node(from, { kind: 'explicitInstantiation', declaration })];
}

/** Also rejects `NAME(...)` with no type before it, which is nearly always a macro that is not defined. */
function parseDeductionGuide(parser: Parser, context: DeclarationContext): Declaration | undefined {
  const from = parser.index;
  const { text } = parser.token;
  if (parser.tokens[parser.indexAfterBrackets(from + 1)].text !== '->') {
    if (!parser.isUndeclared(text) || /^(typeof|__underlying_type)$/.test(text) || parser.peek(2).text === '*')
      return undefined;
    parser.fail(message`'${text}' is not a macro that is defined here, and a function needs a return type.`);
  }
  const name = parseIdentifier(parser);
  const type = parseFunctionSuffix(parser, parser.node(from, { kind: 'auto', isDecltype: false }), from, []);
  parser.expectSemicolon(from);
  return parser.node(from, { kind: 'deductionGuide', name, templateHeads: context.templateHeads, type });
}

// namespace: 'inline'? 'namespace' (identifier ('::' identifier)*)? '{' declarations '}' | 'namespace' identifier '=' name ';'
function parseNamespace(parser: Parser, context: DeclarationContext): Declaration {
  const from = parser.index;
  const isInline = parser.accept('inline');
  parser.next();
  skipAttributes(parser);
  if (parser.peek(1).text !== '=') return parseNamespaceBody(parser, context, from, isInline);
  const name = parseIdentifier(parser);
  parser.next();
  const { name: target, entity } = parseName(parser, 'type');
  parser.expectSemicolon(from);
  parser.declare(name.text, { kind: 'namespace', members: entity.members });
  return parser.node(from, { kind: 'namespaceAlias', name, target });
}

function parseNamespaceBody(parser: Parser, context: DeclarationContext, from: number, isInline: boolean): Declaration {
  const name: NamePart | undefined = parser.at('{') ? undefined : parseIdentifier(parser);
  skipAttributes(parser);
  const owner = parser.declaringMembers;
  const earlier = name ? owner.names.get(name.text) : undefined;
  let table = name ? (earlier?.kind === 'namespace' ? earlier.members : undefined) : owner;
  if (!table) {
    table = new Members(parser.input.table, owner);
    owner.declare(name?.text ?? '', { kind: 'namespace', members: table });
    if (isInline) owner.imports.push(table);
  }
  const outerScope = parser.enterScope(table);
  parser.descend();
  const members = parser.accept('::')
    ? [parseNamespaceBody(parser, context, from, parser.accept('inline'))]
    : parseDeclarationsInBraces(parser, { place: 'namespace', isExternC: context.isExternC, templateHeads: [] });
  parser.ascend();
  parser.scope = outerScope;
  return parser.node(from, { kind: 'namespace', name, isInline, members });
}

// using: 'using' ('namespace' name | identifier '=' type | 'typename'? name '...'? (',' ...)*) ';'
function parseUsing(parser: Parser, context: DeclarationContext): Declaration[] {
  const from = parser.index;
  const declarations: Declaration[] = [];
  parser.next();
  if (parser.accept('namespace')) {
    const { name: target, entity } = parseName(parser, 'type');
    if (entity.kind === 'namespace' && entity.members) parser.declaringMembers.directives.push(entity.members);
    declarations.push(parser.node(from, { kind: 'usingNamespace', target }));
  } else if (parser.atKind('identifier') && !/^(::|<|;)$/.test(parser.peek(1).text)) {
    const name = parseIdentifier(parser);
    const attributes: Attribute[] = [];
    if (startsAttribute(parser)) parseAttributes(parser, attributes);
    parser.expect('=');
    const typeFrom = parser.index;
    const specifiers = parseSpecifiers(parser, undefined);
    const { type } = parseDeclarator(parser, requireType(parser, specifiers), typeFrom, 'type', attributes);
    if (specifiers.declaration) declarations.push(specifiers.declaration);
    declareAlias(parser, name, specifiers);
    declarations.push(
      parser.node(from, { kind: 'alias', name, type, templateHeads: context.templateHeads, attributes }),
    );
  } else {
    do {
      const isType = parser.accept('typename');
      const { name: target, entity } = parseName(parser, 'type');
      const { text } = lastPart(target);
      const inheritsConstructors = target.parts.at(-2)?.text === text;
      if (!inheritsConstructors) parser.declare(text, isType && entity.kind !== 'type' ? TYPE : entity);
      declarations.push(parser.node(from, { kind: 'using', target, isPack: parser.accept('...') }));
    } while (parser.accept(','));
  }
  parser.expectSemicolon(from);
  return declarations;
}

// static-assert: 'static_assert' '(' expression (',' string)? ')' ';'
function parseStaticAssert(parser: Parser): Declaration {
  const from = parser.index;
  parser.next();
  parser.expect('(');
  const condition = parseAssignment(parser);
  const text = parser.accept(',') ? new TextDecoder().decode(Uint8Array.from(parseStrings(parser).units)) : undefined;
  parser.expect(')');
  parser.expectSemicolon(from);
  return parser.node(from, { kind: 'staticAssert', condition, text });
}
