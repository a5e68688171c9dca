// Relabelling of ranges of sites. Reads are never added across sites: each site's own mean is taken away first.
// A range's results are a column each for the two levels, their difference, the score, p and log p, the four columns
// of the law, and each sample's level.
import {
  all,
  ifPositive,
  lanes,
  minus,
  over,
  plus,
  readApart,
  summable,
  sumOfLanes,
  times,
  write,
} from "../../math/lanes";
import { mix } from "../../math/random/source";
import { Span, span, zeros } from "../../memory/span";
import { Block, successesOf, trialsOf } from "../block";
import { beginContest, writeContest, writeMissing, writeScore } from "./contest";
import { Given } from "./row";
import { compareLabellings, isHopeless } from "./shares";
import { findLevels, giveSite } from "./sites";

const SCORE: i32 = 3;
const LAW: i32 = 6;
const SAMPLE_LEVELS: i32 = 10;

const WINDOWS = memory.data<i32>([3, 4, 6, 8, 12, 16, 24, 32, 48, 64]);
const LONGEST_WINDOW: i32 = 64;

/**
 * Over some sites, a range's centred sums are Σ w·e and Σ w for each sample. Its keys are a hash of each sample's
 * counts, and then the successes of all.
 */
function addCentredSite(row: i32, rho: f64, before: Span<f64>, sums: Span<f64>, keys: Span<u64>): void {
  const successes = giveSite(row, rho);
  // No weight is above its trials, and no value above π.
  let bound = 0.0;
  for (let sample = 0; sample < Block.samples; sample++) bound += 8.0 * trialsOf(sample)[row];
  let weight = 0.0;
  let sum = 0.0;
  for (let sample = 0; sample < Block.samples; sample++) {
    weight += summable(Given.weights[sample], bound);
    sum += summable(Given.weights[sample] * Given.values[sample], bound);
  }
  const mean = weight > 0.0 ? sum / weight : 0.0;
  for (let sample = 0; sample < Block.samples; sample++) {
    const own = Given.weights[sample];
    sums[2 * sample] = before[2 * sample] + own * (Given.values[sample] - mean);
    sums[2 * sample + 1] = before[2 * sample + 1] + own;
    keys[sample] = inline.always(mix(keys[sample] + Given.keys[sample]));
  }
  keys[Block.samples] += u64(i64(successes));
}

/** Makes the sites between two centred sums the given samples. Returns at least their T. */
function giveRange(from: Span<f64>, to: Span<f64>, rho: f64): f64 {
  return ASC_FEATURE_SIMD ? giveRangeWith<v128>(from, to, rho) : giveRangeWith<f64>(from, to, rho);
}

function giveRangeWith<T>(from: Span<f64>, to: Span<f64>, rho: f64): f64 {
  const zero = all<T>(0.0);
  let squares = zero;
  for (let sample = 0, count = Block.samples; sample < count; sample += lanes<T>()) {
    const last = to.address(2 * sample);
    const first = from.address(2 * sample);
    const sum = minus(readApart<T>(last, last + 16), readApart<T>(first, first + 16));
    const total = minus(readApart<T>(last + 8, last + 24), readApart<T>(first + 8, first + 24));
    const value = ifPositive(total, over(sum, total), zero);
    const weight = over(total, plus(all<T>(1.0), times(all<T>(0.25 * rho), total)));
    write(Given.values, sample, value);
    write(Given.weights, sample, weight);
    squares = plus(squares, times(weight, times(value, value)));
  }
  // A spare lane has written to the sample that must have no weight.
  Given.weights[Block.samples] = 0.0;
  return sumOfLanes(squares);
}

function beginRange(from: Span<f64>, to: Span<f64>, keys: Span<u64>, rho: f64): bool {
  giveRange(from, to, rho);
  Given.keys.copy(keys, Block.samples);
  return beginContest(f64(i64(keys[Block.samples])), true);
}

/**
 * Every site counts alike in a range's levels, so uneven coverage cannot move them. The sums are the sites that both
 * groups cover and each group's levels there; then for each sample, its sites among those and its distances from the
 * middle of the two groups.
 */
function addLevels(row: i32, levels: Span<f64>, sums: Span<f64>): void {
  const middle = 0.5 * (levels[row] + levels[Block.stride + row]);
  if (isNaN(middle)) return;
  sums[0] += 1.0;
  sums[1] += levels[row];
  sums[2] += levels[Block.stride + row];
  for (let sample = 0; sample < Block.samples; sample++) {
    const trials = trialsOf(sample)[row];
    if (trials === 0.0) continue;
    sums[3 + 2 * sample] += 1.0;
    sums[4 + 2 * sample] += successesOf(sample)[row] / trials - middle;
  }
}

function writeRange(isTested: bool, levelSums: Span<f64>, results: Span<f64>, stride: i32): void {
  results[0] = levelSums[1] / levelSums[0];
  results[stride] = levelSums[2] / levelSums[0];
  results[2 * stride] = results[stride] - results[0];
  const middle = 0.5 * (results[0] + results[stride]);
  for (let sample = 0; sample < Block.samples; sample++) {
    const level = middle + levelSums[4 + 2 * sample] / levelSums[3 + 2 * sample];
    results[(SAMPLE_LEVELS + sample) * stride] = max(0.0, min(1.0, level));
  }
  if (isTested) {
    writeScore(results.from(SCORE * stride), stride);
    writeContest(results.from(LAW * stride), stride);
  } else writeMissing(results.from(SCORE * stride), 0, SAMPLE_LEVELS - SCORE, stride);
}

/** A range's sums are its centred ones, those of its levels, and its keys. */
export function sumsARange(samples: i32): i32 {
  return 5 * samples + 4;
}

/** Adds the block, whose first row is `firstRow`, to the sums of the ranges that reach into it. */
export function addToRelabelledRanges(
  rho: f64,
  firstRow: f64,
  firsts: Span<f64>,
  lengths: Span<f64>,
  ranges: i32,
  sums: Span<f64>,
): void {
  const samples = Block.samples;
  const levels = span<f64>(3 * Block.stride);
  findLevels(rho, levels);
  for (let range = 0; range < ranges; range++) {
    const own = sums.from(range * sumsARange(samples));
    const end = min(f64(Block.rows), firsts[range] + lengths[range] - firstRow);
    for (let row = max(0.0, firsts[range] - firstRow); row < end; row += 1.0) {
      addCentredSite(i32(row), rho, own, own, changetype<Span<u64>>(own.from(4 * samples + 3)));
      addLevels(i32(row), levels, own.from(2 * samples));
    }
  }
}

export function relabelRanges(rho: f64, ranges: i32, sums: Span<f64>, results: Span<f64>): void {
  const samples = Block.samples;
  const none = zeros<f64>(2 * samples);
  for (let range = 0; range < ranges; range++) {
    const own = sums.from(range * sumsARange(samples));
    const isTested = beginRange(none, own, changetype<Span<u64>>(own.from(4 * samples + 3)), rho);
    if (isTested) compareLabellings();
    writeRange(isTested, own.from(2 * samples), results.from(range), ranges);
  }
}

/**
 * The stretches from `from` up to `to`, which lie in the block. A labelling's score is that of its best window, and
 * `firsts` and `lengths` become those of the true labelling's.
 */
export function relabelStretches(
  rho: f64,
  firstRow: f64,
  firsts: Span<f64>,
  lengths: Span<f64>,
  from: i32,
  to: i32,
  results: Span<f64>,
  stride: i32,
): void {
  const width = 2 * Block.samples;
  const before = zeros<f64>((LONGEST_WINDOW + 1) * width);
  const keys = span<u64>(Block.samples + 1);
  const levelSums = span<f64>(width + 3);
  const levels = span<f64>(3 * Block.stride);
  findLevels(rho, levels);
  for (let stretch = from; stretch < to; stretch++) {
    const first = i32(firsts[stretch] - firstRow);
    const sites = i32(lengths[stretch]);
    keys.clear(Block.samples + 1);
    for (let site = 0; site < sites; site++) {
      addCentredSite(first + site, rho, before.from(site * width), before.from((site + 1) * width), keys);
    }
    const isTested = beginRange(before, before.from(sites * width), keys, rho);
    let bestStart = 0;
    let bestLength = sites;
    for (let window = 0, length = 0; isTested && length < sites; window++) {
      length = min(sites, load<i32>(WINDOWS + 4 * window));
      for (let next = 0, start = -length; start + length < sites; next += max(1, length >> 2)) {
        start = min(next, sites - length);
        const squares = giveRange(before.from(start * width), before.from((start + length) * width), rho);
        if (isHopeless(squares) || !compareLabellings()) continue;
        bestStart = start;
        bestLength = length;
      }
    }
    levelSums.clear(width + 3);
    for (let row = first + bestStart; row < first + bestStart + bestLength; row++) addLevels(row, levels, levelSums);
    firsts[stretch] += f64(bestStart);
    lengths[stretch] = f64(bestLength);
    writeRange(isTested, levelSums, results.from(stretch), stride);
  }
}
