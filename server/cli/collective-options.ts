import { Argument, InvalidArgumentError, Option, type Command } from 'commander';
import { ALGORITHM_NAMES, isAlgorithmName } from '../../emulator/collectives/algorithms/catalogue';
import { COST_MODEL_NAMES, PROTOCOLS, type CostOptions } from '../../emulator/collectives/cost';
import { ELEMENT_TYPES, REDUCTIONS, type ElementType, type Reduction } from '../../emulator/collectives/elements';
import { OPERATIONS, type Operation } from '../../emulator/collectives/schedule';
import { TOPOLOGY_NAMES, type TopologyOptions } from '../../emulator/collectives/topology';
import type { Trial } from '../../emulator/collectives/trial';
import { parseCount } from './options';

/** As commander parses them. */
export interface CollectiveOptions {
  readonly ranks?: number;
  readonly servers?: number;
  readonly npus?: number;
  readonly chip: string;
  readonly algorithm?: readonly Trial['algorithm'][] | 'all';
  readonly count?: number;
  readonly minbytes?: number;
  readonly maxbytes?: number;
  readonly stepbytes?: number;
  readonly stepfactor?: number;
  readonly dtype?: ElementType;
  readonly datatype?: ElementType;
  readonly op: Reduction;
  readonly root: number;
  readonly costOnly?: boolean;
  readonly check?: '0' | '1';
  readonly showSteps?: boolean;
  readonly topology?: TopologyOptions['name'];
  readonly oversubscription?: number;
  readonly pxn?: boolean;
  readonly hdrm?: boolean;
  readonly model?: CostOptions['model'];
  readonly protocol?: CostOptions['protocol'];
  readonly latency?: number;
  readonly overhead?: number;
  readonly gap?: number;
  readonly reduceBandwidth?: number;
  readonly format: 'text' | 'json';
}

const MAX_SIZE = 2 ** 48;
const TYPE_ALIASES = new Map([
  ['bf16', 'bfp16'],
  ['half', 'fp16'],
  ['float', 'fp32'],
  ['double', 'fp64'],
  ['int', 'int32'],
]);

export function addCollectiveOptions(command: Command): Command {
  const choice = (flags: string, description: string, choices: readonly string[]): Option =>
    new Option(flags, description).choices(choices);
  const sizeFlags = ['minbytes', 'maxbytes', 'stepbytes', 'stepfactor'];
  return command
    .addArgument(new Argument('<op>', OPERATIONS.join(', ')).argParser(parseOperation))
    .option('--ranks <n>', 'ranks that take part (default: 8)', parseCount)
    .option('--servers <n>', 'servers that hold them (default: 1 for each 8)', parseCount)
    .option('--chip <soc>', 'soc version', 'Ascend910B1')
    .option('--algorithm <names>', `auto (default), all, or a list from ${ALGORITHM_NAMES.join(',')}`, parseAlgorithms)
    .addOption(new Option('--count <elements>', 'length of the whole vector').argParser(parseSize).conflicts(sizeFlags))
    .option('--dtype <type>', `${Object.keys(ELEMENT_TYPES).join(', ')} (default: fp32)`, parseType)
    .option('--cost-only', 'estimate the time, and move no data')
    .option('--show-steps', 'list the transfers of each step')
    .addOption(choice('--format <format>', 'how results are printed', ['text', 'json']).default('text'))
    .option('-b, --minbytes <size>', 'first size, such as 8K (default: 1M)', parseSize)
    .option('-e, --maxbytes <size>', 'last size', parseSize)
    .option('-i, --stepbytes <size>', 'added to each size (default: a tenth of the range)', parseSize)
    .option('-f, --stepfactor <factor>', 'multiplies each size', parseFactor)
    .option('-d, --datatype <type>', 'the same as --dtype', parseType)
    .addOption(choice('-o, --op <reduction>', 'the reduction', REDUCTIONS).default('sum'))
    .option('-r, --root <rank>', 'the root', parseSize, 0)
    .addOption(new Option('-p, --npus <n>', 'ranks in each server').argParser(parseCount).conflicts('servers'))
    .addOption(choice('-c, --check <flag>', '0 is the same as --cost-only', ['0', '1']))
    .option('-n, --iters <n>', 'accepted as hccl_test takes it; an estimate needs no repeats')
    .option('-w, --warmup_iters <n>', 'likewise')
    .addOption(choice('--topology <name>', 'the network (default: clos)', TOPOLOGY_NAMES))
    .option('--oversubscription <ratio>', "how many times slower a leaf switch's uplinks are", parsePositive)
    .addOption(new Option('--pxn', 'on a fat tree, change rails inside the server').implies({ topology: 'fat-tree' }))
    .addOption(new Option('--hdrm', 'on BigGraph, place ranks for halving-doubling').implies({ topology: 'biggraph' }))
    .addOption(choice('--model <name>', 'the cost model (default: hockney)', COST_MODEL_NAMES))
    .addOption(choice('--protocol <name>', "one of NCCL's protocols", Object.keys(PROTOCOLS)))
    .option('--latency <us>', "Hockney's alpha, the postal lambda, or LogP's L", parseAmount)
    .option('--overhead <us>', "LogP's o", parseAmount)
    .option('--gap <us>', "LogP's g", parseAmount)
    .option('--reduce-bandwidth <GBps>', "1 / Hockney's gamma (default: reducing is free)", parsePositive);
}

/** Also takes the names of hccl_test's programs, such as `all_reduce`. */
function parseOperation(text: string): Operation {
  const name = text.toLowerCase().replace(/[-_]/g, '');
  const operation = OPERATIONS.find((each) => each === name);
  if (operation) return operation;
  throw new InvalidArgumentError(`The operations are ${OPERATIONS.join(', ')}.`);
}

function parseAlgorithms(text: string): CollectiveOptions['algorithm'] {
  if (text === 'all') return text;
  return text.split(',').map((name) => {
    if (name === 'auto' || isAlgorithmName(name)) return name;
    throw new InvalidArgumentError(`The algorithms are auto, ${ALGORITHM_NAMES.join(', ')}.`);
  });
}

function parseType(text: string): ElementType {
  const type = Object.values(ELEMENT_TYPES).find(({ name }) => name === (TYPE_ALIASES.get(text) ?? text));
  if (type) return type;
  throw new InvalidArgumentError(`The types are ${Object.keys(ELEMENT_TYPES).join(', ')}.`);
}

function parseSize(text: string): number {
  const [, digits, unit] = /^(\d+)([KMGT]?)$/i.exec(text) ?? ['', 'NaN', ''];
  const size = Number(digits) * 1024 ** ['', 'K', 'M', 'G', 'T'].indexOf(unit.toUpperCase());
  if (size <= MAX_SIZE) return size;
  throw new InvalidArgumentError('Give a whole number up to 256T. K, M, G and T are powers of 1024.');
}

function parseAmount(text: string): number {
  if (text.trim() !== '' && Number.isFinite(Number(text)) && Number(text) >= 0) return Number(text);
  throw new InvalidArgumentError('Give a number that is not negative.');
}

function parsePositive(text: string): number {
  if (Number(text) > 0) return parseAmount(text);
  throw new InvalidArgumentError('Give a number above 0.');
}

function parseFactor(text: string): number {
  if (Number(text) > 1) return parseAmount(text);
  throw new InvalidArgumentError('Give a number above 1.');
}
