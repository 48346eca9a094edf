/** The names that may be written at the cursor. */
import { isUserCode, type Position } from '../../emulator/compiler/source';
import { callContextAt, expectedShapes } from './call-context';
import type { Cursor } from './cursor';
import { namedShape, NO_BINDINGS, resolveName, type Shape, shapeOfFound, withBases, withUsings } from './lookup';
import { type CodeSymbol, lastPartOf, type Scope } from './symbols';
import type { UnitIndex } from './unit-index';

export interface Candidate {
  /** The name, after any qualifier that it needs here. */
  readonly text: string;
  /** Overloads, or one symbol. */
  readonly symbols: readonly CodeSymbol[];
  /** Lower for a likelier one. */
  readonly rank: number;
}

const RANKS = { expected: 0, local: 1, users: 2, ascend: 3, library: 4, unqualified: 5 } as const;
/** What the headers need for themselves. */
const INTERNAL_NAME = /^(_|BELAY_|[bB]elay|[dD]etail$|impl$)/;
const DIALECT_WORD = /^__[a-z][a-z_]*__$/;

export function candidatesAt(cursor: Cursor, index: UnitIndex): { candidates: Candidate[]; isMember: boolean } {
  const scope = index.scopeAt(cursor.position);
  const list = new CandidateList(scope, cursor.position);
  const access = cursor.access();
  if (access?.kind === 'member') {
    list.addMembers(index.shapes.receiverOf(access, scope), ({ kind }) => kind === 'field' || kind === 'method');
  } else if (access?.kind === 'name') {
    const qualifier = { ...access.name, parts: access.name.parts.slice(0, -1) };
    if (qualifier.parts.length === 0) list.addScope(scope.global);
    else {
      const found = resolveName(qualifier, scope, { wantsType: true });
      list.addMembers(shapeOfFound(found, lastPartOf(qualifier), scope, NO_BINDINGS), () => true);
    }
  } else if (access) {
    // A designator: `{.rows = 1, .`
    const form = callContextAt(cursor, scope, index.shapes)?.forms.find(({ kind }) => kind === 'fields');
    const isDesignator = /^[{,]$/.test(cursor.textAt(cursor.tokens.length - 2));
    if (form && isDesignator) list.addMembers(namedShape(form.symbol), ({ kind }) => kind === 'field');
  } else {
    for (const shape of expectedShapes(callContextAt(cursor, scope, index.shapes))) list.addEnumerators(shape);
    list.addVisible();
    for (const macro of index.unit.preprocessing.macros()) list.add([index.symbolOfMacro(macro)]);
    list.addUnqualified('AscendC');
  }
  return { candidates: [...list.byText.values()], isMember: access !== undefined };
}

class CandidateList {
  readonly byText = new Map<string, Candidate>();

  constructor(
    private readonly scope: Scope,
    private readonly position: Position,
  ) {}

  /** The first to be added under a name hides the others. */
  add(all: readonly CodeSymbol[], qualifier = '', rank?: number): void {
    const symbols = all.filter((symbol) => this.isOffered(symbol));
    const text = qualifier + symbols.at(0)?.name;
    if (symbols.length > 0 && !this.byText.has(text)) {
      this.byText.set(text, { text, symbols, rank: rank ?? rankOf(symbols[0]) });
    }
  }

  addScope(scope: Scope, accepts: (symbol: CodeSymbol) => boolean = () => true): void {
    for (const { names } of withUsings(scope)) for (const symbols of names.values()) this.add(symbols.filter(accepts));
  }

  addMembers(shape: Shape | undefined, accepts: (symbol: CodeSymbol) => boolean): void {
    for (const { symbol } of shape?.kind === 'named' ? withBases(shape) : []) {
      for (const owner of [symbol, ...symbol.specializations]) {
        const members = owner.members();
        if (members) this.addScope(members, accepts);
      }
    }
  }

  addVisible(): void {
    for (let scope: Scope | undefined = this.scope; scope; scope = scope.parent) {
      if (scope.owner?.kind === 'class') this.addMembers(namedShape(scope.owner), () => true);
      else this.addScope(scope);
    }
  }

  addEnumerators(shape: Shape): void {
    if (shape.kind !== 'named' || shape.symbol.kind !== 'enum') return;
    const { node } = shape.symbol.details;
    const qualifier = this.qualifierOf(
      node?.kind === 'enum' && node.isScoped ? shape.symbol : shape.symbol.scope.owner,
    );
    for (const symbols of shape.symbol.members()?.names.values() ?? []) this.add(symbols, qualifier, RANKS.expected);
  }

  /** Offers the members of a namespace that no using-directive has opened, with their qualifier. */
  addUnqualified(namespace: string): void {
    for (const [name, symbols] of this.scope.global.names.get(namespace)?.at(0)?.members()?.names ?? []) {
      if (this.byText.get(name)?.symbols[0].scope !== symbols[0].scope) {
        this.add(symbols, `${namespace}::`, RANKS.unqualified);
      }
    }
  }

  /** The shortest that reaches the members of `owner` from the cursor. */
  private qualifierOf(owner: CodeSymbol | undefined): string {
    if (!owner) return '';
    const isOpen = (members: Scope | undefined): boolean => {
      for (let scope: Scope | undefined = this.scope; scope; scope = scope.parent) {
        if (withUsings(scope).some((visible) => visible === members)) return true;
      }
      return false;
    };
    return isOpen(owner.members()) ? '' : `${this.qualifierOf(owner.scope.owner)}${owner.name}::`;
  }

  private isOffered(symbol: CodeSymbol): boolean {
    const { name, scope, site, details } = symbol;
    if (name === '' || /^(~|operator\b)/.test(name)) return false;
    if (!isUserCode(site.name) && INTERNAL_NAME.test(name)) return symbol.kind === 'macro' && DIALECT_WORD.test(name);
    if (scope.isLocal) return site.name.end < this.position;
    if (details.access === undefined || details.access === 'public') return true;
    const inside = this.scope.enclosingClass;
    if (!inside || details.access === 'private') return inside !== undefined && inside === scope.enclosingClass;
    return withBases(namedShape(inside)).some((base) => base.symbol === scope.enclosingClass);
  }
}

function rankOf(symbol: CodeSymbol): number {
  if (symbol.scope.isLocal) return RANKS.local;
  if (isUserCode(symbol.site.name)) return RANKS.users;
  return symbol.qualifiedName.startsWith('AscendC') ? RANKS.ascend : RANKS.library;
}
