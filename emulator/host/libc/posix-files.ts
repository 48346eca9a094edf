/** Descriptors, paths and directories. */
import { isHostError } from '../../machine/host-interface';
import type { Machine } from '../../machine/machine';
import type { Native, NativeTable } from '../../machine/native';
import type { Int64 } from '../../machine/values';
import { readBytes, readName, readText, writeBytes, writeText } from './access';
import { failWith, hasFailed } from './errno';
import { closeDescriptor, descriptorsOf, openPath, type OpenFile } from './open-file';

/** The flags of `open`, as in `<fcntl.h>`. */
const ACCESS_MASK = 3;
const READ_ONLY = 0;
const WRITE_ONLY = 1;
const CREATE = 0o100;
const EXCLUSIVE = 0o200;
const TRUNCATE = 0o1000;
const APPEND = 0o2000;

const STAT_BYTES = 88;
const MODES = { file: 0o100644, directory: 0o40755, other: 0o20666 };
const OWN_EXECUTABLE = '/proc/self/exe';
const encoder = new TextEncoder();

/** Programs split paths at `/`, which Windows accepts as well. */
function withForwardSlashes(path: string): string {
  return /^[A-Za-z]:\\/.test(path) ? path.replaceAll('\\', '/') : path;
}

/** There is no executable file, so the program is said to lie in the directory where it was started. */
class StartDirectory {
  readonly path: string;
  constructor(machine: Machine) {
    this.path = withForwardSlashes(machine.host.currentDirectory());
  }
}

function executablePath(machine: Machine): string {
  return `${machine.state(StartDirectory).path}/a.out`;
}

function onDescriptor(body: (machine: Machine, file: OpenFile, ...rest: never[]) => number): Native {
  return (machine, descriptor: number, ...rest: never[]) => {
    const file = descriptorsOf(machine)[descriptor];
    return file ? body(machine, file, ...rest) : failWith(machine, 'EBADF');
  };
}

function statusCode(machine: Machine, result: unknown): number {
  return hasFailed(machine, result) ? -1 : 0;
}

function storeStatus(machine: Machine, file: string | number, result: number): number {
  const status = machine.host.status(file);
  if (hasFailed(machine, status)) return -1;
  const { memory } = machine;
  writeBytes(machine, result, new Uint8Array(STAT_BYTES));
  memory.write64(result, status.sizeBytes);
  memory.write64(result + 8, Math.floor(status.modifiedMilliseconds / 1000));
  memory.write32(result + 16, MODES[status.kind]);
  return 0;
}

function statPath(machine: Machine, path: number, result: number): number {
  return storeStatus(machine, readName(machine, path), result);
}

function checkExists(machine: Machine, path: number): number {
  return statusCode(machine, machine.host.status(readName(machine, path)));
}

function removePath(machine: Machine, path: number): number {
  return statusCode(machine, machine.host.remove(readName(machine, path)));
}

/** Stores a path in the buffer, or in a new heap block when that is null. */
function storePath(machine: Machine, buffer: number, path: string): number {
  if (buffer === 0) return machine.memory.allocateString(path, 'host');
  writeBytes(machine, buffer, encoder.encode(`${path}\0`));
  return buffer;
}

export const posixFileNatives: NativeTable = {
  open(machine, path: number, flags: number) {
    const mode = {
      reads: (flags & ACCESS_MASK) !== WRITE_ONLY,
      writes: (flags & ACCESS_MASK) !== READ_ONLY,
      creates: (flags & CREATE) !== 0,
      truncates: (flags & TRUNCATE) !== 0,
      isExclusive: (flags & EXCLUSIVE) !== 0,
    };
    return openPath(machine, path, mode, (flags & APPEND) !== 0);
  },
  close: closeDescriptor,
  read: onDescriptor((_, file, buffer: number, sizeBytes: Int64) => {
    file.hasError = false;
    return file.readInto(buffer, Number(sizeBytes)) || (file.hasError ? -1 : 0);
  }),
  write: onDescriptor((machine, file, buffer: number, sizeBytes: Int64) =>
    file.write(readBytes(machine, buffer, Number(sizeBytes))) ? Number(sizeBytes) : -1,
  ),
  lseek: onDescriptor((_, file, offsetBytes: Int64, origin: number) => file.seek(Number(offsetBytes), origin)),
  fsync: onDescriptor(() => 0),
  ftruncate: onDescriptor((machine, { backing: { handle } }, sizeBytes: Int64) =>
    handle === undefined
      ? failWith(machine, 'EINVAL')
      : statusCode(machine, machine.host.truncateFile(handle, Number(sizeBytes))),
  ),
  fstat: onDescriptor((machine, { backing: { handle } }, result: number) =>
    handle === undefined ? failWith(machine, 'EINVAL') : storeStatus(machine, handle, result),
  ),
  stat: statPath,
  lstat: statPath,
  // Permissions are not modelled: what exists can be used, and a change of mode changes nothing.
  access: checkExists,
  chmod: checkExists,
  fchmod: onDescriptor(() => 0),
  umask: () => 0o22,
  mkdir: (machine, path: number) => statusCode(machine, machine.host.makeDirectory(readName(machine, path))),
  remove: removePath,
  unlink: removePath,
  rmdir: removePath,
  rename: (machine, from: number, to: number) =>
    statusCode(machine, machine.host.rename(readName(machine, from), readName(machine, to))),
  chdir(machine, path: number) {
    // The start directory must be noted before it is left.
    machine.state(StartDirectory);
    return statusCode(machine, machine.host.changeDirectory(readName(machine, path)));
  },
  getcwd(machine, buffer: number, roomBytes: Int64) {
    const path = withForwardSlashes(machine.host.currentDirectory());
    if (buffer && encoder.encode(path).length >= roomBytes) return failWith(machine, 'ERANGE') + 1;
    return storePath(machine, buffer, path);
  },
  realpath(machine, pathAddress: number, buffer: number) {
    const path = readName(machine, pathAddress);
    const resolved = path === OWN_EXECUTABLE ? executablePath(machine) : machine.host.realPath(path);
    return hasFailed(machine, resolved) ? 0 : storePath(machine, buffer, withForwardSlashes(resolved));
  },
  readlink(machine, path: number, buffer: number, roomBytes: Int64) {
    if (readName(machine, path) !== OWN_EXECUTABLE) return checkExists(machine, path) || failWith(machine, 'EINVAL');
    const bytes = encoder.encode(executablePath(machine)).subarray(0, Number(roomBytes));
    writeBytes(machine, buffer, bytes);
    return bytes.length;
  },
  __belay_path_mode(machine, path: number, sizeAddress: number) {
    const status = machine.host.status(readName(machine, path));
    if (hasFailed(machine, status)) return 0;
    if (sizeAddress) machine.memory.write64(sizeAddress, status.sizeBytes);
    return MODES[status.kind];
  },
  /** See `<dirent.h>` for the records. */
  __belay_list_directory(machine, pathAddress: number) {
    const path = readName(machine, pathAddress);
    const names = machine.host.listDirectory(path);
    if (hasFailed(machine, names)) return 0;
    const records = ['.', '..', ...names.toSorted()].map((name) => {
      const status = machine.host.status(`${path}/${name}`);
      return `${String.fromCharCode(MODES[isHostError(status) ? 'other' : status.kind] >> 12)}${name}\0`;
    });
    return storePath(machine, 0, records.join(''));
  },
  dirname(machine, path: number) {
    const text = path ? readText(machine, path) : '';
    if (!/^\/|\/[^/]/.test(text)) return machine.memory.allocateString('.');
    writeText(machine, path, text.replace(/\/*[^/]*\/*$/, '') || '/');
    return path;
  },
  basename(machine, path: number) {
    const text = path ? readText(machine, path).replace(/(?<=.)\/+$/, '') : '';
    if (text === '') return machine.memory.allocateString('.');
    if (machine.memory.u8[path + text.length] !== 0) writeText(machine, path, text);
    return text === '/' ? path : path + text.lastIndexOf('/') + 1;
  },
};
