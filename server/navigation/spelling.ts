/** Writes declarations out again. Their source will not do, because macros write most of Belay's own. */
import type * as ast from '../../emulator/compiler/syntax/ast';
import { type CodeSymbol, templateHeadsOf } from './symbols';

const ELLIPSIS = '…';

export interface Signature {
  readonly label: string;
  /** Where each parameter stands in the label. */
  readonly parameters: readonly [start: number, end: number][];
}

export function spellDeclaration(symbol: CodeSymbol): string {
  const { node, type } = symbol.details;
  const head = templateHeadsOf(node).at(-1);
  const prefix = head?.length ? `template <${head.map(spellTemplateParameter).join(', ')}>\n` : '';
  const name = symbol.qualifiedName;
  switch (symbol.kind) {
    case 'function':
    case 'method':
    case 'constructor':
      return prefix + spellSignature(symbol, name).label;
    case 'class':
      return `${prefix}${node?.kind === 'class' ? node.key : 'class'} ${name}`;
    case 'alias':
      return `${prefix}using ${name} = ${type ? spell(type) : ELLIPSIS}`;
    case 'namespace':
    case 'enum':
      return `${symbol.kind} ${name}`;
    case 'typeParameter':
      return `typename ${name}`;
    default: {
      const isConstexpr = node?.kind === 'variable' && node.specifiers.isConstexpr;
      return `${prefix}${isConstexpr ? 'constexpr ' : ''}${type ? spellTyped(type, name) : name}`;
    }
  }
}

export function spellSignature(symbol: CodeSymbol, name = symbol.name): Signature {
  const type = symbol.functionType;
  const hasResult = type && symbol.kind !== 'constructor' && !name.includes('~');
  const parts = (type?.parameters ?? []).map(spellParameter);
  if (type?.isVariadic) parts.push('...');
  return listSignature(`${hasResult ? `${spell(type.returns)} ` : ''}${name}(`, parts, type?.isConst ? ') const' : ')');
}

export function listSignature(opening: string, parts: readonly string[], closing: string): Signature {
  let start = opening.length;
  const parameters = parts.map((part): [number, number] => {
    const range: [number, number] = [start, start + part.length];
    start = range[1] + ', '.length;
    return range;
  });
  return { label: opening + parts.join(', ') + closing, parameters };
}

export function spellTemplateParameter({ name, type, isPack, defaultArgument }: ast.TemplateParameter): string {
  const declared = `${type ? spell(type) : 'typename'}${isPack ? '...' : ''}${name ? ` ${name.text}` : ''}`;
  return defaultArgument ? `${declared} = ${spell(defaultArgument)}` : declared;
}

function spellParameter({ name, type, isPack, defaultValue }: ast.Parameter): string {
  const declared = isPack ? `${spell(type)}... ${name?.text ?? ''}` : spellTyped(type, name?.text ?? '');
  return defaultValue ? `${declared} = ${spell(defaultValue)}` : declared.trimEnd();
}

export function spellTyped(type: ast.TypeNode, name: string): string {
  if (type.kind !== 'array') return `${spell(type)} ${name}`;
  return spellTyped(type.inner, `${name}[${type.length ? spell(type.length) : ''}]`);
}

/** Leaves out what a signature seldom holds, such as a lambda. */
export function spell(node: ast.TypeOrExpression): string {
  const list = (items: readonly ast.TypeOrExpression[]): string => items.map(spell).join(', ');
  switch (node.kind) {
    case 'builtin':
      return node.name;
    case 'named':
    case 'name':
      return spellName(node.name);
    case 'auto':
    case 'nullptr':
    case 'this':
      return node.kind;
    case 'const':
      return node.inner.kind === 'pointer' ? `${spell(node.inner)} const` : `const ${spell(node.inner)}`;
    case 'pointer':
      return `${spell(node.inner)}*`;
    case 'reference':
      return spell(node.inner) + (node.isRvalue ? '&&' : '&');
    case 'array':
      return `${spell(node.inner)}[${node.length ? spell(node.length) : ''}]`;
    case 'function':
      return `${spell(node.returns)}(${list(node.parameters.map(({ type }) => type))})`;
    case 'defined':
      return node.declaration.name ? spellName(node.declaration.name) : `${node.declaration.kind} {${ELLIPSIS}}`;
    case 'decltype':
    case 'sizeof':
    case 'alignof':
      return `${node.kind}(${spell(node.operand)})`;
    case 'integer':
    case 'real':
    case 'boolean':
    case 'character':
      return String(node.value);
    case 'parenthesized':
      return `(${spell(node.operand)})`;
    case 'unary':
      return node.operator + spell(node.operand);
    case 'binary':
      return `${spell(node.left)} ${node.operator} ${spell(node.right)}`;
    case 'call':
      return `${spell(node.callee)}(${list(node.arguments)})`;
    case 'braces':
      return `{${list(node.elements)}}`;
    case 'expansion':
      return `${spell(node.pattern)}...`;
    default:
      return ELLIPSIS;
  }
}

function spellName({ parts }: ast.Name): string {
  return parts
    .map(({ text, templateArguments }) =>
      templateArguments ? `${text}<${templateArguments.map(spell).join(', ')}>` : text,
    )
    .join('::');
}
