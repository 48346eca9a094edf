/** Exact decimal and hexadecimal forms of a double. JavaScript's own round ties upwards, where C rounds them to even. */

const scratch = new DataView(new ArrayBuffer(8));

/** The magnitude of a finite value is `mantissa * 2 ** exponent`. */
export function decompose(value: number): { mantissa: bigint; exponent: number } {
  scratch.setFloat64(0, Math.abs(value));
  const bits = scratch.getBigUint64(0);
  const biased = Number(bits >> 52n);
  const fraction = BigInt.asUintN(52, bits);
  return { mantissa: biased === 0 ? fraction : fraction | (1n << 52n), exponent: Math.max(biased, 1) - 1075 };
}

export function isNegative(value: number): boolean {
  return value < 0 || Object.is(value, -0);
}

export function divideToEven(dividend: bigint, divisor: bigint): bigint {
  const quotient = dividend / divisor;
  const excess = (dividend % divisor) * 2n - divisor;
  return excess > 0n || (excess === 0n && quotient % 2n === 1n) ? quotient + 1n : quotient;
}

/** The magnitude of a finite value, for the conversion `f`, `e`, `g` or `a`. `isAlternate` is printf's `#` flag. */
export function formatMagnitude(
  value: number,
  conversion: string,
  precision: number | undefined,
  isAlternate: boolean,
): string {
  if (conversion === 'a') return hexadecimal(value, precision, isAlternate);
  const digitCount = precision ?? 6;
  if (conversion === 'f') return fixed(value, digitCount, isAlternate);
  const decimals = conversion === 'e' ? digitCount : Math.max(digitCount, 1) - 1;
  const { digits, exponent } = significantDigits(value, decimals + 1);
  const trim = (text: string): string =>
    conversion === 'g' && !isAlternate && text.includes('.') ? text.replace(/\.?0*$/, '') : text;
  if (conversion === 'g' && exponent >= -4 && exponent <= decimals) {
    return trim(fixed(value, decimals - exponent, isAlternate));
  }
  const suffix = `e${exponent < 0 ? '-' : '+'}${String(Math.abs(exponent)).padStart(2, '0')}`;
  return trim(withPoint(digits, decimals, isAlternate)) + suffix;
}

/** The digits of the magnitude times `10 ** decimals`, rounded to an integer. */
function scaledDigits(value: number, decimals: number): string {
  const { mantissa, exponent } = decompose(value);
  const power = 10n ** BigInt(Math.abs(decimals));
  const dividend = (mantissa << BigInt(Math.max(exponent, 0))) * (decimals > 0 ? power : 1n);
  const divisor = (decimals < 0 ? power : 1n) << BigInt(Math.max(-exponent, 0));
  return divideToEven(dividend, divisor).toString();
}

function significantDigits(value: number, count: number): { digits: string; exponent: number } {
  if (value === 0) return { digits: '0', exponent: 0 };
  // The shortest form can overstate the exponent by one (1e23 is 9.99...e22), so start below it.
  for (let exponent = Number(value.toExponential().split('e')[1]) - 1; ; exponent++) {
    const digits = scaledDigits(value, count - 1 - exponent);
    if (digits.length <= count) return { digits, exponent };
  }
}

function fixed(value: number, decimals: number, keepsPoint: boolean): string {
  return withPoint(scaledDigits(value, decimals), decimals, keepsPoint);
}

function withPoint(digits: string, decimals: number, keepsPoint: boolean): string {
  const padded = digits.padStart(decimals + 1, '0');
  if (decimals === 0) return keepsPoint ? `${padded}.` : padded;
  return `${padded.slice(0, -decimals)}.${padded.slice(-decimals)}`;
}

const HEXADECIMAL_PLACES = 13;

function hexadecimal(value: number, precision: number | undefined, keepsPoint: boolean): string {
  const { mantissa, exponent } = decompose(value);
  const exact = mantissa.toString(16).padStart(HEXADECIMAL_PLACES + 1, '0');
  const places = precision ?? exact.slice(1).replace(/0+$/, '').length;
  const spareBits = BigInt(4 * (HEXADECIMAL_PLACES - places));
  const rounded = spareBits > 0n ? divideToEven(mantissa, 1n << spareBits) : mantissa << -spareBits;
  const power = value === 0 ? 0 : exponent + 52;
  return `${withPoint(rounded.toString(16), places, keepsPoint)}p${power < 0 ? '' : '+'}${power}`;
}
