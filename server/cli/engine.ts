import { setFlagsFromString } from 'node:v8';

/** The versions of V8 on which these flags were tried. It prints an error for a flag that it does not know. */
const [OLDEST, NEWEST] = [11, 13];

/** Sets V8 up for one short run. No flag changes a result. */
export function tuneEngine(command: string): void {
  const version = parseInt(process.versions.v8);
  // Electron may have frozen the flags, and then a change ends the process.
  if (process.versions.electron || version < OLDEST || version > NEWEST) return;
  // Compiling makes many objects that all survive, so small young generations only copy them about.
  setFlagsFromString('--semi-space-growth-factor=16');
  // By default, garbage may grow to three times the live heap. A check of many files is a sixth faster that way.
  if (command === 'run') setFlagsFromString('--heap-growing-percent=30');
  // For fused multiply-adds. Later versions have them on.
  if (version === OLDEST) setFlagsFromString('--experimental-wasm-relaxed-simd');
}
