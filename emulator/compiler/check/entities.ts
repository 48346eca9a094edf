/** What a name can denote. Declaring one costs little: its type is worked out when it is first used. */
import type { Expr } from '../model/ir';
import type { BitRange, TemplateArgument, Type } from '../model/types';
import type { Span } from '../source';
import type * as ast from '../syntax/ast';
import type { ClassSymbol } from './class-symbol';
import type { Lazy } from './errors';
import type { FunctionSet } from './function-set';
import type { Scope } from './scope';
import type { VariableSymbol } from './variable-symbol';

/** A piece of syntax with the scope that gives its names their meaning. */
export interface Scoped<Node> {
  readonly node: Node;
  readonly scope: Scope;
}

export type Entity =
  | NamespaceEntity
  | TypeEntity
  | TemplateEntity
  | FunctionSet
  | VariableEntity
  | FieldEntity
  | ValueEntity
  | PackEntity
  | InvalidEntity
  | Slot
  | Pattern;

interface Named {
  readonly span: Span;
}

export interface NamespaceEntity extends Named {
  readonly kind: 'namespace';
  readonly scope: Scope;
}

export interface TypeEntity extends Named {
  readonly kind: 'type';
  readonly type: Lazy<Type> | (() => Type);
  /** Inside a class template, its own name is both the class and the template. */
  readonly template?: ClassTemplate;
}

export type TemplateEntity = ClassTemplate | AliasTemplate | VariableTemplate;

export interface Template<Node> extends Named {
  readonly id: number;
  readonly qualifiedName: string;
  readonly scope: Scope;
  node: Node;
  head: ast.TemplateHead;
  /** Earlier declarations may hold the default arguments. */
  readonly heads: ast.TemplateHead[];
  readonly specializations: Scoped<Node>[];
}

export interface ClassTemplate extends Template<ast.ClassDeclaration> {
  readonly kind: 'classTemplate';
  readonly instances: Map<string, ClassSymbol>;
  readonly guides: Scoped<Extract<ast.Declaration, { kind: 'deductionGuide' }>>[];
}

export interface AliasTemplate extends Template<ast.AliasDeclaration> {
  readonly kind: 'aliasTemplate';
  readonly instances: Map<string, () => Type>;
}

export interface VariableTemplate extends Template<ast.VariableDeclaration> {
  readonly kind: 'variableTemplate';
  readonly instances: Map<string, () => VariableSymbol>;
}

export interface VariableEntity extends Named {
  readonly kind: 'variable';
  readonly variable: () => VariableSymbol;
  /** What `decltype` gives, where the variable is only a reference to what the name means. */
  readonly declaredType?: Type;
  /** For the pointer that stands for an array of run-time length. */
  readonly runtimeLengths?: readonly Expr[];
  /** The declarations seen so far of a variable at namespace scope. */
  readonly declarations?: ast.VariableDeclaration[];
}

export interface FieldEntity extends Named {
  readonly kind: 'field';
  readonly name: string;
  readonly owner: ClassSymbol;
  readonly access: ast.Access;
  readonly type: () => Type;
  readonly node?: ast.VariableDeclaration;
  /** For a member of an anonymous union or struct: the unnamed field that holds it, and the member within. */
  readonly nested?: { readonly holder: FieldEntity; readonly member: FieldEntity };
  /** Set when the class is laid out. */
  offsetBytes: number;
  bits?: BitRange;
  isInvalid?: boolean;
}

/** An enumerator or a template's value parameter. */
export interface ValueEntity extends Named {
  readonly kind: 'value';
  readonly at: (span: Span) => Expr;
}

export interface PackEntity extends Named {
  readonly kind: 'pack';
  readonly items: readonly Entity[];
}

/** A name whose declaration had a mistake. */
export interface InvalidEntity extends Named {
  readonly kind: 'invalid';
}

/** A template parameter that is being deduced. */
export interface Slot extends Named {
  readonly kind: 'slot';
  readonly parameter: ast.TemplateParameter;
  value?: TemplateArgument;
}

/** A parameter of an alias template during deduction: it stands for the arguments as written. */
export interface Pattern extends Named {
  readonly kind: 'pattern';
  readonly items: readonly Scoped<ast.TypeOrExpression>[];
}

export function isTemplate(entity: Entity): entity is TemplateEntity {
  return entity.kind === 'classTemplate' || entity.kind === 'aliasTemplate' || entity.kind === 'variableTemplate';
}

export function isTypeName(entity: Entity): boolean {
  return entity.kind === 'type' || entity.kind === 'classTemplate' || entity.kind === 'aliasTemplate';
}

export function typeEntity(type: Type, span: Span): TypeEntity {
  return { kind: 'type', span, type: () => type };
}

export function variableEntity(variable: VariableSymbol): VariableEntity {
  return { kind: 'variable', span: variable.span, variable: () => variable };
}
