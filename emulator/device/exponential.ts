/**
 * e^x in float arithmetic, within one unit in the last place. No public source gives the hardware's own bits. Unlike
 * `Math.exp`, the SIMD path can repeat this exactly.
 */
const { fround } = Math;

export const EXP = {
  /** Beyond these, every result is 0 or infinite. */
  min: -110,
  max: 90,
  /** ln 2 in two parts, of which the first multiplies exactly. */
  ln2: [0.693359375, fround(Math.LN2 - 0.693359375)],
  /** Of (e^r - 1 - r) / r^2, from the highest power down. */
  series: [5040, 720, 120, 24, 6, 2].map((factorial) => fround(1 / factorial)),
} as const;

export function exponential(value: number): number {
  const x = Math.min(Math.max(value, EXP.min), EXP.max);
  const scaled = fround(x * fround(Math.LOG2E));
  const power = fround(scaled + 1.5 * 2 ** 23) - 1.5 * 2 ** 23;
  const rest = fround(fround(x - power * EXP.ln2[0]) - fround(power * EXP.ln2[1]));
  const series = EXP.series.reduce((sum, coefficient) => fround(fround(sum * rest) + coefficient));
  return fround(fround(fround(fround(series * fround(rest * rest)) + rest) + 1) * 2 ** power);
}
