/** Reads CMake's language into commands, with each block's commands nested under the one that opens it. */

export interface Argument {
  readonly text: string;
  readonly isQuoted: boolean;
}

export interface Command {
  /** In lower case. */
  readonly name: string;
  readonly arguments: readonly Argument[];
  /** For `if`, this holds its `elseif` and `else` too. */
  readonly body: Command[];
}

const TOKEN =
  /#\[(=*)\[[^]*?\]\1\]|#.*|\[(=*)\[([^]*?)\]\2\]|"((?:[^"\\]|\\[^])*)"|[()]|(?:[^\s()#"\\]|\\.|"(?:[^"\\\n]|\\.)*")+/g;
const BLOCK_NAMES = ['if', 'foreach', 'while', 'function', 'macro'];
const MAX_NESTING = 100;

export function parseCMake(text: string): Command[] {
  const blocks: Command[][] = [[]];
  let name = '';
  let list: Argument[] = [];
  let depth = 0;
  for (const match of text.matchAll(TOKEN)) {
    const [token] = match;
    if (token.startsWith('#')) continue;
    if (depth === 0) {
      if (token === '(') depth++;
      else name = token.toLowerCase();
      continue;
    }
    if (token === '(') depth++;
    if (token !== ')' || --depth > 0) {
      const quoted = match.at(3) ?? match.at(4);
      list.push({ text: quoted ?? token, isQuoted: quoted !== undefined });
      continue;
    }
    const command = { name, arguments: list, body: [] };
    list = [];
    if (name.startsWith('end') && BLOCK_NAMES.includes(name.slice(3))) {
      if (blocks.length > 1) blocks.pop();
    } else {
      blocks[blocks.length - 1].push(command);
      if (BLOCK_NAMES.includes(name) && blocks.length < MAX_NESTING) blocks.push(command.body);
    }
  }
  return blocks[0];
}

export function splitList(text: string): string[] {
  return text.split(';').filter(Boolean);
}

export function isFalseConstant(text: string): boolean {
  return /^(|0|off|no|false|n|ignore|(.*-)?notfound)$/i.test(text);
}

/** Replaces `${NAME}`, innermost first, and escapes. The environment counts as empty, so results are the same anywhere. */
export function expandVariables(text: string, variables: ReadonlyMap<string, string>): string {
  let result = text.replace(/\\([^\w;])/g, '$1');
  for (let round = 0; round < 8 && result.includes('{'); round++) {
    result = result.replace(/\$(ENV|CACHE)?\{([^${}]*)\}/g, (_whole, kind: string | undefined, name: string) =>
      kind === 'ENV' ? '' : (variables.get(name) ?? ''),
    );
  }
  return result;
}

/** Evaluates `$<...>` for a source in the given language, and splits the result. Unknown forms give nothing. */
export function evaluateGenerators(items: readonly string[], language: string): string[] {
  let text = items.join(';');
  for (let before = ''; before !== text;) {
    before = text;
    text = text.replace(/\$<([^<>:]*)(?::([^<>]*))?>/g, (_whole, name: string, operand?: string) =>
      evaluateGenerator(name, operand ?? '', language),
    );
  }
  return splitList(text);
}

function evaluateGenerator(name: string, operand: string, language: string): string {
  if (name === '1' || name === 'BUILD_INTERFACE' || name === 'TARGET_OBJECTS') return operand;
  const parts = operand.split(',');
  if (name === 'IF') return parts.at(parts[0] === '1' ? 1 : 2) ?? '';
  const tests: Partial<Record<string, boolean>> = {
    BOOL: !isFalseConstant(operand),
    NOT: operand !== '1',
    AND: parts.every((part) => part === '1'),
    OR: parts.includes('1'),
    STREQUAL: parts[0] === parts[1],
    EQUAL: Number(parts[0]) === Number(parts[1]),
    IN_LIST: splitList(parts.at(1) ?? '').includes(parts[0]),
    COMPILE_LANGUAGE: parts.includes(language),
    CONFIG: false,
  };
  const result = tests[name];
  return typeof result === 'boolean' ? String(Number(result)) : '';
}
