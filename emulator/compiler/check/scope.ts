import type { Expr } from '../model/ir';
import type { Variable } from '../model/program';
import type { Type } from '../model/types';
import type { Span } from '../source';
import type { ClassDeclaration, EnumDeclaration, TypeNode } from '../syntax/ast';
import type { ClassSymbol } from './class-symbol';
import type { Entity } from './entities';
import type { FunctionSymbol } from './function-symbol';
import type { Unit } from './unit';
import type { VariableSymbol } from './variable-symbol';

export type ScopeKind = 'namespace' | 'class' | 'enum' | 'template' | 'block';

/** The function whose body is being checked. */
export interface Routine {
  readonly symbol: FunctionSymbol;
  /** The pointer to the arguments that `...` stands for. */
  readonly extraArguments?: VariableSymbol;
  readonly returns: TypeNode;
  returnsValue: boolean;
  /** Each `return`, with the local object that it names, if it is no more than that. */
  readonly exits: { readonly statement: { value?: Expr }; readonly local: Variable | undefined }[];
  readonly labels: Map<string, Scope>;
  readonly jumps: { readonly label: string; readonly span: Span; readonly scope: Scope }[];
}

export class Scope {
  readonly names = new Map<string, Entity>();
  /** Classes and enums, which `struct stat` finds even when a function hides the name. */
  tags: Map<string, Entity> | undefined;
  definedTypes: Map<ClassDeclaration | EnumDeclaration, Type> | undefined;
  /** Namespaces made visible by a using-directive, or by being inline or unnamed. */
  usings: Scope[] | undefined;
  /** What qualified names declared here start with. */
  prefix: string;
  /** In an unnamed namespace. */
  isInternal: boolean;
  /** The innermost class around this scope. */
  owner: ClassSymbol | undefined;
  routine: Routine | undefined;
  /** Builds the `this` pointer, where there is one. */
  self: ((span: Span) => Expr) | undefined;
  canBreak: boolean;
  canContinue: boolean;

  constructor(
    readonly unit: Unit,
    readonly parent: Scope | undefined,
    readonly kind: ScopeKind,
  ) {
    const enclosing = kind === 'class' ? undefined : parent;
    this.prefix = parent?.prefix ?? '';
    this.isInternal = parent?.isInternal ?? false;
    this.owner = parent?.owner;
    this.routine = enclosing?.routine;
    this.self = enclosing?.self;
    this.canBreak = enclosing?.canBreak ?? false;
    this.canContinue = enclosing?.canContinue ?? false;
  }

  child(kind: ScopeKind = 'block'): Scope {
    return new Scope(this.unit, this, kind);
  }

  get namespace(): Scope {
    return this.kind === 'namespace' || !this.parent ? this : this.parent.namespace;
  }

  get isInTemplate(): boolean {
    return (this.kind === 'template' && this.names.size > 0) || (this.parent?.isInTemplate ?? false);
  }

  encloses(inner: Scope | undefined): boolean {
    return inner !== undefined && (inner === this || this.encloses(inner.parent));
  }
}
