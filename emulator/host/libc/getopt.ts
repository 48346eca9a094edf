/** GNU `getopt` and `getopt_long`, which accept options after operands. */
import type { Machine } from '../../machine/machine';
import type { NativeTable } from '../../machine/native';
import { readText } from './access';
import { STANDARD_ERROR } from './open-file';
import { putText } from './stdio';

interface LongOption {
  readonly name: string;
  /** 0 takes no argument, 1 needs one, and 2 may have one. */
  readonly argumentKind: number;
  readonly flagAddress: number;
  readonly value: number;
}

/** What one option turned out to be. */
interface Step {
  readonly result: number;
  /** How many words it finishes: 0 in the middle of `-abc`. */
  readonly wordCount: number;
  readonly argument?: number;
  readonly optionIndex?: number;
  readonly error?: { readonly text: string; readonly option: number; readonly isMissingArgument?: boolean };
}

const LONG_OPTION_BYTES = 32;
const UNKNOWN = '?'.charCodeAt(0);
const MISSING_ARGUMENT = ':'.charCodeAt(0);

class ScanState {
  /** Of the next letter within a word such as `-abc`. */
  letterOffset = 1;
  /** Operands that were passed over lie just before `optind`. */
  operandCount = 0;
  expectedIndex = 1;
}

function readLongOptions(machine: Machine, table: number): LongOption[] {
  const { memory } = machine;
  const options: LongOption[] = [];
  for (let entry = table; memory.readPointer(entry) !== 0; entry += LONG_OPTION_BYTES) {
    options.push({
      name: readText(machine, memory.readPointer(entry)),
      argumentKind: memory.readInt32(entry + 8),
      flagAddress: memory.readPointer(entry + 16),
      value: memory.readInt32(entry + 24),
    });
  }
  return options;
}

function failure(wordCount: number, text: string, option: number, isMissingArgument = false): Step {
  return { result: UNKNOWN, wordCount, error: { text, option, isMissingArgument } };
}

function stepShort(machine: Machine, letterAddress: number, nextWord: number | undefined, letters: string): Step {
  const rest = readText(machine, letterAddress);
  const result = rest.charCodeAt(0);
  const wordCount = rest.length === 1 ? 1 : 0;
  const colons = letters
    .match(/[^:]:*/g)
    ?.find((entry) => entry[0] === rest[0])
    ?.slice(1);
  if (colons === undefined) return failure(wordCount, `invalid option -- '${rest[0]}'`, result);
  if (colons !== '' && rest.length > 1) return { result, wordCount: 1, argument: letterAddress + 1 };
  if (colons !== ':') return { result, wordCount };
  if (nextWord === undefined) return failure(1, `option requires an argument -- '${rest[0]}'`, result, true);
  return { result, wordCount: 2, argument: nextWord };
}

function stepLong(machine: Machine, word: number, nextWord: number | undefined, options: LongOption[]): Step {
  const text = readText(machine, word);
  const name = text.slice(2).split('=')[0];
  const candidates = options.filter((option) => option.name.startsWith(name));
  const option = candidates.length === 1 ? candidates[0] : candidates.find((candidate) => candidate.name === name);
  if (!option)
    return failure(1, candidates.length ? `option '${text}' is ambiguous` : `unrecognized option '${text}'`, 0);
  const hasValue = text.includes('=');
  const takesNext = option.argumentKind === 1 && !hasValue;
  if (hasValue && option.argumentKind === 0)
    return failure(1, `option '--${option.name}' doesn't allow an argument`, option.value);
  if (takesNext && nextWord === undefined)
    return failure(1, `option '--${option.name}' requires an argument`, option.value, true);
  if (option.flagAddress) machine.memory.write32(option.flagAddress, option.value);
  return {
    result: option.flagAddress ? 0 : option.value,
    wordCount: takesNext ? 2 : 1,
    argument: hasValue ? word + name.length + 3 : takesNext ? nextWord : undefined,
    optionIndex: options.indexOf(option),
  };
}

export const getoptNatives: NativeTable = {
  __belay_getopt(
    machine,
    count: number,
    wordsAddress: number,
    lettersAddress: number,
    table: number,
    optionIndexAddress: number,
    argumentAddress: number,
    indexAddress: number,
    unknownAddress: number,
    shouldReport: number,
  ) {
    const { memory } = machine;
    const state = machine.process.state(ScanState);
    const words = Array.from({ length: count }, (_, index) => memory.readPointer(wordsAddress + index * 8));
    const letters = readText(machine, lettersAddress);
    let index = Math.max(memory.readInt32(indexAddress), 1);
    if (index < state.expectedIndex) Object.assign(state, new ScanState());

    const isOperand = (word: number): boolean => !/^-./.test(readText(machine, word));
    for (; index < count && !letters.startsWith('+') && isOperand(words[index]); index++) state.operandCount++;
    const text = index < count && !isOperand(words[index]) ? readText(machine, words[index]) : undefined;
    let step: Step;
    if (text === undefined || text === '--') step = { result: -1, wordCount: text ? 1 : 0 };
    else if (table && text.startsWith('--'))
      step = stepLong(machine, words[index], words.at(index + 1), readLongOptions(machine, table));
    else step = stepShort(machine, words[index] + state.letterOffset, words.at(index + 1), letters.replace(/^\+/, ''));

    // The finished words move in front of the operands, so that those end up last.
    words.splice(index - state.operandCount, 0, ...words.splice(index, step.wordCount));
    words.forEach((word, position) => memory.write64(wordsAddress + position * 8, word));
    index += step.wordCount;
    state.letterOffset = step.wordCount === 0 ? state.letterOffset + 1 : 1;
    if (step.result === -1) {
      index -= state.operandCount;
      Object.assign(state, new ScanState());
    }
    memory.write32(indexAddress, (state.expectedIndex = index));
    memory.write64(argumentAddress, step.argument ?? 0);
    if (optionIndexAddress && step.optionIndex !== undefined) memory.write32(optionIndexAddress, step.optionIndex);
    if (!step.error) return step.result;

    memory.write32(unknownAddress, step.error.option);
    const isQuiet = /^\+?:/.test(letters);
    if (shouldReport && !isQuiet)
      putText(machine, STANDARD_ERROR, `${readText(machine, words[0])}: ${step.error.text}\n`);
    return isQuiet && step.error.isMissingArgument ? MISSING_ARGUMENT : UNKNOWN;
  },
};
