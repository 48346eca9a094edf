/** Variables, functions and typedefs: specifiers followed by declarators. */
import { message } from '../../message';
import type {
  Attribute,
  BindingDeclaration,
  Declaration,
  FunctionDeclaration,
  FunctionTypeNode,
  Name,
  NamePart,
  TypeNode,
  VariableDeclaration,
} from './ast';
import { parseAttributes, startsAttribute } from './attributes';
import { type Declarator, parseDeclarator, parsePointerOperators } from './declarators';
import { parseBitWidth, parseInitializer } from './expressions';
import { parseFunctionBody } from './function-bodies';
import { FUNCTION, VARIABLE } from './name-table';
import { lastPart, parseIdentifier, startsName } from './names';
import type { Parser } from './parser';
import { type DeclarationContext, parseSpecifiers, requireType, type SpecifierList } from './specifiers';

// simple-declaration: specifiers (init-declarator (',' init-declarator)*)? ';' | specifiers declarator function-body
export function parseSimpleDeclaration(parser: Parser, context: DeclarationContext): Declaration[] {
  const from = parser.index;
  const specifiers = parseSpecifiers(parser, context);
  const { type, declaration } = specifiers;
  const declarations: Declaration[] = declaration ? [declaration] : [];
  if (parser.at(';') || (declaration && !continuesDefinition(parser))) {
    if (specifiers.flags.isFriend && type?.kind === 'named') {
      declarations.push(parser.node(from, { kind: 'friendClass', name: type.name }));
    }
    parser.expectSemicolon(from);
    return declarations;
  }
  if (!type && !startsName(parser) && !parser.at('~') && !parser.at('operator')) {
    parser.failExpecting(parser.index === from ? message`a declaration` : message`a type`);
  }
  do {
    const declared = parseInitDeclarator(parser, specifiers, context, from);
    declarations.push(declared);
    if (declared.kind === 'function' && declared.body) return declarations;
  } while (parser.accept(','));
  parser.expectSemicolon(from);
  return declarations;
}

/** Whether declarators follow the `}` of a class, as opposed to the next declaration after a forgotten `;`. */
function continuesDefinition(parser: Parser): boolean {
  if (!parser.atLineStart()) return !parser.at('}');
  return parser.at('*') || (parser.atKind('identifier') && /^[;,=[{]$/.test(parser.peek(1).text));
}

/** The one variable of a condition or a range-for. */
export function parseSoleVariable(parser: Parser): VariableDeclaration | BindingDeclaration {
  const from = parser.index;
  const context: DeclarationContext = { place: 'block', templateHeads: [] };
  const specifiers = parseSpecifiers(parser, undefined);
  requireType(parser, specifiers);
  const declared = parseInitDeclarator(parser, specifiers, context, from);
  if (declared.kind !== 'variable' && declared.kind !== 'bindings')
    parser.fail(message`Expected a variable.`, declared);
  return declared;
}

export function declareAlias(parser: Parser, name: NamePart, { members }: SpecifierList): void {
  parser.declare(name.text, { kind: 'type', members });
}

function parseInitDeclarator(
  parser: Parser,
  list: SpecifierList,
  context: DeclarationContext,
  from: number,
): Declaration {
  const base: TypeNode = list.type ?? parser.node(parser.index, { kind: 'builtin', name: 'void' });
  if (parser.peek(parser.at('&') || parser.at('&&') ? 1 : 0).text === '[' && !startsAttribute(parser)) {
    return parseBindings(parser, base, from);
  }
  const attributes: Attribute[] = [...list.attributes];
  const { templateHeads } = context;
  const declarator: Declarator =
    context.place === 'class' && parser.at(':')
      ? { name: undefined, type: base, isPack: false, scope: parser.scope }
      : parseDeclarator(parser, base, from, list.isTypedef || !list.type ? 'class' : context.place, attributes);
  if (parser.accept('asm') && parser.at('(')) parser.skipBrackets();
  parseAttributes(parser, attributes);
  const { name, type } = declarator;
  if (name && list.isTypedef) {
    declareAlias(parser, lastPart(name), list);
    return parser.node(from, { kind: 'alias', name: lastPart(name), type, templateHeads, attributes });
  }
  if (name && type.kind === 'function') {
    return parseFunction(parser, { ...declarator, name, type }, list, context, attributes, from);
  }
  if (!list.type) parser.failExpecting("'('");
  if (name?.parts.length === 1) parser.declare(name.parts[0].text, parser.scope.isTemplateHead ? FUNCTION : VARIABLE);
  const outerScope = parser.scope;
  parser.scope = declarator.scope;
  const bitWidth = context.place === 'class' && parser.accept(':') ? parseBitWidth(parser) : undefined;
  if (bitWidth) parseAttributes(parser, attributes);
  const initializer = parseInitializer(parser);
  parser.scope = outerScope;
  const specifiers = list.flags;
  return parser.node(from, {
    kind: 'variable',
    name,
    type,
    specifiers,
    initializer,
    bitWidth,
    templateHeads,
    attributes,
  });
}

// bindings: ('&' | '&&')? '[' identifier (',' identifier)* ']' initializer?
function parseBindings(parser: Parser, base: TypeNode, from: number): BindingDeclaration {
  if ((base.kind === 'const' ? base.inner : base).kind !== 'auto') parser.failExpecting(message`a name`);
  const type = parsePointerOperators(parser, base, from, []);
  const names: NamePart[] = [];
  parser.expect('[');
  do names.push(parseIdentifier(parser));
  while (parser.accept(','));
  parser.expect(']');
  for (const name of names) parser.declare(name.text, VARIABLE);
  return parser.node(from, { kind: 'bindings', names, type, initializer: parseInitializer(parser) });
}

// function: ... ('override' | 'final')* ('=' ('default' | 'delete' | '0') | function-body)?
function parseFunction(
  parser: Parser,
  { name, type, scope }: Declarator & { readonly name: Name; readonly type: FunctionTypeNode },
  list: SpecifierList,
  { templateHeads, place }: DeclarationContext,
  attributes: Attribute[],
  from: number,
): FunctionDeclaration {
  const { text, conversionType } = lastPart(name);
  const specialRole = conversionType ? 'conversion' : text.startsWith('~') ? 'destructor' : 'constructor';
  const role = list.type ? 'ordinary' : specialRole;
  if (role === 'constructor' && text.startsWith('operator')) parser.fail(message`'${text}' needs a return type.`, name);
  if (role === 'ordinary' && name.parts.length === 1) parser.declare(text, FUNCTION);
  let isOverride = false;
  while (parser.at('override') || parser.at('final')) isOverride = parser.next().text === 'override' || isOverride;
  parseAttributes(parser, attributes);
  let marker: FunctionDeclaration['marker'];
  if (parser.accept('=')) {
    const word = parser.token.text;
    if (word !== 'default' && word !== 'delete' && word !== '0')
      parser.failExpecting(message`'default', 'delete' or '0'`);
    marker = word === '0' ? 'pure' : word;
    parser.next();
  }
  const hasBody = parser.at('{') || parser.at('try') || (parser.at(':') && role === 'constructor');
  if (hasBody && place === 'block') parser.fail(message`A function cannot be defined inside another.`, name);
  const body = hasBody ? parseFunctionBody(parser, type, scope) : undefined;
  const specifiers = list.flags;
  return parser.node(from, {
    kind: 'function',
    role,
    name,
    type,
    specifiers,
    marker,
    isOverride,
    body,
    templateHeads,
    attributes,
  });
}
