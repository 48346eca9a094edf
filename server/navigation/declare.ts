/** Enters declarations into scopes, and joins those that declare one thing. */
import { isUserCode } from '../../emulator/compiler/source';
import type * as ast from '../../emulator/compiler/syntax/ast';
import { NO_BINDINGS, resolveName, shapeOfFound } from './lookup';
import { spell } from './spelling';
import { CodeSymbol, lastPartOf, Scope, type SymbolDetails, type SymbolKind } from './symbols';

type Namespace = Extract<ast.Declaration, { kind: 'namespace' }>;

export class SymbolTable {
  readonly global = new Scope(undefined);
  /** What each of the user's declarations declares. */
  readonly declared = new Map<ast.Declaration, CodeSymbol>();

  constructor(declarations: readonly ast.Declaration[]) {
    for (const node of declarations) this.declare(node, this.global);
  }

  declare(node: ast.Declaration, scope: Scope, access?: ast.Access): CodeSymbol | undefined {
    const symbol = this.enter(node, scope, access);
    if (symbol && (isUserCode(node) || node.kind === 'namespace')) this.declared.set(node, symbol);
    return symbol;
  }

  private enter(node: ast.Declaration, scope: Scope, access: ast.Access | undefined): CodeSymbol | undefined {
    switch (node.kind) {
      case 'namespace':
        return this.enterNamespace(node, scope);
      case 'class':
        return this.enterClass(node, scope, access);
      case 'enum':
        return enterEnum(node, scope, access);
      case 'function':
        return enterFunction(node, scope, access);
      case 'variable':
        return enterVariable(node, scope, access);
      case 'alias':
        return scope.declare('alias', node.name, node, { node, type: node.type, access });
      case 'namespaceAlias': {
        const target = membersOfName(node.target, scope);
        return Object.assign(scope.declare('namespace', node.name, node), { members: () => target });
      }
      case 'usingNamespace': {
        const target = membersOfName(node.target, scope);
        if (target && !scope.usings.includes(target)) scope.usings.push(target);
        return undefined;
      }
      case 'using':
        for (const symbol of [...resolveName(node.target, scope).symbols]) scope.add(symbol);
        return undefined;
      case 'bindings':
        for (const name of node.names) scope.declare('variable', name, node);
        return undefined;
      default:
        return undefined;
    }
  }

  private enterNamespace(node: Namespace, scope: Scope): CodeSymbol {
    const name = node.name?.text ?? '';
    let symbol = scope.names.get(name)?.find(({ kind }) => kind === 'namespace');
    let members = symbol?.members();
    if (!symbol || !members) {
      symbol = scope.add(new CodeSymbol('namespace', name, scope));
      members = new Scope(scope, symbol);
      symbol.members = () => members;
      if (node.isInline || !node.name) scope.usings.push(members);
    }
    symbol.sites.push({ name: node.name ?? node, whole: node, isDefinition: true });
    for (const member of node.members) this.declare(member, members);
    return symbol;
  }

  private enterClass(node: ast.ClassDeclaration, lexical: Scope, access: ast.Access | undefined): CodeSymbol {
    const part = node.name && lastPartOf(node.name);
    const scope = (node.name && homeOf(node.name, lexical, node)) ?? lexical;
    const earlier = part && scope.names.get(part.text)?.findLast(({ kind }) => kind === 'class');
    const isReplaced = earlier && node.members && earlier.site.isDefinition;
    const isNew = !earlier || isReplaced || part.templateArguments;
    const symbol = isNew ? new CodeSymbol('class', part?.text ?? '', scope, { node, access }) : earlier;
    if (part?.templateArguments) earlier?.specializations.push(symbol);
    else if (part && isNew) scope.add(symbol);
    symbol.sites.push({ name: part ?? node, whole: node, isDefinition: node.members !== undefined });
    lexical.definedTypes.set(node, symbol);
    if (!node.members) return symbol;
    symbol.define({ node, access });
    let members: Scope | undefined;
    symbol.members = () => {
      if (!members) this.enterMembers(node, (members = new Scope(symbol.inner, symbol)));
      return members;
    };
    if (node.isAnonymous) for (const [field] of symbol.members()?.names.values() ?? []) scope.add(field);
    return symbol;
  }

  private enterMembers({ key, members = [] }: ast.ClassDeclaration, scope: Scope): void {
    let access: ast.Access = key === 'class' ? 'private' : 'public';
    for (const member of members) {
      if (member.kind === 'access') access = member.access;
      else this.declare(member, scope, access);
    }
  }
}

function enterEnum(node: ast.EnumDeclaration, scope: Scope, access: ast.Access | undefined): CodeSymbol {
  const part = node.name && lastPartOf(node.name);
  const earlier = part && scope.names.get(part.text)?.find(({ kind }) => kind === 'enum');
  const symbol = earlier ?? new CodeSymbol('enum', part?.text ?? '', scope, { node, access });
  if (part && !earlier) scope.add(symbol);
  symbol.sites.push({ name: part ?? node, whole: node, isDefinition: node.enumerators !== undefined });
  scope.definedTypes.set(node, symbol);
  if (!node.enumerators) return symbol;
  symbol.define({ node, access });
  const members = new Scope(scope, symbol);
  symbol.members = () => members;
  for (const { name, value } of node.enumerators) {
    const enumerator = members.declare('enumerator', name, name, { value, access });
    if (!node.isScoped) scope.add(enumerator);
  }
  return symbol;
}

function enterFunction(node: ast.FunctionDeclaration, lexical: Scope, access: ast.Access | undefined): CodeSymbol {
  const part = lastPartOf(node.name);
  const home = homeOf(node.name, lexical, node) ?? (node.specifiers.isFriend ? namespaceAround(lexical) : lexical);
  const isMember = home.owner?.kind === 'class';
  const kind: SymbolKind = node.role === 'constructor' ? 'constructor' : isMember ? 'method' : 'function';
  const overloads = kind === 'constructor' ? home.constructors : (home.names.get(part.text) ?? []);
  // Belay's headers declare each function once, and comparing all their overloads would be slow.
  let symbol = isUserCode(node) ? findRedeclared(node, overloads, home !== lexical) : undefined;
  if (!symbol) {
    symbol = new CodeSymbol(kind, part.text, home, { node, type: node.type, access });
    if (kind === 'constructor') home.constructors.push(symbol);
    else home.add(symbol);
  }
  symbol.sites.push({ name: part, whole: node, isDefinition: node.body !== undefined });
  return symbol;
}

/** A qualified name or a specialisation must have been declared, so its types need not be spelt alike. */
function findRedeclared(
  node: ast.FunctionDeclaration,
  overloads: readonly CodeSymbol[],
  isQualified: boolean,
): CodeSymbol | undefined {
  const { parameters, isConst } = node.type;
  const alike = overloads.filter(
    ({ functionType }) => functionType?.parameters.length === parameters.length && functionType.isConst === isConst,
  );
  if (alike.length === 0) return undefined;
  const key = parameterKey(node.type);
  const same = alike.find(({ functionType }) => functionType && parameterKey(functionType) === key);
  const mustExist = isQualified || node.templateHeads.at(-1)?.length === 0;
  return same ?? (mustExist ? (alike.find(({ site }) => !site.isDefinition) ?? alike[0]) : undefined);
}

export function parameterKey({ parameters }: ast.FunctionTypeNode): string {
  return parameters.map(({ type }) => spell(type.kind === 'const' ? type.inner : type).replace(/\w+::/g, '')).join();
}

function enterVariable(
  node: ast.VariableDeclaration,
  lexical: Scope,
  access: ast.Access | undefined,
): CodeSymbol | undefined {
  if (!node.name) return undefined;
  const part = lastPartOf(node.name);
  const home = homeOf(node.name, lexical, node) ?? lexical;
  const { initializer, specifiers } = node;
  const value = initializer?.style === 'parentheses' ? undefined : initializer?.value;
  const details: SymbolDetails = { node, type: node.type, value, access };
  const kind = home.owner?.kind === 'class' ? 'field' : 'variable';
  const earlier = home.isLocal ? undefined : home.names.get(part.text)?.find((symbol) => symbol.kind === kind);
  const symbol = earlier ?? home.add(new CodeSymbol(kind, part.text, home, details));
  symbol.sites.push({ name: part, whole: node, isDefinition: !specifiers.isExtern || initializer !== undefined });
  return symbol;
}

/** The scope that a qualified name is declared in. */
function homeOf(
  name: ast.Name,
  scope: Scope,
  { templateHeads }: { templateHeads: readonly ast.TemplateHead[] },
): Scope | undefined {
  if (name.parts.length === 1) return undefined;
  return membersOfName({ ...name, parts: name.parts.slice(0, -1) }, scope.withParameters(templateHeads));
}

function membersOfName(name: ast.Name, scope: Scope): Scope | undefined {
  const shape = shapeOfFound(resolveName(name, scope, { wantsType: true }), lastPartOf(name), scope, NO_BINDINGS);
  if (shape?.kind !== 'named') return undefined;
  return shape.symbol.members() ?? shape.symbol.specializations.at(0)?.members();
}

function namespaceAround(scope: Scope): Scope {
  return scope.owner?.kind === 'namespace' || !scope.parent ? scope : namespaceAround(scope.parent);
}
