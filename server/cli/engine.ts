/** Sets V8 up for one short run. No flag changes a result. */
import { setFlagsFromString } from 'node:v8';

/** The versions of V8 on which these flags were tried. It prints an error for a flag that it does not know. */
const [OLDEST, NEWEST] = [11, 13];

let flagsForRunning: string[] = [];

export function tuneEngine(command: string): void {
  const version = parseInt(process.versions.v8);
  // Electron may have frozen the flags, and then a change ends the process.
  if (process.versions.electron || version < OLDEST || version > NEWEST) return;
  // Compiling makes many objects that all survive, so small young generations only copy them about.
  setFlagsFromString('--semi-space-growth-factor=16');
  // By default, garbage may grow to three times the live heap. A check of many files is a sixth faster that way.
  if (command === 'run') setForEachPhase('--heap-growing-percent', 10, 30);
  // A run is mostly over before the optimiser is. With a third of its usual inlining, it gets to more functions.
  setFlagsFromString('--max-inlined-bytecode-size-cumulative=300');
  // For fused multiply-adds. Later versions have them on.
  if (version === OLDEST) setFlagsFromString('--experimental-wasm-relaxed-simd');
  // Most of the compiler is done before its optimised code would arrive. Only Node 20 has this flag.
  if (process.versions.v8.startsWith('11.3.')) setForEachPhase('--interrupt-budget', 400_000, 67_584);
}

/** Comes between compiling a program and running it. */
export function tuneEngineForRunning(): void {
  for (const flag of flagsForRunning) setFlagsFromString(flag);
  flagsForRunning = [];
}

function setForEachPhase(flag: string, compiling: number, running: number): void {
  setFlagsFromString(`${flag}=${compiling}`);
  flagsForRunning.push(`${flag}=${running}`);
}
