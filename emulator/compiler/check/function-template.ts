import type { Stmt } from '../model/ir';
import type { TemplateArgument, Type } from '../model/types';
import type * as ast from '../syntax/ast';
import { declare } from './declarations';
import {
  deduceFromOperand,
  deducePack,
  deduceType,
  finishDeduction,
  isDependent,
  startDeduction,
  type Deduction,
} from './deduction';
import { attempt, CheckError } from './errors';
import type { DeclaredFunction, FunctionSet } from './function-set';
import { FunctionSymbol, type BodySource } from './function-symbol';
import { definitionKey, findMemberDefinitions } from './member-definitions';
import type { Operand } from './operands';
import { expansionScopes } from './packs';
import { resolveType } from './resolve-type';
import type { Scope } from './scope';
import { resolveSignature } from './signatures';
import { emptyFunctionType, findAuto, lastPart, replaceAuto, typeParameter } from './syntax-queries';
import {
  argumentKey,
  argumentsKey,
  bindParameter,
  bindParameters,
  expandArguments,
  resolveArgument,
  type WrittenArgument,
} from './templates';
import { unqualified, VOID, withoutReference } from './type-table';

export class FunctionTemplate {
  readonly node: ast.FunctionDeclaration;
  readonly scope: Scope;
  /** Member aliases that a constructor may name while the arguments of its class are being deduced. */
  aliases: readonly ast.AliasDeclaration[] = [];
  prepareScope: ((scope: Scope) => Stmt[]) | undefined;
  private readonly instances = new Map<string, FunctionSymbol | undefined>();

  constructor(
    readonly declared: DeclaredFunction,
    readonly head: ast.TemplateHead,
    private readonly set?: FunctionSet,
  ) {
    this.node = declared.node;
    this.scope = declared.scope;
  }

  /** The template that a declaration is, if it has a head or an `auto` parameter. */
  static of(declared: DeclaredFunction, set?: FunctionSet): FunctionTemplate | undefined {
    const { node } = declared;
    const head = [...(node.templateHeads.at(-1) ?? [])];
    if (!node.type.parameters.some(({ type }) => findAuto(type)))
      return head.length > 0 ? new FunctionTemplate(declared, head, set) : undefined;
    const parameters = node.type.parameters.map((parameter, index) => {
      if (!findAuto(parameter.type)) return parameter;
      head.push(typeParameter(`auto:${index}`, parameter, parameter.isPack));
      return { ...parameter, type: replaceAuto(parameter.type, `auto:${index}`) };
    });
    return new FunctionTemplate({ ...declared, node: { ...node, type: { ...node.type, parameters } } }, head, set);
  }

  get isMethod(): boolean {
    return this.declared.owner !== undefined && !this.node.specifiers.isStatic;
  }

  instantiateForCall(explicit: readonly WrittenArgument[], operands: readonly Operand[]): FunctionSymbol | undefined {
    const { parameters, isVariadic } = this.node.type;
    if (operands.length > parameters.length && !isVariadic && !parameters.some(({ isPack }) => isPack))
      return undefined;
    if (parameters.filter(({ isPack, defaultValue }) => !isPack && !defaultValue).length > operands.length)
      return undefined;
    return this.deduce(explicit, (scope) => {
      let next = 0;
      for (const [index, { type, isPack }] of parameters.entries()) {
        if (!isPack) {
          if (next < operands.length && !deduceFromOperand(type, scope, operands[next++])) return false;
        } else if (!isDependent(type, scope)) {
          next += expansionScopes(type, scope).length;
        } else if (index === parameters.length - 1) {
          return deducePack(type, scope, operands.slice(next), (element, operand) =>
            deduceFromOperand(type, element, operand),
          );
        }
      }
      return true;
    });
  }

  /** For taking its address as a given function type, or with explicit arguments alone. */
  instantiateForType(explicit: readonly WrittenArgument[], type: Type | undefined): FunctionSymbol | undefined {
    return this.deduce(explicit, (scope) => {
      if (type?.kind !== 'function') return true;
      const isDeduced = findAuto(this.node.type.returns) !== undefined;
      const pattern = isDeduced ? { ...this.node.type, returns: emptyFunctionType(this.node).returns } : this.node.type;
      return !isDependent(pattern, scope) || deduceType(pattern, scope, isDeduced ? { ...type, returns: VOID } : type);
    });
  }

  instantiateForConversion(target: Type): FunctionSymbol | undefined {
    const { returns } = this.node.type;
    const pattern = returns.kind === 'reference' ? returns.inner : returns;
    return this.deduce([], (scope) => deduceType(pattern, scope, unqualified(withoutReference(target)), true));
  }

  /** The specialisation, the definition outside the class, or the redeclaration that gives an instance its body. */
  findSource(instance: FunctionSymbol, list: readonly TemplateArgument[]): BodySource | undefined {
    const { owner } = this.declared;
    const others = [
      ...(this.set?.specializations ?? []).map((declared) => ({ ...declared, ownHead: [] })),
      ...(owner ? findMemberDefinitions(owner, definitionKey(this.node)) : []),
      ...(this.node.body ? [] : (this.set?.declared ?? [])).map((declared) => ({
        ...declared,
        ownHead: declared.node.templateHeads.at(-1),
      })),
    ];
    let general: BodySource | undefined = this.node.body ? instance.declared : undefined;
    for (const { node, scope, ownHead } of others) {
      if (node.kind !== 'function' || !node.body || !ownHead) continue;
      if (ownHead.length === 0) {
        if (this.specializesTo(node, scope, list) && instance.hasSignatureOf(node, scope))
          return { node, scope, isSpecialization: true };
      } else if (
        !general &&
        ownHead.length === this.head.length &&
        ownHead.every(({ kind }, index) => kind === this.head[index].kind)
      ) {
        const bound = bindParameters(ownHead, list, scope);
        const isEnabled = attempt(() =>
          ownHead.map(({ type, isPack }) => type && !isPack && !findAuto(type) && resolveType(type, bound)),
        );
        if (isEnabled && instance.hasSignatureOf(node, bound)) general = { node, scope: bound };
      }
    }
    return general;
  }

  private specializesTo(node: ast.FunctionDeclaration, scope: Scope, list: readonly TemplateArgument[]): boolean {
    const written = expandArguments(lastPart(node.name).templateArguments ?? [], scope);
    const deduction = startDeduction(this.head, this.scope);
    if (!attempt(() => bindExplicit(deduction, written))) return false;
    return deduction.slots.every(({ value }, index) => !value || argumentKey(value) === argumentKey(list[index]));
  }

  private deduce(explicit: readonly WrittenArgument[], match: (scope: Scope) => boolean): FunctionSymbol | undefined {
    let hasReadArguments = false;
    try {
      return this.scope.unit.nested(this.node, () => {
        const deduction = startDeduction(this.head, this.scope);
        for (const alias of this.aliases) {
          deduction.scope.names.set(alias.name.text, {
            kind: 'pattern',
            span: alias,
            items: [{ node: alias.type, scope: deduction.scope }],
          });
        }
        const fits = bindExplicit(deduction, explicit);
        hasReadArguments = true;
        const bound = fits && match(deduction.scope) && finishDeduction(deduction);
        return bound ? this.instantiate(bound.list, bound.scope) : undefined;
      });
    } catch (error) {
      if (!(error instanceof CheckError) || error.rule === 'limit') throw error;
      // A gap of Belay's in an explicit argument is no reason to try another overload.
      if (!hasReadArguments && error.rule === 'not-emulated') throw error;
      return undefined;
    }
  }

  private instantiate(list: readonly TemplateArgument[], scope: Scope): FunctionSymbol | undefined {
    const key = argumentsKey(list);
    if (this.instances.has(key)) return this.instances.get(key);
    // A signature that needs itself is a failed deduction.
    this.instances.set(key, undefined);
    try {
      for (const alias of this.aliases) declare(alias, scope);
      const signature = resolveSignature(this.node.type, scope, this.isMethod ? this.declared.owner : undefined);
      const symbol = new FunctionSymbol({ ...this.declared, scope }, signature, { template: this, list });
      symbol.prepareScope = this.prepareScope;
      this.instances.set(key, symbol);
      return symbol;
    } catch (error) {
      this.instances.delete(key);
      throw error;
    }
  }
}

function bindExplicit({ scope, slots }: Deduction, explicit: readonly WrittenArgument[]): boolean {
  for (const [index, slot] of slots.entries()) {
    if (index >= explicit.length) return true;
    const { parameter } = slot;
    slot.value = parameter.isPack
      ? { kind: 'pack', items: explicit.slice(index).map((item) => resolveArgument(parameter, item, scope)) }
      : resolveArgument(parameter, explicit[index], scope);
    bindParameter(scope, parameter, slot.value);
    if (parameter.isPack) return true;
  }
  return explicit.length <= slots.length;
}
