/**
 * What the parser must know of names to find the shape of the tree: which are types, and which may take `<`.
 * It ignores template arguments and overloads. The checker does the real lookup.
 */

export interface Entity {
  /** `function` covers variable templates too: a `<` after either opens template arguments. */
  readonly kind: 'type' | 'function' | 'variable' | 'namespace' | 'unknown';
  readonly members?: Members;
}

export const UNKNOWN: Entity = { kind: 'unknown' };
export const TYPE: Entity = { kind: 'type' };
export const FUNCTION: Entity = { kind: 'function' };
export const VARIABLE: Entity = { kind: 'variable' };

export function isValue(entity: Entity): boolean {
  return entity.kind === 'variable' || entity.kind === 'function';
}

let searchCount = 0;

/** The names of a namespace, class, enum or block. */
export class Members {
  names = new Map<string, Entity>();
  /** Base classes, specialisations and inline namespaces. */
  imports: Members[] = [];
  /** Namespaces named by `using namespace`. */
  directives: Members[] = [];
  /** Those of `names` that are namespaces, which a copy of the table must copy too. */
  namespaceNames: string[] | undefined = undefined;
  private lastSearch = 0;

  constructor(
    readonly table: NameTable,
    /** The class or namespace around this one. */
    readonly owner?: Members,
  ) {}

  /** `isQualifier` is set before `::`, where variables and functions do not hide other names. */
  find(name: string, isQualifier: boolean, followsDirectives: boolean): Entity | undefined {
    return this.search(name, isQualifier, followsDirectives, ++searchCount);
  }

  declare(name: string, entity: Entity): void {
    if (entity.kind === 'namespace') (this.namespaceNames ??= []).push(name);
    // A function may share its name with a class, as `stat` does.
    const members = entity.members ? undefined : this.names.get(name)?.members;
    this.names.set(name, members && isValue(entity) ? { kind: entity.kind, members } : entity);
  }

  private search(name: string, isQualifier: boolean, followsDirectives: boolean, search: number): Entity | undefined {
    if (this.lastSearch === search) return undefined;
    this.lastSearch = search;
    let found = this.names.get(name);
    if (found && isQualifier && isValue(found) && !found.members) found = undefined;
    for (let index = 0; !found && index < this.imports.length; index++) {
      found = this.imports[index].search(name, isQualifier, followsDirectives, search);
    }
    for (let index = 0; !found && followsDirectives && index < this.directives.length; index++) {
      found = this.directives[index].search(name, isQualifier, true, search);
    }
    return found;
  }
}

export interface Scope {
  readonly members: Members;
  readonly parent: Scope | undefined;
  /** Holds only template parameters: other names are declared in the scope around it. */
  readonly isTemplateHead: boolean;
}

export function lookUp(innermost: Scope, name: string, isQualifier: boolean): Entity {
  // Names that `using namespace` brings in rank below those of every enclosing scope.
  return search(innermost, name, isQualifier, false) ?? search(innermost, name, isQualifier, true) ?? UNKNOWN;
}

function search(innermost: Scope, name: string, isQualifier: boolean, followsDirectives: boolean): Entity | undefined {
  for (let scope: Scope | undefined = innermost; scope; scope = scope.parent) {
    const found = scope.members.find(name, isQualifier, followsDirectives);
    if (found) return found;
  }
  return undefined;
}

export class NameTable {
  readonly global: Members;
  /** Every name that is a template somewhere, which is all there is to go on in `object.name<`. */
  readonly templateNames: Set<string>;

  /** Starts with the names of `earlier`, which stays as it is so that other units can start from it too. */
  constructor(earlier: NameTable | undefined) {
    this.global = earlier ? this.copyNamespace(earlier.global, new Map()) : new Members(this);
    this.templateNames = new Set(earlier?.templateNames);
  }

  private copyNamespace(original: Members, copies: Map<Members, Members>): Members {
    const known = copies.get(original);
    if (known) return known;
    const copy = new Members(this, original.owner && copies.get(original.owner));
    copies.set(original, copy);
    copy.names = new Map(original.names);
    for (const name of original.namespaceNames ?? []) {
      const entity = original.names.get(name);
      if (entity?.kind === 'namespace' && entity.members) {
        copy.declare(name, { kind: 'namespace', members: this.copyNamespace(entity.members, copies) });
      }
    }
    copy.imports = original.imports.map((members) => this.copyNamespace(members, copies));
    copy.directives = original.directives.map((members) => this.copyNamespace(members, copies));
    return copy;
  }
}
