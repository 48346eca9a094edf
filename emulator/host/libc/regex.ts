import type { NativeTable } from '../../machine/native';
import type { Int64 } from '../../machine/values';
import { readBytes, readText, textOf } from './access';

const SLOT_BYTES = 8;

/** C++ adds the POSIX class names to JavaScript's grammar. */
const CLASSES: ReadonlyMap<string, string> = new Map([
  ['alnum', 'A-Za-z0-9'],
  ['alpha', 'A-Za-z'],
  ['blank', ' \\t'],
  ['digit', '0-9'],
  ['lower', 'a-z'],
  ['punct', '!-/:-@\\[-`{-~'],
  ['space', '\\s'],
  ['upper', 'A-Z'],
  ['xdigit', '0-9A-Fa-f'],
]);

function translate(pattern: string): string {
  return pattern.replace(/\[:(\w+):\]/g, (whole, name: string) => CLASSES.get(name) ?? whole);
}

export const regexNatives: NativeTable = {
  __belay_regex_groups(machine, pattern: number) {
    const text = translate(readText(machine, pattern));
    try {
      // The empty alternative always matches, and so shows how many groups there are.
      return new RegExp(`${new RegExp(text).source}|`).exec('')?.length ?? 0;
    } catch {
      return -1;
    }
  },
  __belay_regex_find(
    machine,
    pattern: number,
    ignoresCase: number,
    isWhole: number,
    text: number,
    sizeBytes: Int64,
    from: Int64,
    offsets: number,
  ) {
    const source = translate(readText(machine, pattern));
    const expression = new RegExp(isWhole ? `^(?:${source})$` : source, ignoresCase ? 'dgi' : 'dg');
    expression.lastIndex = Number(from);
    const groups: readonly ([number, number] | undefined)[] | undefined = expression.exec(
      textOf(readBytes(machine, text, Number(sizeBytes))),
    )?.indices;
    groups
      ?.flatMap((group) => group ?? [-1, -1])
      .forEach((offset, index) => machine.memory.write64(offsets + index * SLOT_BYTES, offset));
    return Number(groups !== undefined);
  },
};
