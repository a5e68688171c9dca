// From the parsed columns of a methylation file to sites.
import { Span } from "../memory/span";

const LARGEST: f64 = f64(u32.MAX_VALUE);

/** `checkSites` two rows at a time from `from` on, while they have no fault and no missing count. Returns where it stopped. */
function checkPairs(positions: Span<f64>, shift: f64, x: Span<f64>, y: Span<f64>, from: i32, rows: i32): i32 {
  const shifts = f64x2.splat(shift);
  const ones = f64x2.splat(1.0);
  const largest = f64x2.splat(LARGEST);
  let row = from;
  for (; row + 2 <= rows; row += 2) {
    const position = f64x2.add(v128.load(positions.address(row)), shifts);
    const coverage = f64x2.add(v128.load(x.address(row)), v128.load(y.address(row)));
    const isPlaced = v128.and(f64x2.ge(position, ones), f64x2.le(position, largest));
    if (i64x2.bitmask(v128.and(isPlaced, f64x2.le(coverage, largest))) !== 3) break;
    v128.store(positions.address(row), position);
  }
  return row;
}

/**
 * Adds `shift` to the positions, so that they count from 1, and leaves a site with a missing count uncovered. Returns
 * the first row whose position or coverage does not fit in 32 bits, or −1.
 */
export function checkSites(positions: Span<f64>, shift: f64, x: Span<f64>, y: Span<f64>, rows: i32): i32 {
  for (let row = 0; row < rows; row++) {
    if (ASC_FEATURE_SIMD) row = checkPairs(positions, shift, x, y, row, rows);
    if (row === rows) break;
    const position = positions[row] + shift;
    const coverage = x[row] + y[row];
    if (!(position >= 1.0 && position <= LARGEST) || coverage > LARGEST) return row;
    positions[row] = position;
    if (!isNaN(coverage)) continue;
    x[row] = 0.0;
    y[row] = 0.0;
  }
  return -1;
}

/** The first row whose end lies less than `least` or more than `most` past its start, or −1. */
export function firstOddLength(starts: Span<f64>, ends: Span<f64>, rows: i32, least: f64, most: f64): i32 {
  let row = 0;
  if (ASC_FEATURE_SIMD) {
    for (const lows = f64x2.splat(least), highs = f64x2.splat(most); row + 2 <= rows; row += 2) {
      const lengths = f64x2.sub(v128.load(ends.address(row)), v128.load(starts.address(row)));
      if (v128.any_true(v128.or(f64x2.lt(lengths, lows), f64x2.gt(lengths, highs)))) break;
    }
  }
  for (; row < rows; row++) {
    const length = ends[row] - starts[row];
    if (length < least || length > most) return row;
  }
  return -1;
}

/**
 * Turns levels out of `scale` into counts, halves up. Returns the first row that has no such level, or −1. `signs` counts
 * the covered rows, those whose level fits no whole count, and the levels above 1.
 */
export function countsFromLevels(
  levels: Span<f64>,
  totals: Span<f64>,
  rows: i32,
  scale: f64,
  tolerance: f64,
  signs: Span<f64>,
): i32 {
  for (let row = 0; row < rows; row++) {
    const level = levels[row];
    if (level < 0.0 || level > scale) return row;
    const reads = (totals[row] * level) / scale;
    const count = Math.round(reads);
    levels[row] = count;
    if (totals[row] > 0.0) signs[0] += 1.0;
    if (abs(reads - count) > tolerance * totals[row] || (count === 0.0 && reads > 0.0)) signs[1] += 1.0;
    if (level > 1.0) signs[2] += 1.0;
  }
  return -1;
}

/** The first covered row where x + y is outside [least, most], or −1. */
export function firstSumOutside(x: Span<f64>, y: Span<f64>, totals: Span<f64>, rows: i32, least: f64, most: f64): i32 {
  for (let row = 0; row < rows; row++) {
    const sum = x[row] + y[row];
    if ((sum < least || sum > most) && totals[row] > 0.0) return row;
  }
  return -1;
}

/** The first row where x + y is above its total, or below one that is no mere bound; or −1. */
export function firstOffTotal(x: Span<f64>, y: Span<f64>, totals: Span<f64>, rows: i32, isBound: bool): i32 {
  for (let row = 0; row < rows; row++) {
    const sum = x[row] + y[row];
    if (sum > totals[row] || (!isBound && sum < totals[row])) return row;
  }
  return -1;
}

/** The first row whose level, out of `scale`, is not x / (x + y), or −1. */
export function firstOffLevel(
  x: Span<f64>,
  y: Span<f64>,
  levels: Span<f64>,
  rows: i32,
  scale: f64,
  tolerance: f64,
): i32 {
  let row = 0;
  if (ASC_FEATURE_SIMD) {
    for (const scales = f64x2.splat(scale), slack = f64x2.splat(tolerance * scale); row + 2 <= rows; row += 2) {
      const own = v128.load(x.address(row));
      const sums = f64x2.add(own, v128.load(y.address(row)));
      const gaps = f64x2.sub(f64x2.mul(v128.load(levels.address(row)), sums), f64x2.mul(scales, own));
      if (v128.any_true(f64x2.gt(f64x2.abs(gaps), f64x2.mul(slack, sums)))) break;
    }
  }
  for (; row < rows; row++) {
    const sum = x[row] + y[row];
    if (abs(levels[row] * sum - scale * x[row]) > tolerance * scale * sum) return row;
  }
  return -1;
}

/** Returns the first row whose count is no multiple of its divisor, or −1. */
export function divideCounts(counts: Span<f64>, divisors: Span<f64>, rows: i32): i32 {
  for (let row = 0; row < rows; row++) {
    const quotient = counts[row] / divisors[row];
    if (!(divisors[row] > 0.0) || floor(quotient) < quotient) return row;
    counts[row] = quotient;
  }
  return -1;
}

/** Adds to each site's tag the part that its code stands for. */
export function addToTags(tags: Span<f64>, codes: Span<u32>, parts: Span<f64>, rows: i32): void {
  for (let row = 0; row < rows; row++) tags[row] += parts[codes[row]];
}
