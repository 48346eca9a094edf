/**
 * All that a program can do to the world outside the emulator. Every call is synchronous and takes and returns plain
 * data, so that a wrapper can record the results and replay them. Relative paths start at `currentDirectory()`.
 */
export interface HostInterface {
  /** `bytes` may be a window on shared emulated memory: copy it to keep it. */
  writeOutput(stream: 'stdout' | 'stderr', bytes: Uint8Array): void;
  /** Empty at the end of the input. */
  readInput(maxBytes: number): Uint8Array;

  /** Returns a handle. */
  openFile(path: string, mode: OpenMode): number | HostError;
  readFile(handle: number, offsetBytes: number, maxBytes: number): Uint8Array | HostError;
  writeFile(handle: number, offsetBytes: number, bytes: Uint8Array): HostError | undefined;
  truncateFile(handle: number, sizeBytes: number): HostError | undefined;
  closeFile(handle: number): void;
  /** Of a path or an open handle. */
  status(file: string | number): FileStatus | HostError;
  listDirectory(path: string): string[] | HostError;
  makeDirectory(path: string): HostError | undefined;
  /** Removes a file or an empty directory. */
  remove(path: string): HostError | undefined;
  rename(from: string, to: string): HostError | undefined;
  realPath(path: string): string | HostError;
  currentDirectory(): string;
  changeDirectory(path: string): HostError | undefined;

  /** The variables that a process starts with. */
  environment(): Readonly<Record<string, string>>;
  /** Runs a shell command to its end. The caller passes its output on. */
  runCommand(command: string, environment: Readonly<Record<string, string>>): CommandResult;
  entropy(sizeBytes: number): Uint8Array;
  /** The calendar time at which the run began. From there on, time is virtual. */
  startTimeMilliseconds(): number;
}

export interface OpenMode {
  readonly reads: boolean;
  readonly writes: boolean;
  readonly creates?: boolean;
  readonly truncates?: boolean;
  /** Fails if the file exists. */
  readonly isExclusive?: boolean;
}

export interface FileStatus {
  readonly kind: 'file' | 'directory' | 'other';
  readonly sizeBytes: number;
  readonly modifiedMilliseconds: number;
}

export interface CommandResult {
  readonly exitCode: number;
  readonly stdout: Uint8Array;
  readonly stderr: Uint8Array;
}

export interface HostError {
  /** A POSIX name such as `ENOENT`. */
  readonly errorCode: string;
}

export function isHostError(result: unknown): result is HostError {
  return typeof result === 'object' && result !== null && 'errorCode' in result;
}
