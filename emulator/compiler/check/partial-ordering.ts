/** Chooses the most specialised of several templates: the one whose pattern every other can be deduced from. */
import type { TemplateArgument } from '../model/types';
import type * as ast from '../syntax/ast';
import { ClassSymbol } from './class-symbol';
import { deduceList, deduceType, finishDeduction, isDependent, startDeduction } from './deduction';
import type { ClassTemplate, Scoped, VariableTemplate } from './entities';
import { attempt } from './errors';
import type { FunctionTemplate } from './function-template';
import { expansionScopes } from './packs';
import { resolveType } from './resolve-type';
import type { Scope } from './scope';
import { lastPart, withoutConst } from './syntax-queries';
import {
  argumentsKey,
  bindParameter,
  bindParameters,
  expandArguments,
  resolveArgument,
  resolveTemplateArguments,
} from './templates';
import { decayed, INT, unqualified } from './type-table';

type Specializable = ClassTemplate | VariableTemplate;
type Specialization = Scoped<ast.ClassDeclaration | ast.VariableDeclaration>;

/** The declaration that the arguments select, in a scope that binds its parameters. */
export function selectSpecialization<Template extends Specializable>(
  template: Template,
  list: readonly TemplateArgument[],
): Scoped<Template['node']> {
  const key = argumentsKey(list);
  const actuals = list.flatMap((argument) => (argument.kind === 'pack' ? argument.items : [argument]));
  let best: { declared: Specialization; bound: Scope } | undefined;
  for (const declared of template.specializations) {
    const bound = attempt(() => {
      const deduction = startDeduction(headOf(declared), declared.scope);
      const result = deduceList(patternOf(declared), deduction.scope, actuals, false)
        ? finishDeduction(deduction)
        : undefined;
      const written = result && resolveTemplateArguments(template, patternOf(declared), result.scope, declared.node);
      return written && argumentsKey(written) === key ? result.scope : undefined;
    });
    if (bound && (!best || isMoreSpecialized(template, declared, best.declared))) best = { declared, bound };
  }
  if (best) return { node: best.declared.node, scope: best.bound };
  return { node: template.node, scope: bindParameters(template.head, list, template.scope) };
}

function headOf({ node }: Specialization): ast.TemplateHead {
  return node.templateHeads.at(-1) ?? [];
}

function patternOf({ node }: Specialization): readonly ast.TypeOrExpression[] {
  return (node.name && lastPart(node.name).templateArguments) ?? [];
}

function isMoreSpecialized(template: Specializable, first: Specialization, second: Specialization): boolean {
  if (headOf(first).length === 0 || headOf(second).length === 0) return headOf(first).length === 0;
  const packCount = (declared: Specialization): number => headOf(declared).filter(({ isPack }) => isPack).length;
  const covers = (general: Specialization, specific: Specialization): boolean => {
    const bound = template.scope.child('template');
    const written = expandArguments(patternOf(specific), bindInvented(headOf(specific), specific.scope));
    const actuals = written.map((item, index) => {
      const parameter = template.head[Math.min(index, template.head.length - 1)];
      const argument = attempt(() => resolveArgument(parameter, item, bound));
      if (argument) bindParameter(bound, parameter, argument);
      return argument;
    });
    return (
      attempt(() =>
        deduceList(patternOf(general), startDeduction(headOf(general), general.scope).scope, actuals, false),
      ) ?? false
    );
  };
  const [isCovered, isCovering] = [covers(second, first), covers(first, second)];
  return isCovered === isCovering ? packCount(first) < packCount(second) : isCovered;
}

/** Positive when `first` is more specialised for a call with `argumentCount` arguments, negative when `second` is. */
export function compareFunctionTemplates(
  first: FunctionTemplate,
  second: FunctionTemplate,
  argumentCount: number,
): number {
  const order =
    Number(coversFunction(second, first, argumentCount)) - Number(coversFunction(first, second, argumentCount));
  if (order !== 0) return order;
  const [firstParameters, secondParameters] = [first.node.type.parameters, second.node.type.parameters];
  const packOrder =
    Number(secondParameters.some(({ isPack }) => isPack)) - Number(firstParameters.some(({ isPack }) => isPack));
  if (packOrder !== 0) return packOrder;
  for (const [index, { type }] of firstParameters.entries()) {
    const other = secondParameters.at(index)?.type;
    if (type.kind !== 'reference' || other?.kind !== 'reference') continue;
    const difference =
      Number(other.isRvalue) - Number(type.isRvalue) ||
      Number(type.inner.kind === 'const') - Number(other.inner.kind === 'const');
    if (difference !== 0) return difference;
  }
  return 0;
}

function coversFunction(general: FunctionTemplate, specific: FunctionTemplate, argumentCount: number): boolean {
  const invented = bindInvented(specific.head, specific.scope);
  const { scope, slots } = startDeduction(general.head, general.scope);
  const parameterAt = ({ node }: FunctionTemplate, index: number): ast.Parameter | undefined =>
    node.type.parameters.at(index) ?? node.type.parameters.find(({ isPack }) => isPack);
  // A member operator has one parameter fewer than the free operator that it competes with.
  const shift = (template: FunctionTemplate, other: FunctionTemplate): number =>
    Number(template.isMethod && !other.isMethod);
  for (let index = Math.max(shift(general, specific), shift(specific, general)); index < argumentCount; index++) {
    const pattern = parameterAt(general, index - shift(general, specific));
    const given = parameterAt(specific, index - shift(specific, general));
    if (!pattern || !given) continue;
    if (given.isPack && !pattern.isPack) return false;
    const type = attempt(() =>
      resolveType(given.type, given.isPack ? expansionScopes(given.type, invented)[0] : invented),
    );
    if (!type) continue;
    const node = withoutConst(pattern.type.kind === 'reference' ? pattern.type.inner : pattern.type);
    const actual = type.kind === 'reference' ? unqualified(type.target) : decayed(type);
    for (const slot of slots) if (slot.parameter.isPack) slot.value = undefined;
    const matches = attempt(() =>
      isDependent(node, scope)
        ? deduceType(node, scope, actual)
        : !isDependent(given.type, invented) && decayed(resolveType(node, scope)) === decayed(actual),
    );
    if (matches === false) return false;
  }
  return true;
}

const FIRST_INVENTED_VALUE = 101;

/** Binds each parameter to a type or value that equals nothing else. */
function bindInvented(head: ast.TemplateHead, enclosing: Scope): Scope {
  const scope = enclosing.child('template');
  for (const [index, parameter] of head.entries()) {
    const { type } = parameter;
    if (parameter.kind === 'template') continue;
    const argument: TemplateArgument = type
      ? {
          kind: 'integer',
          type: attempt(() => unqualified(resolveType(type, scope))) ?? INT,
          value: BigInt(FIRST_INVENTED_VALUE + index),
        }
      : { kind: 'type', type: new ClassSymbol('(invented)', 'struct', parameter, enclosing).type };
    bindParameter(scope, parameter, parameter.isPack ? { kind: 'pack', items: [argument] } : argument);
  }
  return scope;
}
