/** The open files of a process. Descriptors and `FILE*` share them: a `FILE*` is the descriptor plus one. */
import type { HostError, HostInterface, OpenMode } from '../../machine/host-interface';
import type { Machine } from '../../machine/machine';
import { message } from '../../message';
import { OUT_OF_BOUNDS, readName, writeBytes } from './access';
import { failWith, hasFailed } from './errno';

export const EOF = -1;
export const STANDARD_INPUT = 1;
export const STANDARD_OUTPUT = 2;
export const STANDARD_ERROR = 3;

const READ_AHEAD_BYTES = 1 << 16;
const MAX_READ_BYTES = 1 << 24;
const NOTHING = new Uint8Array();
const WRONG_DIRECTION: HostError = { errorCode: 'EBADF' };

export interface Backing {
  /** The host's handle, for a file on disk. */
  readonly handle?: number;
  read?(offsetBytes: number, maxBytes: number): Uint8Array | HostError;
  write?(offsetBytes: number, bytes: Uint8Array): HostError | undefined | void;
}

/** Writes go straight through, so nothing is lost when a run stops early. */
export class OpenFile {
  positionBytes = 0;
  isAtEnd = false;
  hasError = false;
  /** What `pclose` returns. */
  commandStatus = 0;
  private ahead: Uint8Array = NOTHING;
  private aheadIndex = 0;

  constructor(
    private readonly machine: Machine,
    readonly backing: Backing,
    private readonly appends = false,
  ) {}

  peek(): number {
    return this.fill(1) ? this.ahead[this.aheadIndex] : EOF;
  }

  take(): number {
    const byte = this.peek();
    if (byte !== EOF) this.skip(1);
    return byte;
  }

  putBack(byte: number): void {
    if (this.ahead[this.aheadIndex - 1] === byte) this.aheadIndex--;
    else this.setAhead(Uint8Array.from([byte, ...this.ahead.subarray(this.aheadIndex)]));
    this.positionBytes--;
    this.isAtEnd = false;
  }

  /** Returns how many bytes arrived: fewer than asked only at the end of the file. */
  readInto(address: number, sizeBytes: number): number {
    let doneBytes = 0;
    while (doneBytes < sizeBytes && this.fill(Math.min(sizeBytes - doneBytes, MAX_READ_BYTES))) {
      const bytes = this.ahead.subarray(this.aheadIndex, this.aheadIndex + sizeBytes - doneBytes);
      writeBytes(this.machine, address + doneBytes, bytes);
      this.skip(bytes.length);
      doneBytes += bytes.length;
    }
    return doneBytes;
  }

  write(bytes: Uint8Array): boolean {
    if (this.appends) this.positionBytes = this.sizeBytes() ?? 0;
    this.setAhead(NOTHING);
    const { backing } = this;
    if (hasFailed(this.machine, backing.write ? backing.write(this.positionBytes, bytes) : WRONG_DIRECTION)) {
      this.hasError = true;
      return false;
    }
    this.positionBytes += bytes.length;
    return true;
  }

  /** `origin` is SEEK_SET, SEEK_CUR or SEEK_END. Returns the new position, or -1. */
  seek(offsetBytes: number, origin: number): number {
    if (this.backing.handle === undefined) return failWith(this.machine, 'ESPIPE');
    const target = offsetBytes + (origin === 0 ? 0 : origin === 1 ? this.positionBytes : (this.sizeBytes() ?? 0));
    if (target < 0) return failWith(this.machine, 'EINVAL');
    this.setAhead(NOTHING);
    this.isAtEnd = false;
    return (this.positionBytes = target);
  }

  private sizeBytes(): number | undefined {
    const status = this.backing.handle === undefined ? undefined : this.machine.host.status(this.backing.handle);
    return hasFailed(this.machine, status) ? undefined : status?.sizeBytes;
  }

  private skip(countBytes: number): void {
    this.aheadIndex += countBytes;
    this.positionBytes += countBytes;
  }

  private setAhead(bytes: Uint8Array): void {
    this.ahead = bytes;
    this.aheadIndex = 0;
  }

  /** Tells whether a byte is at hand. */
  private fill(wantedBytes: number): boolean {
    if (this.aheadIndex === this.ahead.length) this.setAhead(this.fetch(Math.max(wantedBytes, READ_AHEAD_BYTES)));
    return this.aheadIndex < this.ahead.length;
  }

  private fetch(maxBytes: number): Uint8Array {
    const bytes = this.backing.read?.(this.positionBytes, maxBytes) ?? WRONG_DIRECTION;
    if (hasFailed(this.machine, bytes)) {
      this.hasError = true;
      return NOTHING;
    }
    this.isAtEnd = bytes.length === 0;
    return bytes;
  }
}

export function textBacking(bytes: Uint8Array): Backing {
  return { read: (offsetBytes, maxBytes) => bytes.subarray(offsetBytes, offsetBytes + maxBytes) };
}

function diskBacking(host: HostInterface, handle: number, mode: OpenMode): Backing {
  return {
    handle,
    read: mode.reads ? (offsetBytes, maxBytes) => host.readFile(handle, offsetBytes, maxBytes) : undefined,
    write: mode.writes ? (offsetBytes, bytes) => host.writeFile(handle, offsetBytes, bytes) : undefined,
  };
}

class DescriptorTable {
  files: (OpenFile | undefined)[] | undefined;
}

export function descriptorsOf(machine: Machine): (OpenFile | undefined)[] {
  const { host } = machine;
  return (machine.process.state(DescriptorTable).files ??= [
    new OpenFile(machine, { read: (_, maxBytes) => host.readInput(maxBytes) }),
    new OpenFile(machine, { write: (_, bytes) => host.writeOutput('stdout', bytes) }),
    new OpenFile(machine, { write: (_, bytes) => host.writeOutput('stderr', bytes) }),
  ]);
}

/** Returns the lowest free descriptor. */
export function addDescriptor(machine: Machine, file: OpenFile): number {
  const files = descriptorsOf(machine);
  const descriptor = files.includes(undefined) ? files.indexOf(undefined) : files.length;
  files[descriptor] = file;
  return descriptor;
}

/** Returns a descriptor, or -1. */
export function openPath(machine: Machine, pathAddress: number, mode: OpenMode, appends: boolean): number {
  const path = readName(machine, pathAddress);
  if (path === '/dev/null') return addDescriptor(machine, new OpenFile(machine, { read: () => NOTHING, write() {} }));
  const handle = machine.host.openFile(path, mode);
  if (hasFailed(machine, handle)) return -1;
  return addDescriptor(machine, new OpenFile(machine, diskBacking(machine.host, handle, mode), appends));
}

export function closeDescriptor(machine: Machine, descriptor: number): number {
  const files = descriptorsOf(machine);
  const file = files[descriptor];
  if (!file) return failWith(machine, 'EBADF');
  files[descriptor] = undefined;
  if (file.backing.handle !== undefined) machine.host.closeFile(file.backing.handle);
  return 0;
}

/** Resolves a `FILE*`. A bad one, which would crash the real program, ends the run. */
export function fileOf(machine: Machine, file: number): OpenFile {
  if (file === 0) machine.fail(OUT_OF_BOUNDS, message`Uses a null FILE*. Check the result of fopen.`);
  return descriptorsOf(machine)[file - 1] ?? machine.fail(OUT_OF_BOUNDS, message`Uses a FILE* that is not open.`);
}
