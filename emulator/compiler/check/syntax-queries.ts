/** Questions about the syntax tree alone. Answers are kept, since a template's tree is asked again and again. */
import type { Span } from '../source';
import type * as ast from '../syntax/ast';

const TYPE_KINDS: ReadonlySet<string> = new Set<ast.TypeNode['kind']>([
  'builtin',
  'named',
  'auto',
  'decltype',
  'const',
  'pointer',
  'reference',
  'array',
  'memberPointer',
  'function',
  'defined',
]);

export function isTypeNode(node: ast.TypeOrExpression): node is ast.TypeNode {
  return TYPE_KINDS.has(node.kind);
}

/** The name that a node consists of, whether the parser took it for a type or for a value. */
export function bareName(node: ast.TypeOrExpression): ast.Name | undefined {
  return node.kind === 'named' || node.kind === 'name' ? node.name : undefined;
}

export function lastPart(name: ast.Name): ast.NamePart {
  return name.parts[name.parts.length - 1];
}

export function isQualified(name: ast.Name): boolean {
  return name.isGlobal || name.parts.length > 1;
}

export function spellName(name: ast.Name): string {
  return name.parts.map((part) => part.text).join('::');
}

export function simpleName(text: string, { start, end }: Span, templateArguments?: ast.TypeOrExpression[]): ast.Name {
  return { start, end, isGlobal: false, parts: [{ start, end, text, templateArguments }] };
}

export function findAttribute(attributes: readonly ast.Attribute[], name: string): ast.Attribute | undefined {
  return attributes.find((attribute) => attribute.name === name);
}

export interface Mentions {
  /** The first identifier of every name, and `this`. */
  readonly all: readonly string[];
  /** Those that no `...` within the node expands. */
  readonly unexpanded: readonly string[];
  readonly hasDecltype: boolean;
}

const mentionsByNode = new WeakMap<object, Mentions>();

export function mentionsOf(root: object): Mentions {
  let mentions = mentionsByNode.get(root);
  if (!mentions) mentionsByNode.set(root, (mentions = collectMentions(root)));
  return mentions;
}

type Loose = Partial<Record<string, unknown>>;

function collectMentions(root: object): Mentions {
  const all = new Set<string>();
  const unexpanded = new Set<string>();
  let hasDecltype = false;
  const visit = (node: Loose, isExpanded: boolean, isMemberName: boolean): void => {
    if (node.kind === 'string') return;
    if (node.kind === 'this') all.add('this');
    if (node.kind === 'decltype' || node.decltype) hasDecltype = true;
    if (node.kind === 'sizeofPack' || node.isByReference !== undefined) all.add(node.name as string);
    if (node.parts && !isMemberName && !node.isGlobal) {
      const { text } = (node as unknown as ast.Name).parts[0];
      all.add(text);
      if (!isExpanded) unexpanded.add(text);
    }
    const expands =
      isExpanded || (node !== root && (node.kind === 'expansion' || node.kind === 'fold' || node.isPack === true));
    for (const key in node) {
      const child = key === 'body' && typeof node.body === 'function' ? (node.body as () => object)() : node[key];
      if (typeof child === 'object' && child !== null) visit(child, expands, node.kind === 'member' && key === 'name');
    }
  };
  visit(root, false, false);
  return { all: [...all], unexpanded: [...unexpanded], hasDecltype };
}

/** The `auto` within a declared type, if it has one. */
export function findAuto(node: ast.TypeNode): Extract<ast.TypeNode, { kind: 'auto' }> | undefined {
  if (node.kind === 'auto') return node;
  return 'inner' in node ? findAuto(node.inner) : undefined;
}

export function namedType(
  name: string,
  { start, end }: Span,
  templateArguments?: ast.TypeOrExpression[],
): ast.TypeNode {
  return { kind: 'named', start, end, name: simpleName(name, { start, end }, templateArguments) };
}

/** The type with `name` in place of its `auto`, which turns it into a pattern for deduction. */
export function replaceAuto(node: ast.TypeNode, name: string): ast.TypeNode {
  if (node.kind === 'auto') return namedType(name, node);
  return 'inner' in node ? { ...node, inner: replaceAuto(node.inner, name) } : node;
}

export function withoutConst(node: ast.TypeNode): ast.TypeNode {
  return node.kind === 'const' ? withoutConst(node.inner) : node;
}

export function typeParameter(name: string, { start, end }: Span, isPack = false): ast.TemplateParameter {
  return { kind: 'type', start, end, isPack, name: { start, end, text: name } };
}

/** The declaration of a function that the compiler writes. */
export function inventFunction(
  name: string,
  type: ast.FunctionTypeNode,
  role: ast.FunctionDeclaration['role'] = 'ordinary',
): ast.FunctionDeclaration {
  const { start, end } = type;
  const specifiers = { isInline: true, isConstexpr: true };
  return {
    kind: 'function',
    start,
    end,
    role,
    name: simpleName(name, type),
    type,
    specifiers,
    isOverride: false,
    templateHeads: [],
    attributes: [],
  };
}

export function emptyFunctionType({ start, end }: Span, isConst = false): ast.FunctionTypeNode {
  const returns: ast.TypeNode = { kind: 'builtin', name: 'void', start, end };
  return { kind: 'function', start, end, returns, parameters: [], isVariadic: false, isConst };
}

export function mentionsInitializerList(node: ast.TypeNode | undefined): boolean {
  if (node?.kind === 'const' || node?.kind === 'reference') return mentionsInitializerList(node.inner);
  return node?.kind === 'named' && lastPart(node.name).text === 'initializer_list';
}
