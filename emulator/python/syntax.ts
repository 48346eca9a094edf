import type * as Grammar from '@lezer/python';

/** A node of the Lezer grammar, copied into plain objects because a script is walked once for every rank. */
export interface PythonNode {
  readonly name: string;
  /** Offsets within the file. */
  readonly from: number;
  readonly to: number;
  readonly text: string;
  readonly children: readonly PythonNode[];
}

export interface Script {
  readonly root: PythonNode;
  readonly hasSyntaxErrors: boolean;
  readonly numbers: ReadonlySet<number>;
  /** Names in a `global` or `nonlocal` statement, which any call may change. */
  readonly sharedNames: ReadonlySet<string>;
  readonly mentionCounts: ReadonlyMap<string, number>;
}

const SEPARATORS = new Set(['(', ')', '[', ']', '{', '}', ',', ';', ':']);

export function parseScript(text: string): Script {
  const numbers = new Set<number>();
  const sharedNames = new Set<string>();
  const mentionCounts = new Map<string, number>();
  let hasSyntaxErrors = false;
  const open: PythonNode[][] = [[]];

  // eslint-disable-next-line @typescript-eslint/no-require-imports -- unpacking the grammar would slow every C++ run
  const { parser } = require('@lezer/python') as typeof Grammar;
  parser.parse(text).iterate({
    enter: () => void open.push([]),
    leave: ({ name, from, to, type }) => {
      const node: PythonNode = { name, from, to, text: text.slice(from, to), children: open.pop() ?? [] };
      if (type.isError) hasSyntaxErrors = true;
      else if (name !== 'Comment') open[open.length - 1].push(node);
      if (name === 'Number') numbers.add(Number(node.text));
      if (name === 'VariableName') mentionCounts.set(node.text, (mentionCounts.get(node.text) ?? 0) + 1);
      if (name === 'ScopeStatement') for (const shared of node.children.slice(1)) sharedNames.add(shared.text);
    },
  });
  const root = open[0].at(0) ?? { name: 'Script', from: 0, to: 0, text: '', children: [] };
  return { root, hasSyntaxErrors, numbers, sharedNames, mentionCounts };
}

export function childNamed(node: PythonNode | undefined, name: string): PythonNode | undefined {
  return node?.children.find((child) => child.name === name);
}

export function withoutSeparators(nodes: readonly PythonNode[]): PythonNode[] {
  return nodes.filter((node) => !SEPARATORS.has(node.name));
}

/** Cuts a run of nodes at each one of the given name. */
export function splitAt(nodes: readonly PythonNode[], name: string): PythonNode[][] {
  const parts: PythonNode[][] = [[]];
  for (const node of nodes) {
    if (node.name === name) parts.push([]);
    else parts[parts.length - 1].push(node);
  }
  return parts;
}

/** The items of an argument, parameter or element list, each as its run of nodes. */
export function listItems(list: PythonNode | undefined): PythonNode[][] {
  return splitAt(list?.children ?? [], ',')
    .map(withoutSeparators)
    .filter((item) => item.length > 0);
}

const assignedNamesByNode = new WeakMap<PythonNode, ReadonlySet<string>>();

/** The variables that code inside the node assigns to. Imports and definitions do not count. */
export function assignedNames(node: PythonNode): ReadonlySet<string> {
  let names = assignedNamesByNode.get(node);
  if (!names) {
    const nested = node.name === 'FunctionDefinition' ? [] : node.children;
    names = new Set([...targetsOf(node).flatMap(boundNames), ...nested.flatMap((child) => [...assignedNames(child)])]);
    assignedNamesByNode.set(node, names);
  }
  return names;
}

export function boundNames(target: PythonNode): string[] {
  if (target.name === 'VariableName') return [target.text];
  return target.name === 'MemberExpression' || target.name === 'TypeDef' ? [] : target.children.flatMap(boundNames);
}

function targetsOf({ name, children }: PythonNode): readonly PythonNode[] {
  switch (name) {
    case 'AssignStatement':
    case 'NamedExpression':
      return splitAt(children, 'AssignOp').slice(0, -1).flat();
    case 'UpdateStatement':
      return children.slice(0, 1);
    case 'ForStatement':
      return splitAt(children, 'in')[0];
    case 'WithStatement':
    case 'TryStatement':
      return children.filter((_, index) => children[index - 1]?.name === 'as');
    case 'CapturePattern':
    case 'DeleteStatement':
      return children;
    default:
      return [];
  }
}
