import { translated } from '../../../emulator/message';
import type { Reserved } from '../../navigation/observations';

const KIB = 1024;

export function formatBytes(bytes: number): string {
  return bytes < KIB ? `${bytes} B` : `${kibibytes(bytes)} KiB`;
}

/** "UB 148 of 192 KiB". */
export function formatUsage({ space, totalBytes, capacityBytes, isLowerBound }: Reserved): string {
  if (isLowerBound && totalBytes === 0) return translated`${space} use depends on values known only at run time`;
  const used = `${isLowerBound ? '≥ ' : ''}${kibibytes(totalBytes)}`;
  return capacityBytes === undefined
    ? `${space} ${used} KiB`
    : translated`${space} ${used} of ${kibibytes(capacityBytes)} KiB`;
}

/** Rounded up, so that a kernel just over its budget does not look as if it fitted. */
function kibibytes(bytes: number): number {
  return Math.ceil((bytes / KIB) * 100) / 100;
}
