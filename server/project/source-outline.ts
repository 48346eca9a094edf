/** A quick look at a source without compiling it: enough to tell which files belong together. */

export interface Include {
  readonly name: string;
  readonly isQuoted: boolean;
}

export interface KernelSignature {
  readonly name: string;
  readonly isExternC: boolean;
  /** As written, without their names. */
  readonly parameterTypes: readonly string[];
}

const COMMENT_OR_LITERAL = /"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.){1,10}'|\/\/.*|\/\*[^]*?\*\//g;

export function withoutComments(text: string): string {
  return text.replace(COMMENT_OR_LITERAL, (piece) => (piece.startsWith('/') ? ' ' : piece));
}

/** From every branch of `#if`. */
export function includesOf(text: string): Include[] {
  return [...text.matchAll(/^[ \t]*#[ \t]*include[ \t]*(["<])([^">\n]+)/gm)].map(([, opener, name]) => ({
    name,
    isQuoted: opener === '"',
  }));
}

export function hasMain(text: string): boolean {
  return (
    /\bmain\s*\(/.test(text) &&
    /\b(int\w*|auto|void|signed)\s+main\s*\([^;{}]*\)[^;{}()]*\{/.test(withoutComments(text))
  );
}

/** Functions whose definition starts a line and that other units could call. */
export function definedFunctions(text: string): Set<string> {
  const code = withoutComments(text).replace(/\b__mix__\s*\([^()]*\)/g, '');
  const definitions = code.matchAll(
    /^ ?(?!static\b|inline\b)(?:[A-Za-z_][^;(){}#=\n]*?[\s*&:])?(\w+)\s*\([^;{}]*\)\s*(?:const\s*)?(?:try\s*)?\{/gm,
  );
  return new Set([...definitions].map((definition) => definition[1]));
}

export function kernelsOf(text: string): KernelSignature[] {
  if (!text.includes('__global__')) return [];
  const code = withoutComments(text).replace(/^[ \t]*#.*/gm, '');
  const definitions = code.matchAll(
    /(extern\s*"C"[\s\w]*?)?\b__global__\b([^;{}]*?)\bvoid\b[\s\w]*?\b(\w+)\s*\(([^;{}]*)\)\s*\{/g,
  );
  return [...definitions].map((definition) => ({
    name: definition[3],
    isExternC:
      definition.at(1) !== undefined ||
      definition[2].includes('"C"') ||
      isInExternBlock(code.slice(0, definition.index)),
    parameterTypes: definition[4]
      .split(',')
      .map((parameter) => parameter.replace(/=.*/s, '').trim())
      .filter((parameter) => parameter !== '' && parameter !== 'void')
      .map((parameter) => parameter.replace(/(?<=[\s*&])\w+$/, '').trim()),
  }));
}

function isInExternBlock(before: string): boolean {
  const open: boolean[] = [];
  for (const [brace] of before.matchAll(/extern\s*"C"\s*\{|[{}]/g)) {
    if (brace === '}') open.pop();
    else open.push(brace !== '{');
  }
  return open.includes(true);
}
