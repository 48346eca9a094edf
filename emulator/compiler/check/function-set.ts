import { message } from '../../message';
import { typeName } from '../model/type-names';
import { isUserCode, type Span } from '../source';
import type * as ast from '../syntax/ast';
import type { ClassSymbol } from './class-symbol';
import { declareName } from './declarations';
import type { Scoped } from './entities';
import { attempt, fail } from './errors';
import { FunctionSymbol } from './function-symbol';
import { FunctionTemplate } from './function-template';
import type { Scope } from './scope';
import { resolveSignature } from './signatures';
import { findAuto } from './syntax-queries';

export interface DeclaredFunction extends Scoped<ast.FunctionDeclaration> {
  /** The class of a member function. */
  readonly owner?: ClassSymbol;
  readonly access?: ast.Access;
}

export type Overload = FunctionSymbol | FunctionTemplate;

/** The functions of one name in one scope. Their signatures are worked out when the name is first used. */
export class FunctionSet {
  readonly kind = 'functions';
  readonly declared: DeclaredFunction[] = [];
  /** `template <>` definitions. */
  readonly specializations: DeclaredFunction[] = [];
  /** Sets that using-declarations bring in. */
  readonly imported: FunctionSet[] = [];
  /** One declaration had a mistake, so a call that matches no other is not a new one. */
  hasInvalid = false;
  private readonly resolved: Overload[] = [];
  private resolvedCount = 0;

  constructor(readonly span: Span) {}

  /** The set that a scope has for a name, which is made if need be. */
  static in(scope: Scope, name: ast.NamePart): FunctionSet {
    const earlier = scope.names.get(name.text);
    if (earlier?.kind === 'functions') return earlier;
    const set = new FunctionSet(name);
    declareName(scope, name.text, set);
    return set;
  }

  static union(...sets: FunctionSet[]): FunctionSet {
    if (sets.length === 1) return sets[0];
    const union = new FunctionSet(sets[0].span);
    union.imported.push(...sets);
    return union;
  }

  add(declared: DeclaredFunction): void {
    (declared.node.templateHeads.at(-1)?.length === 0 ? this.specializations : this.declared).push(declared);
  }

  get own(): Overload[] {
    while (this.resolvedCount < this.declared.length) this.resolve(this.declared[this.resolvedCount++]);
    return this.resolved;
  }

  get overloads(): readonly Overload[] {
    return this.imported.length === 0 ? this.own : [...this.closure(new Set())].flatMap((set) => set.own);
  }

  get isIncomplete(): boolean {
    return [...this.closure(new Set())].some((set) => set.hasInvalid);
  }

  private closure(sets: Set<FunctionSet>): Set<FunctionSet> {
    if (sets.has(this)) return sets;
    sets.add(this);
    for (const set of this.imported) set.closure(sets);
    return sets;
  }

  private resolve(declared: DeclaredFunction): void {
    const { node, scope, owner } = declared;
    const template = FunctionTemplate.of(declared, this);
    if (template) return void this.resolved.push(template);
    const check = (): true => {
      this.merge(
        new FunctionSymbol(declared, resolveSignature(node.type, scope, node.specifiers.isStatic ? undefined : owner)),
      );
      return true;
    };
    if (isUserCode(node)) this.hasInvalid = !scope.unit.recover(node, check, () => false) || this.hasInvalid;
    else attempt(check);
  }

  private merge(symbol: FunctionSymbol): void {
    const index = this.resolved.findIndex((other) => other instanceof FunctionSymbol && other.key === symbol.key);
    const earlier = this.resolved[index] as FunctionSymbol | undefined;
    const { node } = symbol;
    const isSameReturn = earlier?.signature.returns === symbol.signature.returns;
    if (!earlier || (node.role === 'conversion' && !isSameReturn)) {
      this.resolved.push(symbol);
    } else if (isUserCode(node) && !isUserCode(earlier.node) && ((node.body && earlier.node.body) || !isSameReturn)) {
      this.resolved[index] = symbol;
    } else if (isSameReturn || findAuto(node.type.returns) || symbol.side !== 'host') {
      // Overloads may differ only in an address space or in volatile, which Belay drops; the first of them serves.
      const isRedefinition = node.body && earlier.declarations.some((declared) => declared.node.body);
      if (isRedefinition && symbol.side === 'host' && earlier.side === 'host' && !symbol.owner) {
        fail(node.name, message`'${symbol.name}' is defined twice.`, [
          { span: earlier.span, message: message`The first definition.` },
        ]);
      }
      earlier.declarations.push(symbol.declared);
    } else {
      fail(node.name, message`'${symbol.name}' was declared to return '${typeName(earlier.returnType)}'.`);
    }
  }
}
