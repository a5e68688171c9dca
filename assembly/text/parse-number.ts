// biome-ignore-all lint/correctness/noPrecisionLoss: these literals are 64-bit integers
import { Span } from "../memory/span";
import { COMMA, EIGHT_ZEROS, isDigit, LOWER_E, MINUS, PLUS, POINT, ZERO } from "./ascii";
import { binaryExponent, GREATEST_POWER, LEAST_POWER, multiplyByPower, productLow } from "./powers-of-ten";

/** Bits of a set of decimal marks. */
export const POINT_MARK: i32 = 1;
const COMMA_MARK: i32 = 2;

const HIGH_BITS: u64 = 0x8080808080808080;

/** The value of up to 8 digits, read as one word; -1 if any byte is not a digit. */
export function parseDigits(at: usize, length: i32): i32 {
  const half = u64(32 - 4 * length);
  let word = ((load<u64>(at) ^ EIGHT_ZEROS) << half) << half;
  if (((word + 0x7676767676767676) | word) & HIGH_BITS) return -1;
  word = (word * 10 + (word >> 8)) & 0x00ff00ff00ff00ff;
  word = (word * 100 + (word >> 16)) & 0x0000ffff0000ffff;
  return i32(word * 10000 + (word >> 32));
}

/** The double nearest digits × 10^power, or NaN where 128 bits cannot decide or the result is not a normal double. */
function nearestDouble(digits: u64, power: i32): f64 {
  if (digits === 0) return 0.0;
  if (power < LEAST_POWER || power > GREATEST_POWER) return NaN;
  const zeros = clz(digits);
  const high = inline.always(multiplyByPower(digits << zeros, power));
  const dropped = 10 + (high >> 63);
  const half = u64(1) << (dropped - 1);
  const rest = high & (2 * half - 1);
  if ((rest === half && productLow === 0) || (rest === half - 1 && productLow >= u64.MAX_VALUE - 1)) return NaN;
  const biased = binaryExponent(power) + i32(dropped) - i32(zeros) + 1076;
  if (biased < 1 || biased > 2045) return NaN;
  // The significand's leading bit adds one to the exponent, and so does a carry from rounding.
  return reinterpret<f64>((u64(biased - 1) << 52) + (high >> dropped) + u64(rest >= half));
}

/** `0.` as two bytes. */
const ZERO_POINT: u16 = 0x2e30;

/** The usual p-value, `0.` and 8 to 24 digits, with no branch on their number. NaN for any other cell. */
export function parseFraction(text: Span<u8>, start: i32, end: i32): f64 {
  const decimals = end - start - 2;
  if (load<u16>(text.address(start)) !== ZERO_POINT || u32(decimals - 8) > 16) return NaN;
  const early = select<i32>(decimals - 16, 0, decimals > 16);
  const first = inline.always(parseDigits(text.address(start + 2), early));
  const middle = inline.always(parseDigits(text.address(start + 2 + early), decimals - early - 8));
  const last = inline.always(parseDigits(text.address(end - 8), 8));
  if ((first | middle | last) < 0 || first >= 1000) return NaN;
  return inline.always(nearestDouble((u64(first) * 100000000 + u64(middle)) * 100000000 + u64(last), -decimals));
}

/**
 * A plain decimal number, correctly rounded. NaN leaves the cell to the host: any other spelling, more than 19 digits,
 * a mark outside `allowed`, or the shape of `1,234` with a mark outside `trusted`.
 */
export function parseDecimal(text: Span<u8>, start: i32, end: i32, allowed: i32, trusted: i32): f64 {
  const isNegative = text[start] === MINUS;
  const first = start + i32(isNegative || text[start] === PLUS);
  let at = first;
  let digits: u64 = 0;
  while (at < end && text[at] === ZERO) at++;
  let significant = -at;
  for (; at < end && isDigit(text[at]); at++) digits = digits * 10 + u64(text[at] - ZERO);
  significant += at;
  const wholeLength = at - first;
  let decimals = 0;
  if (at < end && (text[at] === POINT || text[at] === COMMA)) {
    const mark = text[at] === POINT ? POINT_MARK : COMMA_MARK;
    const mayGroup = end - at === 4 && wholeLength <= 3 && significant > 0;
    if (!(mark & (mayGroup ? trusted : allowed))) return NaN;
    decimals = -++at;
    if (significant === 0) while (at < end && text[at] === ZERO) at++;
    significant -= at;
    for (; end - at >= 8; at += 8) {
      const eight = inline.always(parseDigits(text.address(at), 8));
      if (eight < 0) break;
      digits = digits * 100000000 + u64(eight);
    }
    for (; at < end && isDigit(text[at]); at++) digits = digits * 10 + u64(text[at] - ZERO);
    significant += at;
    decimals += at;
  }
  if (wholeLength + decimals === 0 || significant > 19) return NaN;
  let power = -decimals;
  if (at < end) {
    if ((text[at++] | 32) !== LOWER_E) return NaN;
    const isSmall = text[at] === MINUS;
    if (isSmall || text[at] === PLUS) at++;
    const exponent = at < end && end - at <= 8 ? parseDigits(text.address(at), end - at) : -1;
    if (exponent < 0) return NaN;
    power += isSmall ? -exponent : exponent;
  }
  const size = inline.always(nearestDouble(digits, power));
  return isNegative ? 0.0 - size : size;
}
