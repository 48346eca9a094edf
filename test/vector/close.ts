import { expect } from 'vitest';

/** Within `tolerance`, relative for values above 1. NaN matches only NaN. */
export function expectClose(actual: readonly number[], expected: readonly number[], tolerance = 1e-5, name = ''): void {
  const isClose = (value: number, index: number): boolean =>
    Math.abs(value - expected[index]) <= tolerance * Math.max(1, Math.abs(expected[index]));
  expect(
    actual.map((value, index) => (isClose(value, index) ? expected[index] : value)),
    name,
  ).toEqual(expected);
}
