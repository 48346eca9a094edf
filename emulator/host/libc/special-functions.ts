/** The error and gamma functions, which JavaScript lacks. They are good to about 14 digits. */

const SQUARE_ROOT_OF_PI = Math.sqrt(Math.PI);
/** The series converges quickly below this, and the continued fraction above. */
const SERIES_LIMIT = 1.5;
const FRACTION_DEPTH = 200;

export function erf(x: number): number {
  if (!(Math.abs(x) < SERIES_LIMIT)) return Math.sign(x) * (1 - erfc(Math.abs(x)));
  let sum = x;
  for (let term = x, index = 1; Math.abs(term) > Math.abs(sum) * 1e-17; index++) {
    term *= (2 * x * x) / (2 * index + 1);
    sum += term;
  }
  return (2 / SQUARE_ROOT_OF_PI) * Math.exp(-x * x) * sum;
}

export function erfc(x: number): number {
  if (x < SERIES_LIMIT) return 1 - erf(x);
  let denominator = x;
  for (let index = Math.ceil(FRACTION_DEPTH / x); index > 0; index--) denominator = x + index / 2 / denominator;
  return Math.exp(-x * x) / SQUARE_ROOT_OF_PI / denominator;
}

/** Stirling's series is exact to a double's precision from here up. */
const STIRLING_START = 16;
const STIRLING_TERMS = [1 / 12, -1 / 360, 1 / 1260, -1 / 1680, 1 / 1188, -691 / 360360];
const LARGEST_FACTORIAL = 171;

export function lgamma(x: number): number {
  if (Number.isInteger(x) && x <= STIRLING_START) return x > 0 ? Math.log(tgamma(x)) : Infinity;
  if (!Number.isFinite(x)) return Math.abs(x);
  if (x < 0) return Math.log(Math.PI / Math.abs(Math.sin(Math.PI * x))) - lgamma(1 - x);
  let shifted = x;
  let product = 1;
  while (shifted < STIRLING_START) product *= shifted++;
  const series = STIRLING_TERMS.reduceRight((sum, term) => sum / (shifted * shifted) + term, 0) / shifted;
  return (shifted - 0.5) * Math.log(shifted) - shifted + Math.log(2 * Math.PI) / 2 + series - Math.log(product);
}

export function tgamma(x: number): number {
  if (!Number.isInteger(x) || x > LARGEST_FACTORIAL) {
    return (x < 0 && Math.floor(x) % 2 !== 0 ? -1 : 1) * Math.exp(lgamma(x));
  }
  if (x <= 0) return x === 0 ? 1 / x : NaN;
  let product = 1;
  for (let factor = 2; factor < x; factor++) product *= factor;
  return product;
}
