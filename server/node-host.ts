import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import {
  isHostError,
  type FileStatus,
  type HostError,
  type HostInterface,
  type OpenMode,
} from '../emulator/machine/host-interface';

export interface NodeHostOptions extends Partial<Pick<HostInterface, 'writeOutput' | 'readInput'>> {
  readonly cwd?: string;
  /** Added to Belay's own environment. */
  readonly env?: Readonly<Record<string, string>>;
}

export interface NodeHost extends HostInterface {
  /** Whether the program has asked for a file that does not exist. */
  hasMissedFile(): boolean;
  /** Closes the files that the program left open. */
  dispose(): void;
}

const MOST_COMMAND_OUTPUT_BYTES = 1 << 30;
const RETRY_MILLISECONDS = 2;

/** The real files and commands. It keeps a directory of its own, because a worker thread cannot change Node's. */
export function createNodeHost(options: NodeHostOptions = {}): NodeHost {
  let directory = path.resolve(options.cwd ?? '.');
  const startMilliseconds = Date.now();
  const handles = new Set<number>();
  let hasMissedFile = false;
  const noteMiss = <Result>(result: Result): Result => {
    hasMissedFile ||= isHostError(result) && result.errorCode === 'ENOENT';
    return result;
  };
  // The empty path names no file, but would resolve to the directory.
  const resolve = (file: string): string => (file === '' ? file : path.resolve(directory, file));
  const withHandle = <Result>(handle: number, action: () => Result): Result | HostError =>
    handles.has(handle) ? attempt(action) : { errorCode: 'EBADF' };
  const closeFile = (handle: number): void => void (handles.delete(handle) && attempt(() => fs.closeSync(handle)));

  return {
    writeOutput: options.writeOutput ?? writeStandardStream,
    readInput: options.readInput ?? readStandardInput,
    openFile: (file, mode) =>
      noteMiss(
        attempt(() => {
          const handle = fs.openSync(resolve(file), openFlags(mode));
          handles.add(handle);
          return handle;
        }),
      ),
    readFile: (handle, offsetBytes, maxBytes) =>
      withHandle(handle, () => {
        const status = fs.fstatSync(handle);
        const isSized = status.isFile() && status.size > 0;
        const bytes = new Uint8Array(isSized ? Math.max(0, Math.min(maxBytes, status.size - offsetBytes)) : maxBytes);
        return bytes.subarray(0, fs.readSync(handle, bytes, 0, bytes.length, status.isFile() ? offsetBytes : null));
      }),
    writeFile: (handle, offsetBytes, bytes) =>
      withHandle(handle, () => {
        const isSeekable = fs.fstatSync(handle).isFile();
        for (let done = 0; done < bytes.length;) {
          done += fs.writeSync(handle, bytes, done, bytes.length - done, isSeekable ? offsetBytes + done : null);
        }
        return undefined;
      }),
    truncateFile: (handle, sizeBytes) => withHandle(handle, () => void fs.ftruncateSync(handle, sizeBytes)),
    closeFile,
    status: (file) =>
      typeof file === 'number'
        ? withHandle(file, () => describeFile(fs.fstatSync(file)))
        : noteMiss(attempt(() => describeFile(fs.statSync(resolve(file))))),
    listDirectory: (folder) => attempt(() => fs.readdirSync(resolve(folder)).sort()),
    makeDirectory: (folder) => attempt(() => void fs.mkdirSync(resolve(folder))),
    remove: (file) =>
      attempt(() => void (fs.lstatSync(resolve(file)).isDirectory() ? fs.rmdirSync : fs.unlinkSync)(resolve(file))),
    rename: (from, to) => attempt(() => void fs.renameSync(resolve(from), resolve(to))),
    realPath: (file) => attempt(() => fs.realpathSync.native(resolve(file))),
    currentDirectory: () => directory,
    changeDirectory: (folder) =>
      attempt(() => {
        if (!fs.statSync(resolve(folder)).isDirectory()) return { errorCode: 'ENOTDIR' };
        directory = resolve(folder);
        return undefined;
      }),
    environment: () => ({ ...(process.env as Record<string, string>), ...options.env }),
    runCommand(command, env) {
      const { status, error, stdout, stderr } = spawnSync(command, {
        shell: true,
        cwd: directory,
        env,
        stdio: ['ignore', 'pipe', 'pipe'],
        maxBuffer: MOST_COMMAND_OUTPUT_BYTES,
        windowsHide: true,
      });
      const none = new Uint8Array();
      return { exitCode: status ?? (error ? 127 : 128), stdout: stdout ?? none, stderr: stderr ?? none };
    },
    entropy: (sizeBytes) => crypto.getRandomValues(new Uint8Array(sizeBytes)),
    startTimeMilliseconds: () => startMilliseconds,
    hasMissedFile: () => hasMissedFile,
    dispose: () => handles.forEach(closeFile),
  };
}

/** Synchronous, since a run never returns to the event loop. Output that nobody reads any more is dropped. */
export function writeStandardStream(stream: 'stdout' | 'stderr', bytes: Uint8Array): void {
  for (let done = 0; done < bytes.length;) {
    const written = whenReady(() => fs.writeSync(stream === 'stdout' ? 1 : 2, bytes, done));
    if (typeof written !== 'number') return;
    done += written;
  }
}

function readStandardInput(maxBytes: number): Uint8Array {
  const bytes = new Uint8Array(maxBytes);
  const count = whenReady(() => fs.readSync(0, bytes));
  return bytes.subarray(0, typeof count === 'number' ? count : 0);
}

/** A pipe may be non-blocking. */
function whenReady(transfer: () => number): number | HostError {
  for (;;) {
    const result = attempt(transfer);
    if (typeof result === 'number' || result.errorCode !== 'EAGAIN') return result;
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, RETRY_MILLISECONDS);
  }
}

function attempt<Result>(action: () => Result): Result | HostError {
  try {
    return action();
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === undefined) throw error;
    return { errorCode: code.startsWith('ERR_') ? 'EINVAL' : code };
  }
}

function openFlags({ reads, writes, creates, truncates, isExclusive }: OpenMode): number {
  const { O_RDONLY, O_WRONLY, O_RDWR, O_CREAT, O_TRUNC, O_EXCL } = fs.constants;
  const access = writes ? (reads ? O_RDWR : O_WRONLY) : O_RDONLY;
  return access | (creates ? O_CREAT : 0) | (truncates ? O_TRUNC : 0) | (isExclusive ? O_EXCL : 0);
}

function describeFile(status: fs.Stats): FileStatus {
  const kind = status.isFile() ? 'file' : status.isDirectory() ? 'directory' : 'other';
  return { kind, sizeBytes: status.size, modifiedMilliseconds: status.mtimeMs };
}
