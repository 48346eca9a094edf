import { availableParallelism } from 'node:os';
import { InvalidArgumentError, Option, type Command } from 'commander';
import type { LaunchRequest } from '../launch';

export interface OutputOptions {
  readonly format: 'text' | 'json' | 'sarif';
  readonly report?: string;
}

/** As commander parses them. */
export interface ProgramOptions extends OutputOptions {
  readonly chip?: string;
  readonly verbose?: boolean;
  readonly I?: readonly string[];
  readonly D?: readonly string[];
  readonly devices?: number;
  readonly ranks?: number;
  readonly servers?: number;
  readonly algorithm?: string;
  readonly fail?: LaunchRequest['failure'];
  readonly autoSync?: 'on' | 'off';
  readonly overflow?: 'saturate' | 'ieee';
  readonly kernelChecks?: boolean;
  readonly scripts?: boolean;
  readonly input?: readonly string[];
  readonly output?: readonly string[];
  readonly expect?: readonly string[];
  readonly kernel?: string;
  readonly blocks?: number;
  readonly tilingKey?: bigint;
  readonly seed?: number;
  readonly tolerance?: number;
  readonly threads?: number;
}

const MOST_DEVICES = 1024;
/** Each thread that checks or sweeps holds a compiler of its own. */
const MOST_DEFAULT_THREADS = 8;

/** `check` takes all that `run` does, so that a script can give both the same options. */
export function addProgramOptions(command: Command): Command {
  const collect = (item: string, earlier: readonly string[] = []): string[] => [...earlier, item];
  return command
    .option('--chip <soc>', 'soc version, such as Ascend910B1 or Ascend310P3 (default: from the project)')
    .option('-I <dir>', 'add an include folder', collect)
    .option('-D <name[=value]>', 'define a macro', collect)
    .option('--devices <n>', 'emulated devices (default: 8)', parseCount)
    .option('--ranks <n>', 'start the program n times, as mpirun -n would', parseCount)
    .option('--servers <n>', 'servers that hold the devices (default: 1 for each 8)', parseCount)
    .option('--algorithm <name>', "algorithm of the program's collectives (default: auto)")
    .option('--fail <rank[:call]>', "make a rank's nth HCCL call fail (default: its first)", parseFailure)
    .option('--scripts', "run the Python scripts of the project's run.sh: data before the program, checks after it")
    .option('--input <name=data>', 'with no main: x=half[8,2048], x=FILE.npy, x=half[64]:FILE.bin or n=8', collect)
    .option('--output <name=data>', 'a result: z=half[8,2048], z=FILE.npy or z=half[64]:FILE.bin', collect)
    .option('--expect <name=file>', 'compare a result with a .npy or .bin file', collect)
    .option('--tolerance <error>', 'for --expect (default: by type)', parseTolerance)
    .option('--seed <n>', 'for random inputs (default: 0)', (text) => Number(parseWhole(text)))
    .option('--kernel <name>', 'which kernel or operator gets the inputs, with any template arguments')
    .option('--blocks <n>', 'blocks for a kernel that has no tiling function (default: 1)', (text) =>
      Number(parseWhole(text)),
    )
    .option('--tiling-key <n>', 'tiling key for such a kernel (default: 0)', parseWhole)
    .addOption(new Option('--auto-sync <mode>', "the compiler's automatic synchronisation").choices(['on', 'off']))
    .addOption(new Option('--overflow <mode>', 'what a half result does when too large').choices(['saturate', 'ieee']))
    .addOption(
      new Option('--format <format>', 'how findings are printed').choices(['text', 'json', 'sarif']).default('text'),
    )
    .option('--no-kernel-checks', 'skip the checks of instructions, unwritten data and races')
    .option(
      '--threads <n>',
      'threads for files, shapes and large matmuls (default: the processors, up to 8)',
      parseCount,
    )
    .option('--verbose', 'say which chip, build files and headers were found or guessed')
    .option('--report <file>', 'also write the JSON report to a file');
}

export function toLaunchRequest(paths: readonly string[], options: ProgramOptions): LaunchRequest {
  const { chip, devices, ranks, servers, algorithm, overflow } = options;
  const autoSync = options.autoSync === undefined ? undefined : options.autoSync === 'on';
  return {
    paths,
    chip,
    defines: options.D,
    includePaths: options.I,
    devices,
    ranks,
    servers,
    algorithm,
    failure: options.fail,
    inputs: options.input,
    outputs: options.output,
    expectations: options.expect,
    kernel: options.kernel,
    blockCount: options.blocks,
    tilingKey: options.tilingKey,
    seed: options.seed,
    tolerance: options.tolerance,
    autoSync,
    overflow,
    checksKernels: options.kernelChecks,
  };
}

export function threadCountOf({ threads }: ProgramOptions): number {
  return threads ?? Math.min(availableParallelism(), MOST_DEFAULT_THREADS);
}

export function parseCount(text: string): number {
  const count = /^\d+$/.test(text) ? Number(text) : 0;
  if (count < 1 || count > MOST_DEVICES)
    throw new InvalidArgumentError(`Give a whole number from 1 to ${MOST_DEVICES}.`);
  return count;
}

export function parseWhole(text: string): bigint {
  if (!/^\d{1,19}$/.test(text)) throw new InvalidArgumentError('Give a whole number.');
  return BigInt(text);
}

function parseTolerance(text: string): number {
  if (text.trim() === '' || !(Number(text) >= 0)) throw new InvalidArgumentError('Give a number, such as 1e-3.');
  return Number(text);
}

function parseFailure(text: string): LaunchRequest['failure'] {
  const parts = /^(\d+)(?::([1-9]\d*))?$/.exec(text);
  if (!parts) throw new InvalidArgumentError('Write RANK or RANK:CALL. Ranks count from 0, and calls from 1.');
  return { rank: Number(parts[1]), call: Number(parts.at(2) ?? 1) };
}
