/** Plants one mistake at a time in a kernel's text, and says beforehand what would count as finding it. */
import type { ReportedFinding } from '../../server/cli/report';

export interface Mutant {
  readonly kind: string;
  readonly line: number;
  /** The changed line, or the first of them. */
  readonly change: string;
  readonly text: string;
  isFoundBy(finding: ReportedFinding): boolean;
}

interface Kernel {
  readonly lines: readonly string[];
  readonly locals: ReadonlySet<string>;
  readonly globals: ReadonlySet<string>;
}

type Draft = Pick<Mutant, 'kind' | 'isFoundBy'> & { readonly edits: ReadonlyMap<number, string> };

const CALL = /^(\s*(?:AscendC::)?([A-Z]\w+)(?:<[^(]*>)?\()(.*)\);/;
const FLAG = /(Set|Wait)Flag<(?:AscendC::)?HardEvent::(\w+)>/;
const QUEUE_CALL = /^\s*(\w+)\.(FreeTensor|EnQue)\b/;
const TOO_FAR = ['out-of-bounds', 'operand-overlap', 'core-race', 'uninitialized-read', 'work-buffer-size'];
/** Where the count or the mask stands, by the number of arguments. */
const WIDTH_ARGUMENTS: readonly (readonly [RegExp, Readonly<Partial<Record<number, number>>>])[] = [
  [/^DataCopy$/, { 3: 2 }],
  [/^(Add|Sub|Mul|Div|Max|Min|Adds|Muls|Maxs|Mins|Cast|AddDeqRelu|Reduce(Sum|Max|Min))$/, { 4: 3, 6: 3 }],
  [/^(Abs|Exp|Ln|Relu|Sqrt|Duplicate)$/, { 3: 2, 5: 2, 6: 2 }],
  [/^(Whole|Block)Reduce/, { 7: 2 }],
];

export function mutantsOf(source: string): Mutant[] {
  const lines = source.split('\n');
  const namesOf = (type: string): Set<string> =>
    new Set(
      [...source.matchAll(new RegExp(`${type}<[^>]+>&? +([^;)\\n]+)`, 'g'))].flatMap(([, list]) =>
        splitArguments(list).map((declarator) => /^\w*/.exec(declarator)?.[0] ?? ''),
      ),
    );
  const kernel = { lines, locals: namesOf('LocalTensor'), globals: namesOf('GlobalTensor') };
  return liveLines(lines).flatMap((index) =>
    [dropOrder, dropQueueCall, shrinkBuffer, shiftOffset, widen, swapStride]
      .flatMap((mutate) => mutate(kernel, index))
      .map(({ edits, ...draft }) => ({
        ...draft,
        line: index + 1,
        change: codeOf(edits.get(index) ?? '') || `without ${codeOf(lines[index])}`,
        text: lines.map((line, other) => edits.get(other) ?? line).join('\n'),
      })),
  );
}

/** Leaves out the faulty twin of an acceptance case. */
function liveLines(lines: readonly string[]): number[] {
  let isLive = true;
  return [...lines.keys()].filter((index) => {
    const directive = /^#(ifdef FAULT|ifndef FAULT|else|endif)/.exec(lines[index])?.[1];
    if (directive) isLive = directive === 'else' ? !isLive : directive !== 'ifdef FAULT';
    return isLive;
  });
}

function codeOf(line: string): string {
  return line.replace(/\/\/.*/, '').trim();
}

function splitArguments(text: string): string[] {
  const parts = [''];
  let depth = 0;
  for (const character of text) {
    depth += Number('([{'.includes(character)) - Number(')]}'.includes(character));
    if (character === ',' && depth === 0) parts.push('');
    else parts[parts.length - 1] += character;
  }
  return parts.map((part) => part.trim());
}

function dropping(...indexes: number[]): ReadonlyMap<number, string> {
  return new Map(indexes.map((index) => [index, '']));
}

function replacingArgument(line: string, index: number, position: number, text: string): ReadonlyMap<number, string> {
  const [, head = '', , list = ''] = CALL.exec(line) ?? [];
  return new Map([[index, `${head}${splitArguments(list).with(position, text).join(', ')});`]]);
}

function atLine(index: number, rules: readonly string[]): Mutant['isFoundBy'] {
  return ({ rule, line, severity }) => rules.includes(rule) && line === index + 1 && severity !== 'hint';
}

function atLineWith({ lines }: Kernel, rule: string, text: string): Mutant['isFoundBy'] {
  return (finding) => finding.rule === rule && lines[finding.line - 1].includes(text);
}

/** The way from an earlier access to a later one may lead round a loop. */
function liesBetween(from: number, line: number, to: number): boolean {
  return from < to ? from < line && line < to : line > from || line < to;
}

/** A race must name the flag that is gone, or have its two accesses on either side of the barrier that is. */
function dropOrder(kernel: Kernel, index: number): Draft[] {
  const { lines } = kernel;
  const kind = 'drop a barrier or flag';
  if (/^\s*(AscendC::)?(PipeBarrier<\w+>|SyncAll)\(/.test(lines[index])) {
    const expected = lines[index].includes('SyncAll') ? 'core-race' : 'pipe-race';
    const isFoundBy: Mutant['isFoundBy'] = ({ rule, line, related = [] }) =>
      rule === expected && related.some((other) => liesBetween(other.line, index + 1, line));
    return [{ kind, edits: dropping(index), isFoundBy }];
  }
  const [, verb, event] = FLAG.exec(lines[index]) ?? [];
  if (!verb) return [];
  const namesFlag: Mutant['isFoundBy'] = ({ rule, message }) => rule === 'pipe-race' && message.includes(`::${event}>`);
  if (verb === 'Wait') {
    const blamesSet = atLineWith(kernel, 'flag-unpaired', `SetFlag<HardEvent::${event}>`);
    return [{ kind, edits: dropping(index), isFoundBy: (finding) => blamesSet(finding) || namesFlag(finding) }];
  }
  const alone = { kind, edits: dropping(index), isFoundBy: atLineWith(kernel, 'deadlock', `::${event}>`) };
  const isPaired =
    FLAG.exec(lines[index + 1])
      ?.slice(1)
      .join() === `Wait,${event}`;
  return isPaired ? [alone, { kind, edits: dropping(index, index + 1), isFoundBy: namesFlag }] : [alone];
}

function dropQueueCall(kernel: Kernel, index: number): Draft[] {
  const [, queue, api] = QUEUE_CALL.exec(kernel.lines[index]) ?? [];
  if (!queue) return [];
  const tests =
    api === 'EnQue'
      ? [atLineWith(kernel, 'queue-misuse', `${queue}.DeQue`)]
      : [atLineWith(kernel, 'queue-misuse', `${queue}.AllocTensor`), atLineWith(kernel, 'tensor-leak', `${queue}.`)];
  const isFoundBy: Mutant['isFoundBy'] = (finding) => tests.some((test) => test(finding));
  return [{ kind: 'drop a FreeTensor or EnQue', edits: dropping(index), isFoundBy }];
}

/** The finding stands at an access, and must point back at the InitBuffer. */
function shrinkBuffer({ lines }: Kernel, index: number): Draft[] {
  const [, head, list] = /^(\s*\w+(?:\.|->)InitBuffer\()(.*)\);/.exec(lines[index]) ?? [];
  if (!head) return [];
  const parts = splitArguments(list);
  const text = `${head}${parts.with(-1, `(${parts.at(-1) ?? ''}) / 2`).join(', ')});`;
  const isFoundBy: Mutant['isFoundBy'] = ({ rule, severity, related = [] }) =>
    ['out-of-bounds', 'work-buffer-size', 'buffer-overflow'].includes(rule) &&
    severity !== 'hint' &&
    related.some(({ line }) => line === index + 1);
  return [{ kind: 'shrink a buffer', edits: new Map([[index, text]]), isFoundBy }];
}

/** A local operand moves by one element, and any operand by 32. */
function shiftOffset({ lines, locals, globals }: Kernel, index: number): Draft[] {
  const [, head, api, list] = CALL.exec(lines[index]) ?? [];
  if (!head || !(api === 'DataCopyPad' || WIDTH_ARGUMENTS.some(([pattern]) => pattern.test(api)))) return [];
  return splitArguments(list).flatMap((argument, position) => {
    const name = /^(\w+)(\[.*\])?$/.exec(argument)?.[1] ?? '';
    const shift = (elements: number, rules: readonly string[]): Draft => ({
      kind: 'shift an offset',
      edits: replacingArgument(lines[index], index, position, `${argument}[${elements}]`),
      isFoundBy: atLine(index, rules),
    });
    if (locals.has(name)) return [shift(1, ['operand-alignment', ...TOO_FAR]), shift(32, TOO_FAR)];
    return globals.has(name) ? [shift(32, TOO_FAR)] : [];
  });
}

function widen({ lines }: Kernel, index: number): Draft[] {
  const [, head, api, list] = CALL.exec(lines[index]) ?? [];
  if (!head) return [];
  const parts = splitArguments(list);
  const position = WIDTH_ARGUMENTS.find(([pattern]) => pattern.test(api))?.[1][parts.length];
  if (position === undefined || new RegExp(`\\b${/^\w*/.exec(parts[position])?.[0] ?? ''}\\[2\\]`).test(lines.join()))
    return [];
  const edits = replacingArgument(lines[index], index, position, `2 * (${parts[position]})`);
  return [{ kind: 'widen a mask or count', edits, isFoundBy: atLine(index, ['mask-range', ...TOO_FAR]) }];
}

/** Each operand's block stride changes places with its repeat stride. */
function swapStride({ lines }: Kernel, index: number): Draft[] {
  const [whole, list] = /\{((?:\d+, ){3}\d+|(?:\d+, ){5}\d+)\}(?=\);)/.exec(lines[index]) ?? [];
  if (!whole || lines[index].includes('DataCopy')) return [];
  const strides = list.split(', ');
  const count = strides.length / 2;
  return strides.slice(0, count).map((stride, operand) => {
    const swapped = strides.with(operand, strides[count + operand]).with(count + operand, stride);
    const edits = new Map([[index, lines[index].replace(whole, `{${swapped.join(', ')}}`)]]);
    return { kind: 'swap a stride', edits, isFoundBy: atLine(index, TOO_FAR) };
  });
}
