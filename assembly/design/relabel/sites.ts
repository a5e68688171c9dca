// Relabelling of proportions: x of n reads at a site.
import { all, greater, ifPositive, lanes, minus, over, plus, read, times, write } from "../../math/lanes";
import { wholeOf } from "../../math/whole";
import { Span } from "../../memory/span";
import { Block, Labels, successesOf, trialsOf } from "../block";
import { Cells } from "./cells";
import { beginContest, writeContest, writeMissing, writeScore } from "./contest";
import { Given } from "./row";
import { compareLabellings } from "./shares";

/** The values of shallow counts are kept as they are first needed. None is 0. */
const KEPT_TRIALS: i32 = 192;
const keptValues = changetype<Span<f64>>(memory.data(4 * KEPT_TRIALS * (KEPT_TRIALS + 1), 16));

function arcsineOf(x: f64, n: f64): f64 {
  return 2.0 * Math.asin(Math.sqrt((x + 0.1) / (n + 0.2)));
}

function keptArcsineOf(x: f64, n: f64): f64 {
  if (n >= f64(KEPT_TRIALS)) return arcsineOf(x, n);
  const index = wholeOf(0.5 * n * (n + 1.0) + x);
  if (keptValues[index] === 0.0) keptValues[index] = arcsineOf(x, n);
  return keptValues[index];
}

function weightOf<T>(n: T, rho: f64): T {
  return over(n, plus(all<T>(1.0), times(all<T>(0.5 * rho), minus(n, all<T>(1.0)))));
}

/** Makes a row of the block the given samples. Returns their successes. */
export function giveSite(row: i32, rho: f64): f64 {
  const stride = Block.stride;
  const values = Given.values;
  const weights = Given.weights;
  const keys = Given.keys;
  const counts = Block.counts.from(row);
  let successes = 0.0;
  for (
    let at = Cells.samples.address(0), end = Cells.samples.address(Cells.starts[2 * Labels.strataCount]);
    at < end;
    at += 4
  ) {
    const sample = load<i32>(at);
    const x = counts[2 * sample * stride];
    const n = counts[(2 * sample + 1) * stride];
    weights[sample] = inline.always(weightOf<f64>(n, rho));
    values[sample] = inline.always(keptArcsineOf(x, n));
    keys[sample] = reinterpret<u64>(x) + rotl<u64>(reinterpret<u64>(n), 32);
    successes += x;
  }
  return successes;
}

/** Each group's weighted mean level over the strata that have both, or NaN, and the second less the first. */
export function findLevels(rho: f64, levels: Span<f64>): void {
  if (ASC_FEATURE_SIMD) findLevelsWith<v128>(rho, levels);
  else findLevelsWith<f64>(rho, levels);
}

/** A cell's weight or, with `isLevel`, its weighted level. */
function sumCell<T>(cell: i32, row: i32, rho: f64, isLevel: bool): T {
  let sum = all<T>(0.0);
  for (let i = Cells.starts[cell]; i < Cells.starts[cell + 1]; i++) {
    const n = read<T>(trialsOf(Cells.samples[i]), row);
    const weight = weightOf(n, rho);
    sum = plus(
      sum,
      isLevel ? times(weight, over(read<T>(successesOf(Cells.samples[i]), row), greater(n, all<T>(1.0)))) : weight,
    );
  }
  return sum;
}

function findLevelsWith<T>(rho: f64, levels: Span<f64>): void {
  for (let row = 0; row < Block.rows; row += lanes<T>()) {
    let precision = all<T>(0.0);
    let first = precision;
    let second = precision;
    for (let cell = 0; cell < 2 * Labels.strataCount; cell += 2) {
      const firstWeight = inline.always(sumCell<T>(cell, row, rho, false));
      const secondWeight = inline.always(sumCell<T>(cell + 1, row, rho, false));
      const product = times(firstWeight, secondWeight);
      const inverse = ifPositive(product, over(all<T>(1.0), plus(firstWeight, secondWeight)), all<T>(0.0));
      precision = plus(precision, times(product, inverse));
      first = plus(first, times(times(inline.always(sumCell<T>(cell, row, rho, true)), secondWeight), inverse));
      second = plus(second, times(times(inline.always(sumCell<T>(cell + 1, row, rho, true)), firstWeight), inverse));
    }
    write(levels, row, over(first, precision));
    write(levels, Block.stride + row, over(second, precision));
    write(levels, 2 * Block.stride + row, minus(over(second, precision), over(first, precision)));
  }
}

/**
 * Fills the columns of the law, and as `effects` the two levels, their difference, the score, p and log p. Either may
 * be null. All are a block's stride apart.
 */
export function relabelSites(rho: f64, columns: Span<f64>, effects: Span<f64>): void {
  const stride = Block.stride;
  const hasColumns = changetype<usize>(columns) !== 0;
  const hasEffects = changetype<usize>(effects) !== 0;
  if (hasEffects) findLevels(rho, effects);
  for (let row = 0; row < Block.rows; row++) {
    if (!beginContest(giveSite(row, rho), hasColumns)) {
      writeMissing(columns, row, 4, stride);
      writeMissing(effects, row, 6, stride);
      continue;
    }
    compareLabellings();
    if (hasColumns) writeContest(columns.from(row), stride);
    if (hasEffects) writeScore(effects.from(3 * stride + row), stride);
  }
}
