// biome-ignore-all lint/correctness/noPrecisionLoss: these literals are 64-bit integers
// Each function writes at an address and returns the address after its text. It may scribble on 40 bytes from `at`.
import { Span } from "../memory/span";
import { EIGHT_ZEROS, LOWER_E, MINUS, NA, PLUS, POINT, ZERO } from "./ascii";
import { binaryExponent, leadingWord, multiplyByPower, preparePowers, productLow } from "./powers-of-ten";

const INF: u32 = 0x666e49;
const E8: u64 = 100000000;
const E16: u64 = 10000000000000000;
export const ALL_DIGITS: i32 = 17;
const FRACTION_BITS: u64 = 0xfffffffffffff;

/** The four digits of each number below 10,000, one a byte. */
const fourDigits = changetype<Span<u32>>(memory.data(4 * 10000, 16));

export function preparePrinting(): void {
  preparePowers();
  if (fourDigits[1] !== 0) return;
  for (let value = 1; value < 10000; value++) fourDigits[value] = (fourDigits[value / 10] >> 8) | ((value % 10) << 24);
}

/** The same for a number below 1e8. */
function eightDigits(value: u64): u64 {
  const upper = u32((value * 109951163) >> 40);
  return u64(fourDigits[upper]) | (u64(fourDigits[u32(value) - upper * 10000]) << 32);
}

function printShortInteger(at: usize, value: u64): usize {
  const digits = inline.always(eightDigits(value));
  const zeros = ctz(digits | (u64(1) << 56)) >> 3;
  store<u64>(at, (digits | EIGHT_ZEROS) >> (zeros << 3));
  return at + 8 - usize(zeros);
}

function printInteger(at: usize, value: u64): usize {
  if (value < E8) return inline.always(printShortInteger(at, value));
  const next = printInteger(at, value / E8);
  store<u64>(next, eightDigits(value % E8) | EIGHT_ZEROS);
  return next + 8;
}

/** Lays out the 17 digits of `decimal`, the first of which stands for 10^exponent, as JavaScript would. */
function printDigits(at: usize, decimal: u64, exponent: i32): usize {
  const upper = decimal / E8;
  const first = u32(upper) / 100000000;
  const middle = inline.always(eightDigits(upper - u64(first) * E8));
  const last = inline.always(eightDigits(decimal - upper * E8));
  const length = usize(last !== 0 ? 17 - (clz(last) >> 3) : 9 - (clz(middle) >> 3));
  if (exponent < 0 && exponent > -7) {
    store<u64>(at, 0x3030303030302e30);
    const start = at + usize(1 - exponent);
    store<u8>(start, ZERO + u8(first));
    store<u64>(start, middle | EIGHT_ZEROS, 1);
    store<u64>(start, last | EIGHT_ZEROS, 9);
    return start + length;
  }
  store<u8>(at, ZERO + u8(first));
  store<u8>(at, POINT, 1);
  store<u64>(at, middle | EIGHT_ZEROS, 2);
  store<u64>(at, last | EIGHT_ZEROS, 10);
  if (exponent === 0) return at + length + usize(length > 1);
  if (exponent > 0 && exponent < 21) {
    store<u64>(at, EIGHT_ZEROS, 18);
    const point = at + 1 + usize(exponent);
    for (let place = at + 1; place < point; place++) store<u8>(place, load<u8>(place, 1));
    store<u8>(point, POINT);
    return length > usize(exponent + 1) ? at + length + 1 : point;
  }
  const end = at + length + usize(length > 1);
  store<u8>(end, LOWER_E);
  store<u8>(end, exponent < 0 ? MINUS : PLUS, 1);
  return printShortInteger(end + 2, u64(abs(exponent)));
}

/**
 * Scales the double so that its rounding interval is 1 to 10 wide. That interval holds at most one multiple of ten,
 * which is then the shortest decimal; otherwise the nearest integer is.
 */
function printPositive(at: usize, bits: u64, digits: i32): usize {
  const biased = i32(bits >> 52);
  const significand = (bits & FRACTION_BITS) | (u64(biased > 0) << 52);
  const exponent = max(biased, 1) - 1075;
  // Below a power of two the doubles are twice as dense.
  const isLopsided = (bits & FRACTION_BITS) === 0;
  let power = (exponent * 315653 - (isLopsided ? 131237 : 0)) >> 20;
  const shift = u64(exponent + binaryExponent(-power) + 1);
  const whole = inline.always(multiplyByPower(significand << shift, -power));

  // Distances have 60 fractional bits. The margin of 2 covers the rounding of the product.
  const fraction = productLow >> 4;
  const above = (leadingWord(-power) >> (5 - shift)) - 2;
  const below = above >> u64(isLopsided);
  const tens = (whole / 10) * 10;
  const pastTens = ((whole - tens) << 60) | fraction;
  let decimal = whole + u64(fraction >= min(below, u64(1) << 59));
  decimal = select(tens, decimal, pastTens < below);
  decimal = select(tens + 10, decimal, (u64(10) << 60) - pastTens < above);

  const isShort = decimal < E16;
  decimal = select(decimal * 10, decimal, isShort);
  power -= i32(isShort);
  for (; decimal < E16; power--) decimal *= 10;
  if (digits < ALL_DIGITS) {
    let unit: u64 = 1;
    for (let dropped = digits; dropped < ALL_DIGITS; dropped++) unit *= 10;
    decimal = ((decimal + unit / 2) / unit) * unit;
    if (decimal === 10 * E16) return printDigits(at, E16, power + 17);
  }
  return inline.always(printDigits(at, decimal, power + 16));
}

/** A whole number from 0 to 2^31, without the checks of a conversion. Adding 2^52 leaves it in the low bits. */
export function smallWhole(value: f64): i32 {
  return i32(reinterpret<u64>(value + 4503599627370496.0));
}

/**
 * With all digits, text that reads back as the same double. Whole numbers are never rounded, and NaN is `NA`.
 * Call `preparePrinting` first.
 */
export function printNumber(at: usize, value: f64, digits: i32): usize {
  const whole = u32(smallWhole(value));
  if (whole >= u32(E8)) return printOther(at, value, digits);
  if (reinterpret<u64>(f64(i32(whole))) !== reinterpret<u64>(value)) return printOther(at, value, digits);
  return inline.always(printShortInteger(at, u64(whole)));
}

function printOther(start: usize, value: f64, digits: i32): usize {
  if (isNaN(value)) {
    store<u16>(start, NA);
    return start + 2;
  }
  store<u8>(start, MINUS);
  const at = start + usize(value < 0.0);
  const size = abs(value);
  if (floor(size) === size) {
    if (size <= f64.MAX_SAFE_INTEGER) return printInteger(at, u64(size));
    if (size === Infinity) {
      store<u32>(at, INF);
      return at + 3;
    }
  }
  return inline.always(printPositive(at, reinterpret<u64>(size), digits));
}

/** Below the normal doubles, prints from the logarithm, which carries about ten digits there. */
export function printProbability(at: usize, value: f64, log: f64, digits: i32): usize {
  if (!(value < f64.MIN_NORMAL_VALUE && log < -708.0 && log > -1e16)) return printNumber(at, value, digits);
  const log10 = log / Math.LN10;
  let exponent = floor(log10);
  const scale = Math.pow(10.0, f64(min(digits, 10) - 1));
  let mantissa = nearest(Math.pow(10.0, log10 - exponent) * scale) / scale;
  if (mantissa >= 10.0) {
    mantissa = 1.0;
    exponent += 1.0;
  }
  const end = printNumber(at, mantissa, ALL_DIGITS);
  store<u8>(end, LOWER_E);
  return printNumber(end + 1, exponent, ALL_DIGITS);
}

/** One p-value for the host. Returns the length. */
export function printPValue(p: f64, logP: f64, out: Span<u8>): i32 {
  preparePrinting();
  return i32(printProbability(out.address(0), p, logP, ALL_DIGITS) - out.address(0));
}
