/** The width of one character of the editor's font at 11px. */
export const CHARACTER_PIXELS = 6.7;

export function formatCount(count: number): string {
  return count.toLocaleString('en-US');
}

export function formatNumber(value: number): string {
  return Number.isInteger(value) && Math.abs(value) < 1e9 ? String(value) : String(Number(value.toPrecision(5)));
}

export function formatBytes(sizeBytes: number): string {
  const units = ['B', 'KiB', 'MiB', 'GiB'];
  const power = Math.min(units.length - 1, Math.floor(Math.log2(Math.max(1, sizeBytes)) / 10));
  return `${Number((sizeBytes / 1024 ** power).toFixed(2))} ${units[power]}`;
}

export function formatMicroseconds(time: number): string {
  if (time >= 1e6) return `${Number((time / 1e6).toPrecision(3))} s`;
  return time >= 1000 ? `${Number((time / 1000).toPrecision(3))} ms` : `${Number(time.toPrecision(3))} µs`;
}

export function fileName(path: string): string {
  return path.slice(Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\')) + 1);
}

export function clamp(value: number, low: number, high: number): number {
  return Math.max(low, Math.min(high, value));
}

/** Sorted numbers as inclusive runs: 0, 1, 2, 5 gives [0, 2] and [5, 5]. */
export function runsOf(numbers: readonly number[]): [number, number][] {
  const runs: [number, number][] = [];
  for (const number of numbers) {
    const last = runs.at(-1);
    if (last?.[1] === number - 1) last[1] = number;
    else runs.push([number, number]);
  }
  return runs;
}
