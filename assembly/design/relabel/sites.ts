// Relabelling of proportions: x of n reads at a site.
import { mix } from "../../math/random/source";
import { Span, span } from "../../memory/span";
import { Block, Labels } from "../block";
import { beginContest, compareLabellings, writeContest, writeMissing, writeScore } from "./contest";
import { Given } from "./row";

/** The values of shallow counts are kept as they are first needed. None is 0. */
const KEPT_TRIALS: i32 = 192;
const keptValues = changetype<Span<f64>>(memory.data(4 * KEPT_TRIALS * (KEPT_TRIALS + 1), 16));

function arcsineOf(x: f64, n: f64): f64 {
  return 2.0 * Math.asin(Math.sqrt((x + 0.1) / (n + 0.2)));
}

function keptArcsineOf(x: f64, n: f64): f64 {
  if (n >= f64(KEPT_TRIALS)) return arcsineOf(x, n);
  const index = ((i32(n) * (i32(n) + 1)) >> 1) + i32(x);
  if (keptValues[index] === 0.0) keptValues[index] = arcsineOf(x, n);
  return keptValues[index];
}

export class Site {
  /** Over all samples. */
  static successes: f64 = 0.0;
  static trials: f64 = 0.0;
  /** Each group's level, from `findLevels`. */
  static firstLevel: f64 = 0.0;
  static secondLevel: f64 = 0.0;
}

/** Makes a row of the block the given samples. */
export function giveSite(row: i32, rho: f64): void {
  const stride = Block.stride;
  let successes = 0.0;
  let trials = 0.0;
  for (
    let sample = 0, counts = Block.counts.from(row);
    sample < Block.samples;
    sample++, counts = counts.from(2 * stride)
  ) {
    const x = counts[0];
    const n = Labels.groups[sample] < 0 ? 0.0 : counts[stride];
    Given.weights[sample] = n / (1.0 + 0.5 * rho * (n - 1.0));
    Given.values[sample] = n > 0.0 ? inline.always(keptArcsineOf(x, n)) : 0.0;
    Given.keys[sample] = inline.always(mix(reinterpret<u64>(x) + rotl<u64>(reinterpret<u64>(n), 32)));
    successes += n > 0.0 ? x : 0.0;
    trials += n;
  }
  Site.successes = successes;
  Site.trials = trials;
}

/** A term of a sum over the site's samples, rounded so that the sum is exact, and so the same in any order. */
export function summable(term: f64): f64 {
  const bound = 4.0 * Site.trials;
  return term + bound - bound;
}

/** For each stratum and group: the weight, and the weighted level. */
let cellSums = changetype<Span<f64>>(0);

export function reserveLevels(): void {
  cellSums = span<f64>(4 * Labels.strataCount);
}

/** After `giveSite`: each group's weighted mean level, over the strata that have both. NaN if none has. */
export function findLevels(row: i32): void {
  for (let i = 0; i < 4 * Labels.strataCount; i++) cellSums[i] = 0.0;
  for (
    let sample = 0, counts = Block.counts.from(row);
    sample < Block.samples;
    sample++, counts = counts.from(2 * Block.stride)
  ) {
    const weight = Given.weights[sample];
    if (!(weight > 0.0)) continue;
    const sums = cellSums.from(4 * Labels.strata[sample] + 2 * Labels.groups[sample]);
    sums[0] += weight;
    sums[1] += weight * (counts[0] / counts[Block.stride]);
  }
  let precision = 0.0;
  let first = 0.0;
  let second = 0.0;
  for (let sums = cellSums, left = Labels.strataCount; left > 0; left--, sums = sums.from(4)) {
    if (!(sums[0] * sums[2] > 0.0)) continue;
    const inverse = 1.0 / (sums[0] + sums[2]);
    precision += sums[0] * sums[2] * inverse;
    first += sums[1] * sums[2] * inverse;
    second += sums[3] * sums[0] * inverse;
  }
  Site.firstLevel = first / precision;
  Site.secondLevel = second / precision;
}

/**
 * Fills the columns of the law, and as `effects` the two levels, their difference, the score, p and log p. Either may
 * be null. All are a block's stride apart. With `wanted`, the other rows are missing.
 */
export function relabelSites(rho: f64, columns: Span<f64>, effects: Span<f64>, wanted: Span<u8>): void {
  const stride = Block.stride;
  const hasColumns = changetype<usize>(columns) !== 0;
  reserveLevels();
  for (let row = 0; row < Block.rows; row++) {
    const isWanted = changetype<usize>(wanted) === 0 || wanted[row] !== 0;
    if (isWanted) giveSite(row, rho);
    if (!isWanted || !beginContest(Site.successes, hasColumns)) {
      writeMissing(columns, row, 4, stride);
      writeMissing(effects, row, 6, stride);
      continue;
    }
    compareLabellings();
    if (hasColumns) writeContest(columns.from(row), stride);
    if (changetype<usize>(effects) === 0) continue;
    findLevels(row);
    effects[row] = Site.firstLevel;
    effects[stride + row] = Site.secondLevel;
    effects[2 * stride + row] = Site.secondLevel - Site.firstLevel;
    writeScore(effects.from(3 * stride + row), stride);
  }
}
