import { translated } from '../../emulator/message';
import { type ChildProcessByStdio, spawn, spawnSync } from 'node:child_process';
import path from 'node:path';
import { createInterface } from 'node:readline';
import type { Readable, Writable } from 'node:stream';
import type { Call } from '../../emulator/python/calls';
import type { Exchange } from '../../emulator/python/move-data';
import { LIBRARY_ROOT } from '../library-root';
import { ProjectError } from '../project/project';

export interface Place {
  readonly file: string;
  readonly line: number;
}

/** What belay_channel.py sends. Data is in base64, and output in Latin-1. */
export type RankRequest =
  | { readonly kind: 'output'; readonly bytes: string }
  | { readonly kind: 'missing'; readonly place: Place; readonly name: string }
  | {
      readonly kind: 'call';
      readonly place: Place;
      readonly call: Omit<Call, 'span' | 'rank'>;
      readonly data?: string;
      readonly exchange?: Exchange | null;
    };

const BOOTSTRAP = path.join(LIBRARY_ROOT, '..', 'python', 'modules', 'belay_rank.py');

/** BELAY_PYTHON, or else the first of the usual names that has NumPy. */
export function findPython({ BELAY_PYTHON }: NodeJS.ProcessEnv): string {
  const candidates = BELAY_PYTHON ? [BELAY_PYTHON] : ['python3', 'python', 'py'];
  const probe = 'import importlib.util, sys; sys.exit(not importlib.util.find_spec("numpy"))';
  const python = candidates.find((name) => spawnSync(name, ['-c', probe], { stdio: 'ignore' }).status === 0);
  if (python) return python;
  throw new ProjectError(
    translated`Running a script needs Python 3 with NumPy. Belay tried ${candidates.join(', ')}; set BELAY_PYTHON to name another.`,
  );
}

export interface ProcessOptions {
  readonly cwd?: string;
  /** Added to Belay's own environment. */
  readonly env?: Readonly<Record<string, string>>;
  readonly writeOutput: (stream: 'stdout' | 'stderr', bytes: Uint8Array) => void;
  readonly onProcess?: (id: number, isRunning: boolean) => void;
}

/** One rank: the user's Python, running the script. */
export class RankProcess {
  readonly exitCode: Promise<number>;
  private readonly child: ChildProcessByStdio<Writable, Readable, Readable>;
  private readonly lines: AsyncIterator<string>;

  constructor(python: string, scriptAndArguments: readonly string[], options: ProcessOptions) {
    const { cwd, env, writeOutput, onProcess } = options;
    this.child = spawn(python, ['-B', BOOTSTRAP, ...scriptAndArguments], { cwd, env: { ...process.env, ...env } });
    this.child.stderr.on('data', (bytes: Buffer) => writeOutput('stderr', bytes));
    const { pid } = this.child;
    if (pid !== undefined) {
      onProcess?.(pid, true);
      this.child.on('exit', () => onProcess?.(pid, false));
    }
    // A rank that has died cannot be answered; its exit code tells of that.
    this.child.stdin.on('error', () => undefined);
    this.exitCode = new Promise((resolve) => {
      this.child.on('close', (code) => resolve(code ?? 1)).on('error', () => resolve(1));
    });
    this.lines = createInterface({ input: this.child.stdout })[Symbol.asyncIterator]();
  }

  /** Undefined once the script has ended. */
  async nextRequest(): Promise<RankRequest | undefined> {
    const line = await this.lines.next();
    return line.done ? undefined : (JSON.parse(line.value) as RankRequest);
  }

  answer(data: Uint8Array): void {
    this.child.stdin.write(`"${Buffer.from(data).toString('base64')}"\n`);
  }

  stop(): void {
    this.child.kill();
  }
}
