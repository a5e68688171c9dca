// From the parsed columns of a methylation file to sites.
import { Span } from "../memory/span";
import { SHIFTER } from "../text/pack-columns";
import { METHYLATED, POSITION, SITE_BYTES, SITE_WORDS, TAG, UNMETHYLATED } from "./site";

const LARGEST: f64 = f64(u32.MAX_VALUE);

/** `composeSites` two rows at a time from `from` on, while they have no fault and no missing count. Returns where it stopped. */
function composePairs(
  positions: Span<f64>,
  shift: f64,
  methylated: Span<f64>,
  unmethylated: Span<f64>,
  tag: u32,
  from: i32,
  rows: i32,
  sites: Span<u32>,
): i32 {
  const shifts = f64x2.splat(shift);
  const tags = i32x4.splat(tag);
  const ones = f64x2.splat(1.0);
  const largest = f64x2.splat(LARGEST);
  const shifters = f64x2.splat(SHIFTER);
  let row = from;
  for (; row + 2 <= rows; row += 2) {
    const position = f64x2.add(v128.load(positions.address(row)), shifts);
    const x = v128.load(methylated.address(row));
    const y = v128.load(unmethylated.address(row));
    const isPlaced = v128.and(f64x2.ge(position, ones), f64x2.le(position, largest));
    if (i64x2.bitmask(v128.and(isPlaced, f64x2.le(f64x2.add(x, y), largest))) !== 3) break;
    const starts = i32x4.shuffle(f64x2.add(position, shifters), f64x2.add(x, shifters), 0, 2, 4, 6);
    const ends = i32x4.shuffle(f64x2.add(y, shifters), tags, 0, 2, 4, 6);
    v128.store(sites.address(SITE_WORDS * row), i32x4.shuffle(starts, ends, 0, 2, 4, 6));
    v128.store(sites.address(SITE_WORDS * row), i32x4.shuffle(starts, ends, 1, 3, 5, 7), SITE_BYTES);
  }
  return row;
}

/**
 * Makes sites of whole numbers. `shift` counts positions from 1, and a missing count leaves its site uncovered. Returns
 * the first row whose position or coverage fits no word, or −1.
 */
export function composeSites(
  positions: Span<f64>,
  shift: f64,
  methylated: Span<f64>,
  unmethylated: Span<f64>,
  tag: u32,
  rows: i32,
  sites: Span<u32>,
): i32 {
  for (let row = 0; row < rows; row++) {
    if (ASC_FEATURE_SIMD) row = composePairs(positions, shift, methylated, unmethylated, tag, row, rows, sites);
    if (row === rows) break;
    const position = positions[row] + shift;
    const coverage = methylated[row] + unmethylated[row];
    if (!(position >= 1.0 && position <= LARGEST) || coverage > LARGEST) return row;
    const site = sites.from(SITE_WORDS * row);
    site[POSITION] = u32(position);
    site[METHYLATED] = isNaN(coverage) ? 0 : u32(methylated[row]);
    site[UNMETHYLATED] = isNaN(coverage) ? 0 : u32(unmethylated[row]);
    site[TAG] = tag;
  }
  return -1;
}

/** The first row whose end lies less than `least` or more than `most` past its start, or −1. */
export function firstOddLength(starts: Span<f64>, ends: Span<f64>, rows: i32, least: f64, most: f64): i32 {
  for (let row = 0; row < rows; row++) {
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
  for (let row = 0; row < rows; row++) {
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

export function addCounts(sums: Span<f64>, counts: Span<f64>, rows: i32): void {
  for (let row = 0; row < rows; row++) sums[row] += counts[row];
}

/** Adds to each site's tag the part that its code stands for. */
export function addToTags(sites: Span<u32>, codes: Span<u32>, parts: Span<u32>, rows: i32): void {
  let tag = sites.address(TAG);
  for (let code = codes.address(0), end = codes.address(rows); code < end; code += 4, tag += SITE_BYTES) {
    store<u32>(tag, load<u32>(tag) + parts[load<u32>(code)]);
  }
}

/** Where the run of one chromosome with rising positions ends that starts at `start`. */
export function endOfRun(sites: Span<u32>, chromosomes: Span<u32>, start: i32, rows: i32): i32 {
  let code = chromosomes.address(start);
  let site = sites.address(SITE_WORDS * start + POSITION);
  for (let own = load<u32>(code), before: u32 = 0, end = chromosomes.address(rows); code < end; code += 4) {
    if (load<u32>(code) !== own || load<u32>(site) < before) break;
    before = load<u32>(site);
    site += SITE_BYTES;
  }
  return i32((code - chromosomes.address(0)) >> 2);
}

/** Adds the rows of each code to `counts`. */
export function countCodes(codes: Span<u32>, rows: i32, counts: Span<u32>): void {
  for (let row = 0; row < rows; row++) counts[codes[row]] += 1;
}
