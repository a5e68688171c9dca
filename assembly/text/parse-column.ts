import { opaque } from "../memory/opaque";
import { Span } from "../memory/span";
import { NA, POINT, ZERO } from "./ascii";
import { distancesOf, endAddresses, lengthsOf, spread, twoBounds, wordsBefore } from "./four-cells";
import { POINT_MARK, parseDecimal, parseDigits, parseFraction } from "./parse-number";
import { preparePowers } from "./powers-of-ten";

/** After so many rows, the quicker way for small numbers is tried again. */
const LONGER_ROWS: i32 = 256;
/** After a vain try, so many are read one by one. */
const ODD_ROWS: i32 = 16;

function isPlainMissing(text: Span<u8>, start: i32, length: i32): bool {
  return (
    length === 0 || (length === 1 && text[start] === POINT) || (length === 2 && load<u16>(text.address(start)) === NA)
  );
}

/** The digits of a word of each cell, with zeros before the cell's start. */
function digitsOf(ends: v128, reach: v128, word: i32, zeros: v128, distances: v128): v128 {
  return v128.and(i8x16.sub(inline.always(wordsBefore(ends, word)), zeros), i8x16.gt_s(reach, distances));
}

function valuesOfDigits(digits: v128, tens: v128, hundreds: v128): v128 {
  return i32x4.dot_i16x8_s(i16x8.shr_u(i16x8.mul(digits, tens), 8), hundreds);
}

function highHalf(lanes: v128): v128 {
  return i32x4.shuffle(lanes, lanes, 2, 3, 2, 3);
}

/** `lower` has the last eight digits, and `upper` those of a third word. */
function storeTwo(at: usize, lower: v128, upper: v128, words: i32): void {
  const two = f64x2.convert_low_i32x4_s(lower);
  v128.store(at, words > 2 ? f64x2.add(two, f64x2.mul(f64x2.convert_low_i32x4_s(upper), f64x2.splat(1e8))) : two);
}

/** Reads rows four at a time from `from` on, while they are whole numbers of up to `words` words. Returns where it stopped. */
function parseWholeNumbers(
  words: i32,
  text: Span<u8>,
  cells: Span<i32>,
  width: i32,
  from: i32,
  rows: i32,
  values: Span<f64>,
): i32 {
  const zeros = opaque(0x01010101 * i32(ZERO));
  const nines = opaque(0x09090909);
  const tens = opaque(0x00010001 * (10 * 256 + 1));
  const hundreds = opaque((1 << 16) | 100);
  const last = opaque(distancesOf(0));
  const middle = opaque(distancesOf(1));
  const earliest = opaque(distancesOf(2));
  const longest = opaque(4 * words);
  const myriads = opaque(10000);
  const stride = usize(8 * width);
  let row = from;
  for (let bounds = cells.address(2 * width * row); row + 4 <= rows; row += 4, bounds += 4 * stride) {
    const first = twoBounds(bounds, stride);
    const second = twoBounds(bounds + 2 * stride, stride);
    const ends = inline.always(endAddresses(text, first, second));
    const lengths = inline.always(lengthsOf(first, second));
    const reach = inline.always(spread(lengths));
    let odd = v128.or(i32x4.gt_s(lengths, longest), i32x4.eq(lengths, i32x4.splat(0)));
    let digits = inline.always(digitsOf(ends, reach, 0, zeros, last));
    odd = v128.or(odd, i8x16.sub_sat_u(digits, nines));
    let lower = inline.always(valuesOfDigits(digits, tens, hundreds));
    let upper = lower;
    if (words > 1) {
      digits = inline.always(digitsOf(ends, reach, 1, zeros, middle));
      odd = v128.or(odd, i8x16.sub_sat_u(digits, nines));
      lower = i32x4.add(lower, i32x4.mul(inline.always(valuesOfDigits(digits, tens, hundreds)), myriads));
    }
    if (words > 2) {
      digits = inline.always(digitsOf(ends, reach, 2, zeros, earliest));
      odd = v128.or(odd, i8x16.sub_sat_u(digits, nines));
      upper = inline.always(valuesOfDigits(digits, tens, hundreds));
    }
    if (v128.any_true(odd)) break;
    inline.always(storeTwo(values.address(row), lower, upper, words));
    inline.always(storeTwo(values.address(row + 2), highHalf(lower), highHalf(upper), words));
  }
  return row;
}

/** Tries ever longer numbers, and soon returns to the shorter, which are quicker. */
function parseWholeRows(text: Span<u8>, cells: Span<i32>, width: i32, from: i32, rows: i32, values: Span<f64>): i32 {
  let row = inline.always(parseWholeNumbers(1, text, cells, width, from, rows, values));
  const end = min(rows, row + LONGER_ROWS);
  row = inline.always(parseWholeNumbers(2, text, cells, width, row, end, values));
  return inline.always(parseWholeNumbers(3, text, cells, width, row, end, values));
}

const PLACES = memory.data<u8>([0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15], 16);
const DIVISORS = changetype<Span<f64>>(
  memory.data<f64>([1e15, 1e14, 1e13, 1e12, 1e11, 1e10, 1e9, 1e8, 1e7, 1e6, 1e5, 1e4, 1e3, 1e2, 1e1, 1.0, 1.0]),
);
/** The place of the point in `1.234`, which may be a mark between thousands. */
const GROUPING_PLACE: i32 = 12;

/**
 * Reads rows from `from` on, while they are up to 16 digits with at most one point, as percentages are. Such digits and
 * their power of ten are exact doubles, so the quotient is correctly rounded. Returns where it stopped.
 */
function parseShortDecimals(
  text: Span<u8>,
  cells: Span<i32>,
  width: i32,
  from: i32,
  rows: i32,
  trustsPoint: bool,
  greatest: f64,
  values: Span<f64>,
): i32 {
  const zeros = opaque(0x01010101 * i32(ZERO));
  const points = opaque(0x01010101 * i32(POINT));
  const nines = opaque(0x09090909);
  const tens = opaque(0x00010001 * (10 * 256 + 1));
  const hundreds = opaque((1 << 16) | 100);
  const myriads = opaque((1 << 16) | 10000);
  const places = v128.load(PLACES);
  const doubtful = trustsPoint ? 0 : 1 << GROUPING_PLACE;
  let row = from;
  for (let bounds = cells.from(2 * width * row); row < rows; row++, bounds = bounds.from(2 * width)) {
    const length = bounds[1] - bounds[0];
    const bytes = v128.load(text.address(bounds[1]) - 16);
    const isInCell = i8x16.gt_s(places, i8x16.splat(i8(15 - length)));
    const isPoint = v128.and(i8x16.eq(bytes, points), isInCell);
    const spaced = v128.andnot(v128.and(i8x16.sub(bytes, zeros), isInCell), isPoint);
    const point = i8x16.bitmask(isPoint);
    const hasPoint = i32(point !== 0);
    const isOdd = i32(length > 16) | i32(length <= hasPoint) | (point & ((point - 1) | doubtful));
    if (isOdd | i32(v128.any_true(i8x16.sub_sat_u(spaced, nines)))) break;
    // The digits before the point move up to close its gap.
    const place = ctz(point | 0x10000);
    const digits = i8x16.swizzle(
      spaced,
      i8x16.add(places, i8x16.gt_s(i8x16.splat(i8((place + 1) * hasPoint)), places)),
    );
    const fours = inline.always(valuesOfDigits(digits, tens, hundreds));
    const eights = i32x4.dot_i16x8_s(i16x8.narrow_i32x4_s(fours, fours), myriads);
    const whole = i64(i32x4.extract_lane(eights, 0)) * 100000000 + i32x4.extract_lane(eights, 1);
    const value = f64(whole) / DIVISORS[place];
    if (value > greatest) break;
    values[row] = value;
  }
  return row;
}

/**
 * Reads the cells of one column that are plain numbers in [least, greatest], or plainly missing. The rows of all others
 * go to `left`, for the host to read or refuse. Returns how many those are.
 */
export function parseColumn(
  text: Span<u8>,
  cells: Span<i32>,
  width: i32,
  column: i32,
  rows: i32,
  allowedMarks: i32,
  trustedMarks: i32,
  isWhole: bool,
  least: f64,
  greatest: f64,
  values: Span<f64>,
  left: Span<i32>,
): i32 {
  preparePowers();
  let leftCount = 0;
  const takesPlainNumbers = least <= 0.0 && greatest >= 1e12;
  for (let row = 0, retry = 0; row < rows; row++) {
    if (ASC_FEATURE_SIMD && takesPlainNumbers && row >= retry) {
      const from = row;
      row = parseWholeRows(text, cells.from(2 * column), width, row, rows, values);
      if (!isWhole && allowedMarks & POINT_MARK) {
        const trustsPoint = (trustedMarks & POINT_MARK) !== 0;
        row = parseShortDecimals(text, cells.from(2 * column), width, row, rows, trustsPoint, greatest, values);
      }
      if (row === rows) break;
      retry = row > from ? row : row + ODD_ROWS;
    }
    const cell = 2 * (row * width + column);
    const start = cells[cell];
    const length = cells[cell + 1] - start;
    const short = u32(length - 1) < 8 ? inline.always(parseDigits(text.address(start), length)) : -1;
    let value = f64(short);
    if (short < 0) {
      if (isPlainMissing(text, start, length)) {
        values[row] = NaN;
        continue;
      }
      value = allowedMarks & POINT_MARK ? inline.always(parseFraction(text, start, start + length)) : NaN;
      if (isNaN(value)) value = parseDecimal(text, start, start + length, allowedMarks, trustedMarks);
      if (isWhole && floor(value) !== value) value = NaN;
    }
    values[row] = value;
    if (!(value >= least && value <= greatest)) left[leftCount++] = row;
  }
  return leftCount;
}

function misfits(pair: v128, isWhole: bool, lows: v128, highs: v128): v128 {
  const kept = isWhole ? f64x2.pmin(f64x2.floor(pair), highs) : highs;
  return v128.or(f64x2.lt(pair, lows), f64x2.gt(pair, kept));
}

/** The first of the values that is not missing and breaks the limits of `parseColumn`, or −1. */
export function firstMisfit(values: Span<f64>, rows: i32, isWhole: bool, least: f64, greatest: f64): i32 {
  let row = 0;
  if (ASC_FEATURE_SIMD) {
    const lows = f64x2.splat(least);
    const highs = f64x2.splat(greatest);
    for (; row + 4 <= rows; row += 4) {
      const first = inline.always(misfits(v128.load(values.address(row)), isWhole, lows, highs));
      const second = inline.always(misfits(v128.load(values.address(row), 16), isWhole, lows, highs));
      if (v128.any_true(v128.or(first, second))) break;
    }
  }
  for (; row < rows; row++) {
    const value = values[row];
    if (value < least || value > greatest || (isWhole && floor(value) < value)) return row;
  }
  return -1;
}

/** Halves go to even, as in R: estimated counts often end in .5, and always rounding those up would add a bias. */
export function roundColumn(values: Span<f64>, rows: i32): void {
  for (let row = 0; row < rows; row++) values[row] = nearest(values[row]);
}
