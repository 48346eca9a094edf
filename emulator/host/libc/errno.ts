import { isHostError, type HostError } from '../../machine/host-interface';
import type { Machine } from '../../machine/machine';
import type { NativeTable } from '../../machine/native';

/** The numbers and texts of Linux, on every platform. */
const ERRORS: Readonly<Record<string, readonly [number, string]>> = {
  EPERM: [1, 'Operation not permitted'],
  ENOENT: [2, 'No such file or directory'],
  EINTR: [4, 'Interrupted system call'],
  EIO: [5, 'Input/output error'],
  EBADF: [9, 'Bad file descriptor'],
  EAGAIN: [11, 'Resource temporarily unavailable'],
  ENOMEM: [12, 'Cannot allocate memory'],
  EACCES: [13, 'Permission denied'],
  EBUSY: [16, 'Device or resource busy'],
  EEXIST: [17, 'File exists'],
  ENOTDIR: [20, 'Not a directory'],
  EISDIR: [21, 'Is a directory'],
  EINVAL: [22, 'Invalid argument'],
  EMFILE: [24, 'Too many open files'],
  ENOSPC: [28, 'No space left on device'],
  ESPIPE: [29, 'Illegal seek'],
  EROFS: [30, 'Read-only file system'],
  EDOM: [33, 'Numerical argument out of domain'],
  ERANGE: [34, 'Numerical result out of range'],
  ENAMETOOLONG: [36, 'File name too long'],
  ENOTEMPTY: [39, 'Directory not empty'],
  ETIMEDOUT: [110, 'Connection timed out'],
};

/** Each thread has its own `errno`. */
class ErrnoCell {
  address = 0;
}

function errnoAddress(machine: Machine): number {
  const cell = machine.fiber.state(ErrnoCell);
  return (cell.address ||= machine.memory.allocate(4, 'static').address);
}

/** Sets `errno` and returns -1, as a failing system call does. */
export function failWith(machine: Machine, errorCode: string): -1 {
  machine.memory.write32(errnoAddress(machine), (ERRORS[errorCode] ?? ERRORS.EIO)[0]);
  return -1;
}

/** Tells whether a result of the host is an error, and if so sets `errno`. */
export function hasFailed(machine: Machine, result: unknown): result is HostError {
  if (isHostError(result)) failWith(machine, result.errorCode);
  return isHostError(result);
}

export function describeError(machine: Machine, code = machine.memory.readInt32(errnoAddress(machine))): string {
  if (code === 0) return 'Success';
  return Object.values(ERRORS).find(([number]) => number === code)?.[1] ?? `Unknown error ${code}`;
}

export const errnoNatives: NativeTable = {
  __belay_errno: errnoAddress,
  strerror: (machine, code: number) => machine.memory.allocateString(describeError(machine, code)),
};
