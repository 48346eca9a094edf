/** Deduces a class template's arguments from its constructors and deduction guides. */
import { message } from '../../message';
import type { Type } from '../model/types';
import type { Span } from '../source';
import type * as ast from '../syntax/ast';
import { classOf } from './class-symbol';
import type { ClassTemplate } from './entities';
import { fail } from './errors';
import { FunctionTemplate } from './function-template';
import type { CheckedInitializer } from './initialization';
import { findName } from './lookup';
import type { Operand } from './operands';
import { findBestOverload } from './overloads';
import type { Scope } from './scope';
import {
  emptyFunctionType,
  inventFunction,
  lastPart,
  mentionsInitializerList,
  namedType,
  withoutConst,
} from './syntax-queries';
import { unqualified } from './type-table';

export function templateWithoutArguments(node: ast.TypeNode, scope: Scope): ClassTemplate | undefined {
  const type = withoutConst(node);
  if (type.kind !== 'named' || lastPart(type.name).templateArguments) return undefined;
  const entity = findName(type.name, scope, 'type');
  return entity?.kind === 'classTemplate' ? entity : undefined;
}

export function deduceClassArguments(
  template: ClassTemplate,
  initializer: CheckedInitializer | undefined,
  span: Span,
  scope: Scope,
): Type {
  const given = initializer?.operands ?? [];
  const list =
    given.length === 1 && given[0].kind === 'braces' && initializer?.style !== 'parentheses' ? given[0] : undefined;
  const operands = list?.elements ?? given;
  const sole = operands.length === 1 && 'type' in operands[0] ? operands[0].type : undefined;
  if (sole?.kind === 'class' && classOf(sole).template === template) return unqualified(sole);

  const guides = template.guides.map(({ node, scope: home }) =>
    guideTemplate(template, node.templateHeads.at(-1) ?? [], node.type, home),
  );
  const constructors = constructorGuides(template);
  const takesList = ({ node }: FunctionTemplate): boolean => mentionsInitializerList(node.type.parameters.at(0)?.type);
  const deduce = (candidates: readonly FunctionTemplate[], from: readonly Operand[]): Type | undefined =>
    findBestOverload({ candidates, operands: from, span }, scope)?.symbol.returnType;
  return (
    (list && deduce(constructors.filter(takesList), [list])) ??
    deduce(guides, operands) ??
    deduce(constructors, operands) ??
    fail(span, message`The template arguments of '${template.qualifiedName}' cannot be deduced here. Write them in <>.`)
  );
}

function constructorGuides(template: ClassTemplate): FunctionTemplate[] {
  const { span } = template;
  const own = template.head.map(({ name, isPack }): ast.TypeOrExpression => {
    const pattern = namedType(name?.text ?? '', span);
    return isPack ? { kind: 'expansion', start: span.start, end: span.end, pattern } : pattern;
  });
  const returns = namedType(template.qualifiedName.slice(template.scope.prefix.length), span, own);
  const members = template.node.members ?? [];
  const constructors = members
    .filter((member) => member.kind === 'function')
    .filter(({ role }) => role === 'constructor');
  const signatures = constructors.length > 0 ? constructors : [{ type: emptyFunctionType(span), templateHeads: [] }];
  return signatures.map(({ type, templateHeads }) => {
    const guide = guideTemplate(
      template,
      [...template.head, ...(templateHeads.at(-1) ?? [])],
      { ...type, returns },
      template.scope,
    );
    guide.aliases = members
      .filter((member) => member.kind === 'alias')
      .filter((alias) => alias.templateHeads.length === 0);
    return guide;
  });
}

function guideTemplate(
  template: ClassTemplate,
  head: ast.TemplateHead,
  type: ast.FunctionTypeNode,
  scope: Scope,
): FunctionTemplate {
  return new FunctionTemplate({ node: inventFunction(template.qualifiedName, type), scope }, head);
}
