/** HCCL's environment variables. */
import { message, type Message } from '../message';
import { OPERATIONS, type Operation } from './schedule';
import type { Cluster } from './select';

type Across = NonNullable<Cluster['across']>;

export interface AlgorithmChoice {
  readonly across: Partial<Record<Operation, Across>>;
  /** Names of algorithms that Belay replaces with NHR. */
  readonly replaced: readonly string[];
}

const LEVEL_1: ReadonlyMap<string, Across | undefined> = new Map([
  ['NA', undefined],
  ['ring', 'ring'],
  ['H-D_R', 'halving-doubling'],
  ['NHR', 'nhr'],
  ['NHR_V1', 'nhr'],
  ['NB', 'nb'],
  ['AHC', 'nhr'],
  ['pipeline', 'pipeline'],
  ['pairwise', 'pairwise'],
]);
const LEVEL_NAMES: Readonly<Partial<Record<string, readonly string[]>>> = {
  level0: ['NA'],
  level1: [...LEVEL_1.keys()],
  level2: ['NA', 'ring', 'H-D_R', 'NHR', 'NB', 'pipeline'],
};
const REPLACED = ['NHR_V1', 'AHC'];

const INTEGER_RANGES: Readonly<Partial<Record<string, readonly [number, number]>>> = {
  HCCL_BUFFSIZE: [1, 2 ** 31 - 1],
  HCCL_EXEC_TIMEOUT: [0, 2 ** 31 - 1],
  HCCL_CONNECT_TIMEOUT: [120, 7200],
};

/** Why HCCL would refuse this value. Silent on other variables. */
export function checkVariable(name: string, value: string): Message | undefined {
  if (value === '') return undefined;
  if (name === 'HCCL_ALGO') {
    const choice = parseAlgorithmChoice(value);
    return 'across' in choice ? undefined : message`HCCL_ALGO is "${value}", but ${choice}.`;
  }
  if (name === 'HCCL_DETERMINISTIC' && !['true', 'false', 'strict'].includes(value.toLowerCase())) {
    return message`HCCL_DETERMINISTIC is "${value}", but must be true, false or strict.`;
  }
  const range = Object.hasOwn(INTEGER_RANGES, name) ? INTEGER_RANGES[name] : undefined;
  const pattern = name === 'HCCL_EXEC_TIMEOUT' ? /^\d+(\.\d+)?$/ : /^\d+$/;
  if (!range || (pattern.test(value) && Number(value) >= range[0] && Number(value) <= range[1])) return undefined;
  return message`${name} is "${value}", but must be a number from ${range[0]} to ${range[1]}.`;
}

/** `level0:NA;level1:ring`, or such settings for each operation: `allreduce=.../allgather=...`. */
export function parseAlgorithmChoice(text: string): AlgorithmChoice | Message {
  const across: Partial<Record<Operation, Across>> = {};
  const replaced: string[] = [];
  for (const setting of text.replace(/\s/g, '').split('/').filter(Boolean)) {
    const [levels, operationName] = setting.split('=').reverse();
    const operations = OPERATIONS.filter((operation) => operationName === undefined || operation === operationName);
    if (operations.length === 0) return message`there is no operation "${operationName}"`;
    for (const part of levels.split(';').filter(Boolean)) {
      const [level, algorithm] = part.split(':');
      const names = Object.hasOwn(LEVEL_NAMES, level) ? LEVEL_NAMES[level] : undefined;
      if (!names) return message`each part must look like "level1:ring"`;
      if (!names.includes(algorithm)) return message`${level} takes only ${names.join(', ')}`;
      if (level !== 'level1') continue;
      for (const operation of operations) across[operation] = LEVEL_1.get(algorithm);
      if (REPLACED.includes(algorithm)) replaced.push(algorithm);
    }
  }
  return { across, replaced };
}
