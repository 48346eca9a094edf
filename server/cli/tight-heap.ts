/** V8 lets garbage grow to four times the live heap, which a run of many launches would fill. */
import { createRequire } from 'node:module';
import { KERNEL_STARTED } from '../../emulator/device/events';
import type { Machine } from '../../emulator/machine/machine';

/** A shorter run is spared loading node:v8, and the compiler is faster with the default. */
const MANY_LAUNCHES = 100;
const TIGHT_GROWTH_PERCENT = 20;

let isTight = false;

export function tightenHeapIfLong({ events }: Machine): void {
  let launchCount = 0;
  events.on(KERNEL_STARTED, () => ++launchCount === MANY_LAUNCHES && setTight(true));
}

/** V8's code cache is valid only under the flags that the next start will have. */
export function restoreHeap(): void {
  if (isTight) setTight(false);
}

function setTight(value: boolean): void {
  isTight = value;
  const { setFlagsFromString } = createRequire(__filename)('node:v8') as typeof import('node:v8');
  setFlagsFromString(`--heap-growing-percent=${value ? TIGHT_GROWTH_PERCENT : 0}`);
}
