// The contest between a row's labellings, as docs/replicates.md defines it. A score rises with the share B / (4 + T)
// of the variation that a labelling explains, so labellings are compared by that share.
import { HEIGHT_UNIT, Result } from "../../laws/relabelling";
import { all, greater, ifPositive, lanes, minus, over, plus, read, times, write } from "../../math/lanes";
import { logChiSquareTail } from "../../math/normal";
import { Span, span } from "../../memory/span";
import { Block, Labels } from "../block";
import {
  LABELLING_STRIDE,
  Labellings,
  listLabellings,
  listTrueLabelling,
  reserveLabellings,
  secondGroupOf,
} from "./labellings";
import { Given, orderRow, Row, reserveRow } from "./row";

const PRIOR_SQUARES: f64 = 4.0;
const PRIOR_DEGREES: f64 = 2.5;
/** Scores this close, relatively, are tied. So are those that are only rounding noise. */
const TIE: f64 = 1e-9;
const NOISE: f64 = 1e-20;

export class Settings {
  static seed: f64 = 0.0;
  /** Of each group. */
  static leastSamples: f64 = 0.0;
  /** Limits on a row's successes. */
  static leastTotal: f64 = 0.0;
  static mostTotal: f64 = 0.0;
}

/** Of the values that were last compared. */
export class Sums {
  static total: f64 = 0.0;
  /** The true labelling's B. */
  static between: f64 = 0.0;
  /** Group 1 less group 0, within strata. */
  static difference: f64 = 0.0;
}

/** Each labelling's greatest share so far. */
const shares = changetype<Span<f64>>(memory.data(8 * LABELLING_STRIDE, 16));
/** At each place w·e and w, and for each stratum its weight and the inverse of that. */
let terms = changetype<Span<f64>>(0);
let strataWeights = changetype<Span<f64>>(0);

/** It serves the block that is loaded and labelled. */
export function useRelabelling(seed: f64, leastSamples: f64, leastTotal: f64, mostTotal: f64): void {
  Settings.seed = seed;
  Settings.leastSamples = leastSamples;
  Settings.leastTotal = leastTotal;
  Settings.mostTotal = mostTotal;
  reserveRow();
  reserveLabellings();
  terms = span<f64>(2 * Block.samples);
  strataWeights = span<f64>(2 * Labels.strataCount);
}

/** Starts on the given samples, whose successes add up to `total`. False if the row is not tested. */
export function beginContest(total: f64, takesAllLabellings: bool): bool {
  if (!(total >= Settings.leastTotal && total <= Settings.mostTotal)) return false;
  orderRow();
  if (f64(Row.smallerGroupSize) < Settings.leastSamples) return false;
  if (takesAllLabellings) listLabellings(Settings.seed);
  else listTrueLabelling();
  for (let k = 0; k <= Labellings.count; k++) shares[k] = 0.0;
  return true;
}

/** Takes each stratum's weighted mean from the given values. Returns T. */
function centre(): f64 {
  let total = 0.0;
  for (let stratum = 0; stratum < Row.strata; stratum++) {
    const start = Row.borders[2 * stratum];
    const end = Row.borders[2 * stratum + 2];
    let weight = 0.0;
    let sum = 0.0;
    for (let place = start; place < end; place++) {
      weight += Given.weights[Row.order[place]];
      sum += Given.weights[Row.order[place]] * Given.values[Row.order[place]];
    }
    const inverse = weight > 0.0 ? 1.0 / weight : 0.0;
    for (let place = start; place < end; place++) {
      const own = Given.weights[Row.order[place]];
      const residual = Given.values[Row.order[place]] - sum * inverse;
      terms[2 * place] = own * residual;
      terms[2 * place + 1] = own;
      total += own * residual * residual;
    }
    strataWeights[2 * stratum] = weight;
    strataWeights[2 * stratum + 1] = inverse;
  }
  return total;
}

const firstSums = changetype<Span<f64>>(memory.data(32, 16));

function raiseShares<T>(scale: f64): void {
  const zero = all<T>(0.0);
  const borders = Row.borders;
  for (let k = 0; k < Labellings.count; k += lanes<T>()) {
    let gap = zero;
    let precision = zero;
    for (let stratum = 0; stratum < Row.strata; stratum++) {
      let weight = zero;
      for (let place = borders[2 * stratum], end = borders[2 * stratum + 2]; place < end; place++) {
        const isMember = read<T>(Labellings.memberships, LABELLING_STRIDE * place + k);
        gap = plus(gap, times(isMember, all<T>(terms[2 * place])));
        weight = plus(weight, times(isMember, all<T>(terms[2 * place + 1])));
      }
      const rest = minus(all<T>(strataWeights[2 * stratum]), weight);
      precision = plus(precision, times(times(weight, rest), all<T>(strataWeights[2 * stratum + 1])));
    }
    // In a window, a labelling may leave a group without weight.
    const slope = ifPositive(minus(precision, all<T>(1e-9)), over(gap, precision), zero);
    write(shares, k, greater(read<T>(shares, k), times(times(slope, gap), all<T>(scale))));
    if (k > 0) continue;
    write(firstSums, 0, slope);
    write(firstSums, 2, gap);
  }
}

/** Scores every labelling on the given values and weights, and keeps each one's best. True if the true one's rose. */
export function compareLabellings(): bool {
  const before = shares[0];
  const total = centre();
  const scale = 1.0 / (PRIOR_SQUARES + total);
  // No share is above T's, and one that is well below the true labelling's changes nothing.
  if (total * scale < before * (1.0 - 1e3 * TIE)) return false;
  if (ASC_FEATURE_SIMD) raiseShares<v128>(scale);
  else raiseShares<f64>(scale);
  Sums.total = total;
  Sums.between = firstSums[0] * firstSums[2];
  Sums.difference = Row.leadingGroup === 1 ? firstSums[0] : 0.0 - firstSums[0];
  return shares[0] > before;
}

function scoreOf(share: f64): f64 {
  return (f64(Row.samples - Row.strata) + PRIOR_DEGREES) * (0.0 - Math.log1p(-share));
}

/** The labellings whose scores are above that of a share, or tied with it. */
function rankOf(share: f64): i32 {
  let above = 0;
  let near = 0;
  for (let k = 0; k < Labellings.count; k++) {
    above += i32(shares[k] >= share);
    near += i32(shares[k] >= share * (1.0 - 2.0 * TIE) - NOISE);
  }
  if (near === above) return above;
  const least = scoreOf(share) * (1.0 - TIE) - NOISE;
  let rank = 0;
  for (let k = 0; k < Labellings.count; k++) rank += i32(scoreOf(shares[k]) >= least);
  return rank;
}

/** Writes the columns of the law, `stride` apart: the height, the labellings, the result and the winner. */
export function writeContest(columns: Span<f64>, stride: i32): void {
  const count = Labellings.count;
  let best = 0;
  for (let k = 1; k < count; k++) best = select<i32>(k, best, shares[k] > shares[best]);
  const isDecided = count >= 3 && rankOf(shares[best]) === 1;
  const isLost = best > 0 && rankOf(shares[0]) > count >> 1;
  const result = !isDecided ? Result.None : best === 0 ? Result.Win : isLost ? Result.Loss : Result.None;
  const hasWinner = isDecided && Labellings.areAll && Row.samples === Block.samples;
  const score = scoreOf(shares[best]);
  // The height of a row that takes no part serves only to count each labelling's clear wins.
  columns[0] =
    result !== Result.None ? floor<f64>(score * HEIGHT_UNIT) : hasWinner ? floor<f64>(score) * HEIGHT_UNIT : 0.0;
  columns[stride] = f64(count);
  columns[2 * stride] = f64(result);
  columns[3 * stride] = hasWinner ? secondGroupOf(best) : 0.0;
}

/** Writes the true labelling's score, its nominal p and the logarithm of that, `stride` apart. */
export function writeScore(columns: Span<f64>, stride: i32): void {
  const score = scoreOf(shares[0]);
  const logP = logChiSquareTail(score);
  columns[0] = score;
  columns[stride] = Math.exp(logP);
  columns[2 * stride] = logP;
}

/** Does nothing if `columns` is null. */
export function writeMissing(columns: Span<f64>, row: i32, width: i32, stride: i32): void {
  if (changetype<usize>(columns) !== 0)
    for (let column = 0; column < width; column++) columns[column * stride + row] = NaN;
}
