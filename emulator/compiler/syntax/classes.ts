/** Class and enum specifiers. */
import { message } from '../../message';
import type { Access, Attribute, BaseSpecifier, ClassKey, Declaration, EnumDeclaration, Name, TypeNode } from './ast';
import { parseAttributes, skipAttributes } from './attributes';
import { parseDeclarationsInBraces } from './declarations';
import { parseAssignment } from './expressions';
import { type Entity, Members, TYPE, VARIABLE } from './name-table';
import { lastPart, parseIdentifier, parseName, type ResolvedName, startsName } from './names';
import type { Parser } from './parser';
import {
  type DeclarationContext,
  parseSpecifiers,
  parseTypeSpecifiers,
  requireType,
  type SpecifierList,
} from './specifiers';

export function accessOf(text: string): Access | undefined {
  return text === 'public' || text === 'protected' || text === 'private' ? text : undefined;
}

// class-specifier: class-key attributes name? 'final'? (':' bases)? ('{' members '}')?
export function parseClassSpecifier(
  parser: Parser,
  key: ClassKey,
  list: SpecifierList,
  context: DeclarationContext | undefined,
): void {
  const from = parser.index;
  const attributes: Attribute[] = [];
  parser.next();
  parseAttributes(parser, attributes);
  if (startsExportMacro(parser)) parser.next();
  const resolved = startsName(parser) ? parseName(parser, 'type') : undefined;
  const name = resolved?.name;
  if (parser.at('final') && /^[:{]$/.test(parser.peek(1).text)) parser.next();
  // Outside a declaration, a colon may belong to a conditional or a range-for.
  const hasBases =
    parser.at(':') && (context !== undefined || /^(public|protected|private)$/.test(parser.peek(1).text));
  const isDefinition = parser.at('{') || hasBases;
  if (!isDefinition && !(context && parser.at(';') && !list.flags.isFriend && name)) {
    referToTag(parser, key, resolved, list, from);
    return;
  }
  const members = declareTag(parser, resolved);
  let bases: BaseSpecifier[] = [];
  let declarations: Declaration[] | undefined;
  const packBytes = parser.input.packings.findLast((packing) => packing.tokenIndex <= from)?.packBytes;
  if (isDefinition) {
    const outerScope = parser.scope;
    parser.enterQualifier(resolved?.qualifier);
    if (parser.accept(':')) bases = parseBases(parser, members);
    parser.enterScope(members);
    declarations = parseMembers(parser, name && lastPart(name).text);
    parser.scope = outerScope;
    if (parser.at('__attribute__')) parseAttributes(parser, attributes);
  }
  const isAnonymous = !name && parser.at(';') && !list.isTypedef;
  if (isAnonymous) for (const [member, entity] of members.names) parser.declare(member, entity);
  const declaration = parser.node(from, {
    kind: 'class',
    key,
    name,
    bases,
    members: declarations,
    isAnonymous,
    packBytes,
    templateHeads: context?.templateHeads ?? [],
    attributes,
  });
  list.declaration = declaration;
  list.type = parser.node(from, { kind: 'defined', declaration });
  list.members = members;
}

/** `class SOME_API Name {`, where the macro comes from a header that is missing. */
function startsExportMacro(parser: Parser): boolean {
  const name = parser.peek(1);
  if (!parser.input.isHeaderMissing || name.kind !== 'identifier' || name.text === 'final') return false;
  return /^[A-Z_\d]+$/.test(parser.token.text) && /^([:{]|final)$/.test(parser.peek(2).text);
}

function referToTag(
  parser: Parser,
  elaborated: ClassKey | 'enum',
  resolved: ResolvedName | undefined,
  list: SpecifierList,
  from: number,
): void {
  if (!resolved) parser.failExpecting(message`a name or '{'`);
  const { name } = resolved;
  if (resolved.entity.kind === 'unknown' && name.parts.length === 1) parser.declare(name.parts[0].text, TYPE);
  list.type = parser.node(from, { kind: 'named', name, elaborated });
  list.members = resolved.entity.members;
}

/** Finds or makes the table for the members of a class or enum that is being declared. */
function declareTag(parser: Parser, resolved: ResolvedName | undefined): Members {
  const { table } = parser.input;
  const owner = resolved?.qualifier ?? parser.declaringMembers;
  if (!resolved) return new Members(table, owner);
  const { text, templateArguments } = lastPart(resolved.name);
  const isReference = templateArguments !== undefined || resolved.name.parts.length > 1;
  const earlier = (isReference ? resolved.entity : owner.names.get(text))?.members;
  // Tables of earlier library sections are shared between programs, and must not change.
  const isChangeable = earlier?.table === table;
  if (isChangeable && !templateArguments) return earlier;
  const members = new Members(table, owner);
  if (isChangeable) earlier.imports.push(members);
  const entity: Entity = { kind: 'type', members };
  if (!isReference) parser.declare(text, entity);
  return members;
}

// base: ('virtual' | access)* type '...'?
function parseBases(parser: Parser, members: Members): BaseSpecifier[] {
  const bases: BaseSpecifier[] = [];
  do {
    const from = parser.index;
    skipAttributes(parser);
    let isVirtual = parser.accept('virtual');
    const access = accessOf(parser.token.text);
    if (access) parser.next();
    isVirtual ||= parser.accept('virtual');
    const specifiers = parseSpecifiers(parser, undefined);
    const type = requireType(parser, specifiers);
    if (specifiers.members) members.imports.push(specifiers.members);
    bases.push(parser.node(from, { type, access, isVirtual, isPack: parser.accept('...') }));
  } while (parser.accept(','));
  return bases;
}

function parseMembers(parser: Parser, className: string | undefined): Declaration[] {
  const isOutermost = !parser.deferredBodies;
  const bodies = (parser.deferredBodies ??= []);
  const declarations = parseDeclarationsInBraces(parser, { place: 'class', className, templateHeads: [] });
  if (isOutermost) {
    parser.deferredBodies = undefined;
    for (const parseBody of bodies) parseBody();
  }
  return declarations;
}

// enum-specifier: 'enum' ('class' | 'struct')? name? (':' type)? ('{' (identifier ('=' expression)? ','?)* '}')?
export function parseEnumSpecifier(parser: Parser, list: SpecifierList, context: DeclarationContext | undefined): void {
  const from = parser.index;
  parser.next();
  const isScoped = parser.accept('class') || parser.accept('struct');
  skipAttributes(parser);
  const resolved = startsName(parser) ? parseName(parser, 'type') : undefined;
  const name: Name | undefined = resolved?.name;
  const underlying: TypeNode | undefined = context && parser.accept(':') ? parseTypeSpecifiers(parser) : undefined;
  if (!parser.at('{') && !(context && name && parser.at(';'))) {
    referToTag(parser, 'enum', resolved, list, from);
    return;
  }
  const members = declareTag(parser, resolved);
  const enumerators = parser.at('{') ? parseEnumerators(parser, members) : undefined;
  if (!isScoped) for (const enumerator of enumerators ?? []) parser.declare(enumerator.name.text, VARIABLE);
  const declaration = parser.node(from, { kind: 'enum', name, isScoped, underlying, enumerators });
  list.declaration = declaration;
  list.type = parser.node(from, { kind: 'defined', declaration });
  list.members = members;
}

function parseEnumerators(parser: Parser, members: Members): EnumDeclaration['enumerators'] {
  const enumerators = [];
  const outerScope = parser.enterScope(members);
  parser.expect('{');
  while (!parser.at('}')) {
    const name = parseIdentifier(parser);
    skipAttributes(parser);
    enumerators.push({ name, value: parser.accept('=') ? parseAssignment(parser) : undefined });
    members.declare(name.text, VARIABLE);
    if (!parser.accept(',')) break;
  }
  if (!parser.accept('}')) parser.failExpecting(message`',' or '}'`);
  parser.scope = outerScope;
  return enumerators;
}
