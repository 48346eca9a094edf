import { message } from '../../message';
import type { Stmt } from '../model/ir';
import type { Callable, Definition } from '../model/program';
import { templateArgumentList, typeName } from '../model/type-names';
import type { FunctionType, TemplateArgument, Type } from '../model/types';
import { isUserCode, type Span } from '../source';
import type * as ast from '../syntax/ast';
import type { ClassSymbol } from './class-symbol';
import { constantInteger } from './constants';
import type { Scoped } from './entities';
import { attempt, CheckError, fail, failSilently } from './errors';
import { checkFunctionBody } from './function-bodies';
import type { DeclaredFunction } from './function-set';
import type { FunctionTemplate } from './function-template';
import { definitionKey, findMemberDefinitions } from './member-definitions';
import type { Scope } from './scope';
import { passedType, resolveSignature, signatureKey, type ParameterInfo, type Signature } from './signatures';
import { emptyFunctionType, inventFunction, lastPart } from './syntax-queries';
import { CHAR_POINTER, constIf, functionOf, memberPointerTo, pointerTo, unqualified } from './type-table';

export interface Instantiation {
  readonly template: FunctionTemplate;
  readonly list: readonly TemplateArgument[];
}

/** The declaration that defines a function. */
export interface BodySource extends Scoped<ast.FunctionDeclaration> {
  readonly isSpecialization?: boolean;
}

export interface ImplicitFunction {
  readonly name: string;
  readonly span: Span;
  readonly scope: Scope;
  readonly signature: Signature;
  readonly role?: ast.FunctionDeclaration['role'];
  readonly owner?: ClassSymbol;
  readonly isConst?: boolean;
}

export class FunctionSymbol implements Callable {
  readonly kind = 'callable';
  readonly name: string;
  readonly key: string;
  readonly owner: ClassSymbol | undefined;
  readonly declarations: DeclaredFunction[];
  /** Writes the body of a function that the user did not. */
  synthesize: (() => Definition) | undefined;
  /** Lets a lambda's body see its captures. */
  prepareScope: ((scope: Scope) => Stmt[]) | undefined;
  /** Makes the virtual call, for a pointer to this member. */
  thunk: FunctionSymbol | undefined;
  deducedReturn: Type | undefined;
  /** For an implicit or defaulted special member, once it is known. */
  triviality: 'trivial' | 'nontrivial' | 'deleted' | undefined;
  isImplicit = false;
  isExplicitlyInstantiated = false;
  private requestedAt: Span | undefined;
  private isUsed = false;
  private foundSource: BodySource | undefined;
  private checked: Definition | 'running' | undefined;
  private readonly attributeValues = new Map<string, number[]>();

  constructor(
    readonly declared: DeclaredFunction,
    readonly signature: Signature,
    readonly instantiation?: Instantiation,
  ) {
    this.name = lastPart(declared.node.name).text;
    this.key = signatureKey(declared.node.type, signature);
    this.owner = declared.owner;
    this.declarations = [declared];
  }

  /** A function with no declaration in the source. */
  static implicit({ name, span, scope, signature, role, owner, isConst }: ImplicitFunction): FunctionSymbol {
    const node = inventFunction(name, emptyFunctionType(span, isConst), role);
    const symbol = new FunctionSymbol({ node, scope, owner, access: 'public' }, signature);
    symbol.isImplicit = true;
    return symbol;
  }

  get node(): ast.FunctionDeclaration {
    return this.declared.node;
  }

  get parameters(): readonly ParameterInfo[] {
    return this.signature.parameters;
  }

  /** Has a `this`. */
  get isMethod(): boolean {
    return (
      this.owner !== undefined &&
      !this.node.specifiers.isStatic &&
      !this.name.startsWith('operator new') &&
      !this.name.startsWith('operator delete')
    );
  }

  get isDefaulted(): boolean {
    return this.node.marker === 'default' || (this.isImplicit && !this.synthesize);
  }

  get thisType(): Type | undefined {
    return this.owner && this.isMethod ? pointerTo(constIf(this.node.type.isConst, this.owner.type)) : undefined;
  }

  get parameterTypes(): Type[] {
    const { thisType } = this;
    return [
      ...(thisType ? [thisType] : []),
      ...this.parameters.map(passedType),
      ...(this.node.type.isVariadic ? [CHAR_POINTER] : []),
    ];
  }

  get returnType(): Type {
    const known = this.signature.returns ?? this.deducedReturn;
    if (known) return unqualified(known);
    if (this.checked === 'running') fail(this.span, message`'${this.name}' is used before its return type is known.`);
    const isDefined = this.definition() !== undefined;
    if (this.deducedReturn) return this.deducedReturn;
    return isDefined
      ? failSilently(this.span)
      : fail(this.span, message`'${this.name}' returns 'auto' and has no definition yet.`);
  }

  get type(): FunctionType {
    const { isVariadic, isConst } = this.node.type;
    return functionOf(
      this.signature.returns ?? this.returnType,
      this.parameters.map(({ type }) => type),
      isVariadic,
      isConst,
    );
  }

  /** The type of `&function`. */
  get pointerType(): Type {
    return this.owner && this.isMethod ? memberPointerTo(this.owner.type, this.type) : pointerTo(this.type);
  }

  get qualifiedName(): string {
    const prefix = (this.owner?.scope ?? this.declared.scope.namespace).prefix;
    const name =
      this.node.role === 'conversion' && this.signature.returns
        ? `operator ${typeName(this.signature.returns)}`
        : this.name;
    return prefix + name + (this.instantiation ? templateArgumentList(this.instantiation.list) : '');
  }

  get span(): Span {
    return lastPart((this.foundSource ?? this.declarations.find(({ node }) => node.body) ?? this.declared).node.name);
  }

  get linkName(): string | undefined {
    const { scope } = this.declared;
    const isExternC = !this.owner && !this.instantiation && this.hasSpecifier('isExternC');
    if (
      (scope.isInternal && !isExternC) ||
      this.isImplicit ||
      this.isDefaulted ||
      (!this.owner && this.hasSpecifier('isStatic'))
    )
      return undefined;
    const source = this.source();
    if (source && scope.unit.options.isCubeBuild) return undefined;
    if (source && (this.isInline || (scope.isInTemplate && !source.isSpecialization)) && !this.isExplicitlyInstantiated)
      return undefined;
    if (isExternC || this.qualifiedName === 'main') return this.name;
    return `${this.qualifiedName}(${this.parameters.map(({ type }) => typeName(type)).join(', ')})${this.node.type.isConst ? ' const' : ''}`;
  }

  get side(): Callable['side'] {
    const { attributes } = this;
    return attributes.has('global') ? 'kernel' : attributes.has('aicore') ? 'device' : 'host';
  }

  get isConstexpr(): boolean {
    return this.hasSpecifier('isConstexpr') || this.isDefaulted;
  }

  get isInline(): boolean {
    const isDefinedInClass = this.declared.scope.owner !== undefined && this.node.body !== undefined;
    return (
      isDefinedInClass ||
      this.isConstexpr ||
      this.hasSpecifier('isInline') ||
      this.source()?.node.specifiers.isInline === true
    );
  }

  get attributes(): ReadonlyMap<string, readonly number[]> {
    for (const { node, scope } of this.foundSource ? [...this.declarations, this.foundSource] : this.declarations) {
      for (const { name, arguments: operands } of node.attributes) {
        if (this.attributeValues.has(name)) continue;
        this.attributeValues.set(
          name,
          attempt(() => operands.map((operand) => Number(constantInteger(operand, scope)))) ?? [],
        );
      }
    }
    return this.attributeValues;
  }

  hasSpecifier(name: keyof ast.Specifiers): boolean {
    return this.declarations.some(({ node }) => node.specifiers[name]);
  }

  /** Whether a declaration written in `scope` is of this function. */
  hasSignatureOf(node: ast.FunctionDeclaration, scope: Scope): boolean {
    const signature = attempt(() => resolveSignature(node.type, scope, this.isMethod ? this.owner : undefined));
    if (!signature || signatureKey(node.type, signature) !== this.key) return false;
    return signature.returns === this.signature.returns || (node.role !== 'conversion' && !this.instantiation);
  }

  source(): BodySource | undefined {
    if (this.foundSource) return this.foundSource;
    const source = this.instantiation
      ? this.instantiation.template.findSource(this, this.instantiation.list)
      : this.findPlainSource();
    // Until the unit ends, a specialisation may yet follow.
    if (this.declared.scope.unit.isFinished) this.foundSource = source;
    return source;
  }

  definition(): Definition | undefined {
    if (this.checked) return this.checked === 'running' ? undefined : this.checked;
    const source = this.source() ?? (this.synthesize || this.isDefaulted ? this.declared : undefined);
    if (!source) return undefined;
    const { unit } = this.declared.scope;
    const { userSpan } = unit;
    this.foundSource = source;
    this.checked = 'running';
    unit.userSpan = this.requestedAt ?? userSpan;
    try {
      return (this.checked = unit.nested(this.span, () => this.synthesize?.() ?? checkFunctionBody(this, source)));
    } finally {
      unit.userSpan = userSpan;
      if (typeof this.checked === 'string') this.checked = undefined;
    }
  }

  replaceDefinition(definition: Definition): void {
    this.checked = definition;
  }

  /** Notes a use that will run: the user's templates get checked, and a gap in Belay's headers gets its warning. */
  markUsed(span: Span): void {
    const { unit } = this.declared.scope;
    this.requestedAt ??= isUserCode(span) ? span : unit.userSpan;
    if (unit.unevaluatedDepth > 0) return;
    if (!isUserCode(this.node)) {
      if (isUserCode(span) && !this.node.body && !this.node.marker && !this.isImplicit)
        unit.whenFinished(() => this.warnIfAbsent(span));
    } else if (!this.isUsed) {
      this.isUsed = true;
      if (this.instantiation && this.side === 'kernel') unit.kernels.push(this);
      if (!unit.isFinished) unit.postponed.push(() => unit.guard(span, () => this.definition()));
    }
  }

  private warnIfAbsent(span: Span): void {
    const { unit } = this.declared.scope;
    const { hasNative } = unit.options;
    const name = this.linkName ?? '';
    if (this.source() || this.side === 'kernel' || hasNative(name) || hasNative(name.replace(/^__builtin_/, '')))
      return;
    const shown = this.qualifiedName.replace(/<.*>$/, '');
    unit.report(
      new CheckError('not-emulated', span, message`Belay does not emulate '${shown}'. A run stops if it gets here.`),
    );
  }

  private findPlainSource(): BodySource | undefined {
    const inline = this.declarations.find(({ node }) => node.body);
    if (!this.owner || this.isImplicit || (inline && !this.declared.scope.isInTemplate)) return inline;
    for (const { node, scope, ownHead, isSpecialization } of findMemberDefinitions(
      this.owner,
      definitionKey(this.node),
    )) {
      if (node.kind !== 'function' || ownHead || (!node.body && !node.marker) || (inline && !isSpecialization))
        continue;
      if (this.hasSignatureOf(node, scope)) return { node, scope, isSpecialization };
    }
    return inline;
  }
}
