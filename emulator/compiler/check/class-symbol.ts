import { message } from '../../message';
import { className } from '../model/type-names';
import type { ClassInfo, ClassLayout, ClassType, TemplateArgument } from '../model/types';
import type { Span } from '../source';
import type * as ast from '../syntax/ast';
import { declareMembers } from './class-members';
import type { ClassTemplate, FieldEntity, Scoped } from './entities';
import { attempt, fail, failSilently } from './errors';
import { FunctionSet } from './function-set';
import type { FunctionSymbol } from './function-symbol';
import { layOut, type Layout } from './layout';
import { findMemberDefinitions } from './member-definitions';
import { selectSpecialization } from './partial-ordering';
import type { Scope } from './scope';
import { createType } from './type-table';
import type { VariableSymbol } from './variable-symbol';

export interface Base {
  readonly symbol: ClassSymbol;
  readonly access: ast.Access;
  readonly isVirtual: boolean;
  /** Names a template parameter, which hides its members from unqualified lookup. */
  readonly isDependent: boolean;
  offsetBytes: number;
}

/** A class goes through three stages, each on demand: named, members declared, laid out. */
export class ClassSymbol implements ClassInfo {
  readonly type: ClassType = createType<ClassType>({ kind: 'class', info: this });
  qualifiedName: string;
  /** Holds the members, once they are declared. */
  scope: Scope;
  definition: Scoped<ast.ClassDeclaration> | undefined;
  readonly bases: Base[] = [];
  readonly fields: FieldEntity[] = [];
  readonly constructors: FunctionSet;
  readonly destructors: FunctionSet;
  readonly conversions: FunctionSet;
  /** Bases named by `using Base::Base`. */
  readonly constructorSources: ClassSymbol[] = [];
  readonly friends = new Map<string, FunctionSet>();
  readonly assertions: Extract<ast.Declaration, { kind: 'staticAssert' }>[] = [];
  hasFriends = false;
  hasVirtualMethods = false;
  /** A base or member could not be read, so a name that is missing may have been there. */
  hasInvalidPart = false;
  hasImplicitMembers = false;
  /** The virtual functions in table order, and the tables by the offset of their pointer. */
  slots: FunctionSymbol[] | undefined;
  tables: Map<number, VariableSymbol> | undefined;
  private areMembersDeclared = false;
  private laidOut: Layout | 'running' | undefined;

  constructor(
    readonly name: string,
    public key: ast.ClassKey,
    public span: Span,
    readonly enclosing: Scope,
    readonly template?: ClassTemplate,
    readonly templateArguments: readonly TemplateArgument[] = [],
  ) {
    this.qualifiedName = enclosing.prefix + name;
    this.scope = enclosing;
    this.constructors = new FunctionSet(span);
    this.destructors = new FunctionSet(span);
    this.conversions = new FunctionSet(span);
  }

  get flatArguments(): readonly TemplateArgument[] {
    const last = this.templateArguments.at(-1);
    return last?.kind === 'pack' ? [...this.templateArguments.slice(0, -1), ...last.items] : this.templateArguments;
  }

  /** The fields whose type could be worked out. */
  get usableFields(): FieldEntity[] {
    this.requireLayout(this.span);
    return this.fields.filter((field) => !field.isInvalid);
  }

  get isPolymorphic(): boolean {
    this.members();
    return this.hasVirtualMethods || this.bases.some((base) => base.symbol.isPolymorphic);
  }

  /** The scope of its members; undefined while the class has no definition. */
  members(): Scope | undefined {
    if (this.areMembersDeclared) return this.scope;
    return this.enclosing.unit.nested(this.span, () => {
      const definition = this.definition ?? this.findDefinition();
      if (!definition || this.areMembersDeclared) return definition && this.scope;
      this.definition = definition;
      this.key = definition.node.key;
      this.open(definition.scope);
      declareMembers(this, definition.node);
      return this.scope;
    });
  }

  /** Starts the scope of members, for the caller to fill. */
  open(enclosing: Scope): void {
    this.areMembersDeclared = true;
    this.scope = enclosing.child('class');
    this.scope.owner = this;
    this.scope.prefix = `${className(this)}::`;
  }

  requireMembers(span: Span): Scope {
    return this.members() ?? this.failIncomplete(span);
  }

  layout(): ClassLayout | undefined {
    return typeof this.laidOut === 'object' ? this.laidOut : attempt(() => this.requireLayout(this.span));
  }

  get isBeingLaidOut(): boolean {
    return this.laidOut === 'running';
  }

  requireLayout(span: Span): Layout {
    if (typeof this.laidOut === 'object') return this.laidOut;
    this.requireMembers(span);
    if (this.isBeingLaidOut) this.failIncomplete(span);
    this.laidOut = 'running';
    try {
      return (this.laidOut = this.enclosing.unit.nested(span, () => layOut(this)));
    } finally {
      if (this.isBeingLaidOut) this.laidOut = undefined;
    }
  }

  /** The bases that lead to `base`, nearest first; undefined when it is not this class or a base of it. */
  pathTo(base: ClassSymbol): Base[] | undefined {
    if (base === this) return [];
    this.members();
    for (const direct of this.bases) {
      const rest = direct.symbol.pathTo(base);
      if (rest) return [direct, ...rest];
    }
    return undefined;
  }

  offsetOf(base: ClassSymbol): number {
    if (base === this) return 0;
    if (!this.isBeingLaidOut) this.requireLayout(this.span);
    return (this.pathTo(base) ?? []).reduce((offsetBytes, step) => offsetBytes + step.offsetBytes, 0);
  }

  private findDefinition(): Scoped<ast.ClassDeclaration> | undefined {
    if (this.template) {
      const selected = selectSpecialization(this.template, this.templateArguments);
      return selected.node.members ? selected : undefined;
    }
    const { owner } = this.enclosing;
    const found = owner && findMemberDefinitions(owner, this.name).find(({ node }) => node.kind === 'class');
    return found?.node.kind === 'class' ? { node: found.node, scope: found.scope } : undefined;
  }

  private failIncomplete(span: Span): never {
    if (this.enclosing.unit.options.isHeaderMissing) failSilently(span);
    fail(span, message`'${className(this)}' is declared but not defined here.`);
  }
}

export function classOf(type: ClassType): ClassSymbol {
  return type.info as ClassSymbol;
}
