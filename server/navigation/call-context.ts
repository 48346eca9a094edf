/** Which arguments the cursor stands among, and what may be given there. */
import type * as ast from '../../emulator/compiler/syntax/ast';
import type { Cursor, OpenList } from './cursor';
import { type ExpressionShapes, scoreOf } from './expression-shapes';
import { NO_BINDINGS, type Shape, shapeOfFound, shapeOfType } from './lookup';
import { type CodeSymbol, lastPartOf, type Scope } from './symbols';

/** One way to fill a list. */
export interface Form {
  /** `fields` initialises an aggregate; `template` gives template arguments. */
  readonly kind: 'call' | 'fields' | 'template';
  readonly symbol: CodeSymbol;
  readonly slots: readonly Slot[];
}

export interface Slot {
  readonly name: string;
  readonly type: ast.TypeNode | undefined;
  readonly isOptional: boolean;
}

export interface CallContext {
  /** The likeliest first. */
  readonly forms: readonly Form[];
  readonly slotIndex: number;
}

export function callContextAt(cursor: Cursor, scope: Scope, shapes: ExpressionShapes): CallContext | undefined {
  const lists = [...cursor.openLists()];
  const contextOf = (depth: number): CallContext | undefined => {
    const list = lists.at(depth);
    if (!list) return undefined;
    const isArgument = list.bracket === '{' && /^[,(]$/.test(cursor.textAt(list.index - 1));
    const forms = isArgument
      ? expectedShapes(contextOf(depth + 1)).flatMap(waysToBuild)
      : formsBefore(list, cursor, scope, shapes);
    if (forms.length === 0) return contextOf(depth + 1);
    const given = list.earlier.map((value) => shapes.of(value, scope));
    const rank = ({ kind, symbol, slots }: Form): number =>
      (slots.length > given.length ? 0 : -100) + (kind === 'call' ? scoreOf(symbol, given) : 0);
    return { forms: forms.toSorted((first, second) => rank(second) - rank(first)), slotIndex: given.length };
  };
  return contextOf(0);
}

/** The types that the value at the cursor may have. */
export function expectedShapes(context: CallContext | undefined): Shape[] {
  const shapes = (context?.forms ?? []).flatMap(({ symbol, slots }) => {
    const type = slots.at(context?.slotIndex ?? 0)?.type;
    return (type && shapeOfType(type, symbol.members() ?? symbol.inner)) ?? [];
  });
  return [...new Map(shapes.map((shape) => [shape.kind === 'named' ? shape.symbol : shape, shape])).values()];
}

/** The constructors of a class or, where it has none, its fields. */
export function waysToBuild(shape: Shape | undefined): Form[] {
  const members = shape?.kind === 'named' && shape.symbol.kind === 'class' ? shape.symbol.members() : undefined;
  if (!members?.owner) return [];
  const constructors = members.constructors.filter(
    ({ details: { node } }) => node?.kind === 'function' && !node.marker,
  );
  if (constructors.length > 0) return constructors.map(callForm);
  const slots = fieldsOf(members).map(({ name, details }) => ({ name, type: details.type, isOptional: true }));
  return [{ kind: 'fields', symbol: members.owner, slots }];
}

export function fieldsOf(members: Scope): CodeSymbol[] {
  return [...members.names.values()]
    .flat()
    .filter(
      ({ kind, details: { node } }) => kind === 'field' && node?.kind === 'variable' && !node.specifiers.isStatic,
    );
}

function formsBefore({ index, bracket }: OpenList, cursor: Cursor, scope: Scope, shapes: ExpressionShapes): Form[] {
  const isAssigned = bracket === '{' && cursor.textAt(index - 1) === '=';
  const operand = bracket === '[' ? undefined : cursor.operandEndingAt(index - (isAssigned ? 2 : 1));
  if (!operand) return [];
  const { expression } = operand;
  if (bracket === '<') {
    const templates = shapes.denoted(expression, scope).symbols.filter((symbol) => symbol.templateParameters.length);
    return templates.map(templateForm);
  }
  const built = (type: ast.Expression): Shape | undefined =>
    type.kind === 'name'
      ? shapeOfFound(shapes.denoted(type, scope), lastPartOf(type.name), scope, NO_BINDINGS)
      : undefined;
  // In `Type name(`, the name is new and its type stands before it.
  const typeBefore = operand.start === index - (isAssigned ? 2 : 1) && cursor.operandEndingAt(operand.start - 1);
  const target = (typeBefore ? built(typeBefore.expression) : undefined) ?? built(expression);
  if (target || bracket === '{') return waysToBuild(target ?? shapes.of(expression, scope));
  const { symbols } = shapes.denoted(expression, scope);
  return symbols.filter(({ functionType }) => functionType).map(callForm);
}

function callForm(symbol: CodeSymbol): Form {
  const slots = (symbol.functionType?.parameters ?? []).map(({ name, type, defaultValue }) => ({
    name: name ? (fieldSetBy(symbol, name.text) ?? name.text) : '',
    type,
    isOptional: defaultValue !== undefined,
  }));
  return { kind: 'call', symbol, slots };
}

/** The field that a constructor copies a parameter into. People know such a struct by its fields. */
function fieldSetBy({ kind, details: { node } }: CodeSymbol, parameter: string): string | undefined {
  if (kind !== 'constructor' || node?.kind !== 'function') return undefined;
  const setter = node.body?.().memberInitializers.find(({ initializer }) => {
    const [value] = initializer.style === 'parentheses' ? initializer.arguments : [];
    return value?.kind === 'name' && lastPartOf(value.name).text === parameter;
  });
  return setter && lastPartOf(setter.name).text;
}

function templateForm(symbol: CodeSymbol): Form {
  const slots = symbol.templateParameters.map(({ name, details }) => ({
    name,
    type: details.type,
    isOptional: details.value !== undefined,
  }));
  return { kind: 'template', symbol, slots };
}
