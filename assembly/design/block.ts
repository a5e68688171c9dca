// A block holds some rows of every sample: a column of successes x and one of trials n. The labels are data beside it,
// so one loaded block serves any number of labellings.
import { addInto } from "../math/lanes";
import { Span, span } from "../memory/span";
import { packedBound, skipColumn, unpackRows } from "../text/pack-columns";

export class Block {
  static samples: i32 = 0;
  static rows: i32 = 0;
  /** From one column to the next. It leaves room for a lane past the last row. */
  static stride: i32 = 0;
  /** Whole numbers. Doubles hold the sums over a region exactly, and every statistic computes with them. */
  static counts: Span<f64> = changetype<Span<f64>>(0);
}

export class Labels {
  /** Each sample's group: 0, 1, or −1 if it takes no part. */
  static groups: Span<i32> = changetype<Span<i32>>(0);
  static strata: Span<i32> = changetype<Span<i32>>(0);
  static strataCount: i32 = 0;
  /** For each group, the number of its samples, and then those. */
  static members: Span<i32> = changetype<Span<i32>>(0);
}

/** Returns the address of the counts. */
export function openBlock(samples: i32, rows: i32, stride: i32): usize {
  Block.samples = samples;
  Block.rows = rows;
  Block.stride = stride;
  Block.counts = span<f64>(2 * i64(samples) * stride);
  return Block.counts.address(0);
}

export function successesOf(sample: i32): Span<f64> {
  return Block.counts.from(2 * sample * Block.stride);
}

export function trialsOf(sample: i32): Span<f64> {
  return successesOf(sample).from(Block.stride);
}

export function membersOf(group: i32): Span<i32> {
  return Labels.members.from(group * (Block.samples + 1) + 1);
}

export function groupSize(group: i32): i32 {
  return membersOf(group)[-1];
}

export function useLabels(groups: Span<i32>, strata: Span<i32>, strataCount: i32): void {
  Labels.groups = groups;
  Labels.strata = strata;
  Labels.strataCount = strataCount;
  Labels.members = span<i32>(2 * (Block.samples + 1));
  for (let group = 0; group < 2; group++) {
    const members = membersOf(group);
    let size = 0;
    for (let sample = 0; sample < Block.samples; sample++) if (groups[sample] === group) members[size++] = sample;
    members[-1] = size;
  }
}

const MOST_READS: f64 = f64(i32.MAX_VALUE);

/**
 * Unpacks `length` of a batch's rows, from `first` on, to row `at`. Each sample has successes and then failures.
 * False if the way in which they are packed shows that `checkSample` would find nothing.
 */
export function unpackSamples(packed: Span<u8>, batchRows: i32, first: i32, length: i32, at: i32): bool {
  let mostTrials = 0.0;
  for (let sample = 0, successes = packed.address(0); sample < Block.samples; sample++) {
    const x = successesOf(sample).from(at);
    const n = trialsOf(sample).from(at);
    const failures = skipColumn(successes, batchRows);
    unpackRows(successes, first, length, x);
    unpackRows(failures, first, length, n);
    addInto(n, x, length);
    mostTrials = max(mostTrials, packedBound(successes) + packedBound(failures));
    successes = skipColumn(failures, batchRows);
  }
  return !(mostTrials <= MOST_READS);
}

function isCountOrMissing(value: f64): bool {
  return !(value < 0.0 || value > MOST_READS || Math.floor(value) < value);
}

/** The leading rows, two at a time, whose counts are valid and not missing. */
function countValidRows(x: Span<f64>, n: Span<f64>, from: i32): i32 {
  const most = f64x2.splat(MOST_READS);
  let row = from;
  for (const end = Block.rows - 1; row < end; row += 2) {
    const own = v128.load(x.address(row));
    const trials = v128.load(n.address(row));
    const areWhole = v128.and(f64x2.eq(f64x2.floor(f64x2.abs(own)), own), f64x2.eq(f64x2.floor(trials), trials));
    if (i64x2.bitmask(v128.and(areWhole, v128.and(f64x2.le(own, trials), f64x2.le(trials, most)))) !== 3) break;
  }
  return row;
}

/** Takes away a sample's reads where a count is missing. Returns the first row without 0 ≤ x ≤ n < 2^31, or −1. */
export function checkSample(sample: i32): i32 {
  const x = successesOf(sample);
  const n = trialsOf(sample);
  for (let row = 0; row < Block.rows; row++) {
    if (ASC_FEATURE_SIMD) row = countValidRows(x, n, row);
    if (row === Block.rows) break;
    if (!isCountOrMissing(x[row]) || !isCountOrMissing(n[row]) || x[row] > n[row]) return row;
    if (!isNaN(x[row] + n[row])) continue;
    x[row] = 0.0;
    n[row] = 0.0;
  }
  return -1;
}

/** Makes a column NaN in the rows whose successes, over both groups, are outside [least, most]. */
export function dropByTotal(least: f64, most: f64, column: Span<f64>): void {
  if (least === 0.0 && most === Infinity) return;
  const totals = span<f64>(Block.rows);
  totals.clear(Block.rows);
  for (let sample = 0; sample < Block.samples; sample++) {
    if (Labels.groups[sample] >= 0) addInto(totals, successesOf(sample), Block.rows);
  }
  for (let row = 0; row < Block.rows; row++) if (totals[row] < least || totals[row] > most) column[row] = NaN;
}
