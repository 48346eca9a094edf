import { type Argument, isFalseConstant, splitList } from './syntax';

export interface ConditionContext {
  readonly variables: ReadonlyMap<string, string>;
  /** Answers `EXISTS`, `TARGET` and the other tests of one operand. */
  test(name: string, operand: string): boolean;
}

const UNARY = /^(DEFINED|EXISTS|IS_DIRECTORY|IS_ABSOLUTE|TARGET|COMMAND|POLICY)$/;
const BINARY = /^(MATCHES|IN_LIST|(STR|VERSION_)?(EQUAL|LESS|GREATER|LESS_EQUAL|GREATER_EQUAL))$/;

/** Evaluates the arguments of `if`, whose variables have been expanded. */
export function holds(list: readonly Argument[], context: ConditionContext): boolean {
  let index = 0;
  const next = (): Argument => list.at(index++) ?? { text: '', isQuoted: true };
  const keyword = (): string => (list.at(index)?.isQuoted === false ? list[index].text : '');
  const valueOf = ({ text, isQuoted }: Argument): string => (isQuoted ? text : (context.variables.get(text) ?? text));

  // AND and OR rank equally in CMake.
  function chain(): boolean {
    let result = single();
    while (keyword() === 'AND' || keyword() === 'OR') {
      const isAnd = next().text === 'AND';
      const right = single();
      result = isAnd ? result && right : result || right;
    }
    return result;
  }

  function single(): boolean {
    const word = keyword();
    const left = next();
    if (word === 'NOT') return !single();
    if (word === '(') {
      const result = chain();
      next();
      return result;
    }
    if (UNARY.test(word)) return context.test(word, next().text);
    if (!BINARY.test(keyword())) {
      if (/^(on|yes|true|y|[1-9]\d*)$/i.test(left.text)) return true;
      return !left.isQuoted && !isFalseConstant(context.variables.get(left.text) ?? '');
    }
    const operator = next().text;
    const right = next();
    if (operator === 'IN_LIST') return splitList(context.variables.get(right.text) ?? '').includes(valueOf(left));
    if (operator === 'MATCHES') return toRegExp(right.text)?.test(valueOf(left)) ?? false;
    const order = valueOf(left).localeCompare(valueOf(right), 'en', { numeric: !operator.startsWith('STR') });
    return operator.includes(order === 0 ? 'EQUAL' : order < 0 ? 'LESS' : 'GREATER');
  }

  return chain();
}

export function toRegExp(pattern: string, flags = ''): RegExp | undefined {
  try {
    return new RegExp(pattern, flags);
  } catch {
    return undefined;
  }
}
