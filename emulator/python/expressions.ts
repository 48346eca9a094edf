import { attributeOf, callMethod } from './library';
import {
  assignedNames,
  boundNames,
  childNamed,
  listItems,
  type PythonNode,
  splitAt,
  withoutSeparators,
} from './syntax';
import {
  applyOperator,
  type Arguments,
  integerOf,
  isKind,
  itemsOf,
  list,
  MAX_LENGTH,
  negate,
  type Scope,
  textOf,
  truthOf,
  type Value,
} from './values';

/** What expressions need from the walk that they are part of. */
export interface Walk {
  lookUp(name: string, scope: Scope): Value;
  call(callee: Value, args: Arguments, node: PythonNode): Value;
  environmentVariable(name: Value): Value;
  /** Runs code that the script may or may not reach. */
  perhaps(action: () => void): void;
}

export function evaluate(walk: Walk, node: PythonNode | undefined, scope: Scope): Value {
  if (!node) return undefined;
  const { children } = node;
  switch (node.name) {
    case 'VariableName':
      return walk.lookUp(node.text, scope);
    case 'Number': {
      const value = Number(node.text.replaceAll('_', ''));
      return Math.abs(value) <= Number.MAX_SAFE_INTEGER ? value : undefined;
    }
    case 'Boolean':
      return node.text === 'True';
    case 'None':
      return null;
    case 'String':
    case 'FormatString':
      return evaluateString(walk, node, scope);
    case 'ContinuedString':
      return children.map((part) => evaluate(walk, part, scope)).reduce((a, b) => applyOperator('+', a, b));
    case 'ParenthesizedExpression':
      return evaluate(walk, withoutSeparators(children).at(0), scope);
    case 'TupleExpression':
    case 'ArrayExpression':
      return evaluateList(walk, children, scope);
    case 'UnaryExpression': {
      const operand = evaluate(walk, children.at(1), scope);
      const operator = children.at(0)?.text ?? '';
      return operator === 'not' ? negate(truthOf(operand)) : applyOperator(operator, 0, operand);
    }
    case 'BinaryExpression':
      return evaluateBinary(walk, node, scope);
    case 'ConditionalExpression': {
      const [whenTrue, , condition, , whenFalse] = children;
      const truth = truthOf(evaluate(walk, condition, scope));
      if (truth !== undefined) return evaluate(walk, truth ? whenTrue : whenFalse, scope);
      walk.perhaps(() => [whenTrue, whenFalse].forEach((arm) => evaluate(walk, arm, scope)));
      return undefined;
    }
    case 'MemberExpression':
      return evaluateMember(walk, node, evaluate(walk, children[0], scope), scope);
    case 'CallExpression':
      return evaluateCall(walk, node, scope);
    default:
      scanForCalls(walk, node, scope);
      return undefined;
  }
}

/** A run of expressions, which commas make a tuple. */
export function evaluateRun(walk: Walk, nodes: readonly PythonNode[], scope: Scope): Value {
  return nodes.length > 1 ? evaluateList(walk, nodes, scope) : evaluate(walk, nodes.at(0), scope);
}

function evaluateList(walk: Walk, nodes: readonly PythonNode[], scope: Scope): Value {
  const items = withoutSeparators(nodes).map((item) => evaluate(walk, item, scope));
  return list(nodes.some(({ name }) => name === '*') ? undefined : items);
}

/** Lambdas, comprehensions and the like have no known value, but the calls inside them count. */
function scanForCalls(walk: Walk, node: PythonNode, scope: Scope): void {
  if (node.children.length === 0) return;
  for (const name of assignedNames(node)) scope.variables.set(name, undefined);
  const loopTargets = splitAt(node.children, 'for')
    .slice(1)
    .flatMap((clause) => splitAt(clause, 'in')[0]);
  const ownNames = [...loopTargets, ...(childNamed(node, 'ParamList')?.children ?? [])].flatMap(boundNames);
  const inner: Scope = { variables: new Map(ownNames.map((name) => [name, undefined])), parent: scope };
  walk.perhaps(() => node.children.forEach((child) => evaluate(walk, child, inner)));
}

function evaluateString(walk: Walk, node: PythonNode, scope: Scope): string | undefined {
  const [opening = '', quote = ''] = /^[a-z]*('''|"""|'|")/i.exec(node.text) ?? [];
  if (/b/i.test(opening) || !node.text.endsWith(quote)) return undefined;
  let text = '';
  let offset = opening.length;
  for (const part of node.children) {
    const inside = withoutSeparators(part.children);
    const isPlain = part.name === 'FormatReplacement' && inside.length === 1;
    const replacement = isPlain ? textOf(evaluate(walk, inside[0], scope)) : undefined;
    if (replacement === undefined) return undefined;
    text += node.text.slice(offset, part.from - node.from) + replacement;
    offset = part.to - node.from;
  }
  text += node.text.slice(offset, -quote.length);
  return text.length <= MAX_LENGTH ? text : undefined;
}

function evaluateBinary(walk: Walk, { children }: PythonNode, scope: Scope): Value {
  const [leftNode, rightNode] = [children[0], children.at(-1)];
  const operator = children
    .slice(1, -1)
    .map(({ text }) => text)
    .join(' ');
  const left = evaluate(walk, leftNode, scope);
  if (operator === 'and' || operator === 'or') {
    const truth = truthOf(left);
    if (truth !== undefined) return truth === (operator === 'or') ? left : evaluate(walk, rightNode, scope);
    walk.perhaps(() => evaluate(walk, rightNode, scope));
    return undefined;
  }
  const right = evaluate(walk, rightNode, scope);
  const isChained = childNamed(leftNode, 'CompareOp') !== undefined && children[1]?.name === 'CompareOp';
  // The grammar nests `a < b < c` as `(a < b) < c`.
  if (isChained) return left && applyOperator(operator, evaluate(walk, leftNode.children.at(-1), scope), right);
  return applyOperator(operator, left, right);
}

function evaluateMember(walk: Walk, node: PythonNode, object: Value, scope: Scope): Value {
  const property = childNamed(node, 'PropertyName');
  if (property) return attributeOf(object, property.text);
  const subscript = childNamed(node, 'Subscript');
  const indexes = withoutSeparators(subscript?.children ?? []).map((index) => evaluate(walk, index, scope));
  if (indexes.length !== 1 || childNamed(subscript, ':')) return undefined;
  if (isKind(object, 'imported') && object.path === 'os.environ') return walk.environmentVariable(indexes[0]);
  const index = integerOf(indexes[0]);
  return index === undefined ? undefined : itemsOf(object)?.at(index);
}

function evaluateCall(walk: Walk, node: PythonNode, scope: Scope): Value {
  const [calleeNode, argumentList] = node.children;
  const method = calleeNode?.name === 'MemberExpression' ? childNamed(calleeNode, 'PropertyName') : undefined;
  const target = evaluate(walk, method ? calleeNode.children[0] : calleeNode, scope);
  const args = evaluateArguments(walk, argumentList, scope);
  if (method && !isKind(target, 'imported')) return callMethod(target, method.text, args);
  return walk.call(method ? attributeOf(target, method.text) : target, args, node);
}

function evaluateArguments(walk: Walk, argumentList: PythonNode | undefined, scope: Scope): Arguments {
  const positional: Value[] = [];
  const named = new Map<string, Value>();
  let isOpen = childNamed(argumentList, 'for') !== undefined;
  if (argumentList && isOpen) scanForCalls(walk, argumentList, scope);
  for (const item of isOpen ? [] : listItems(argumentList)) {
    const value = evaluate(walk, item.at(-1), scope);
    if (item[1]?.name === 'AssignOp') named.set(item[0].text, value);
    else if (item.length > 1) isOpen = true;
    else if (!isOpen) positional.push(value);
  }
  return { positional, named, isOpen };
}
