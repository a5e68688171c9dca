// The contest between a row's labellings, as docs/replicates.md defines it.
import { HEIGHT_UNIT, Result } from "../../laws/relabelling";
import { all, greater, greatestLane, lanes, lanesAtMost, read, write } from "../../math/lanes";
import { logChiSquareTail } from "../../math/normal";
import { Span } from "../../memory/span";
import { Block } from "../block";
import { listCells } from "./cells";
import { Labellings, reserveLabellings, secondGroupOf, takeLabellings } from "./labellings";
import { Row, reserveRow } from "./row";
import { reserveShares, shares } from "./shares";

const PRIOR_DEGREES: f64 = 2.5;
/** Scores this close, relatively, are tied. So are those that are only rounding noise. */
const TIE: f64 = 1e-9;
const NOISE: f64 = 1e-20;

class Settings {
  static seed: f64 = 0.0;
  /** Of each group. */
  static leastSamples: f64 = 0.0;
  /** Limits on a row's successes. */
  static leastTotal: f64 = 0.0;
  static mostTotal: f64 = 0.0;
}

/** It serves one pass over the block that is loaded and labelled. */
export function useRelabelling(seed: f64, leastSamples: f64, leastTotal: f64, mostTotal: f64): void {
  Settings.seed = seed;
  Settings.leastSamples = max(1.0, leastSamples);
  Settings.leastTotal = leastTotal;
  Settings.mostTotal = mostTotal;
  listCells();
  reserveRow();
  reserveLabellings();
  reserveShares();
}

function clearShares<T>(): void {
  for (let k = 0, count = Labellings.count; k < count; k += lanes<T>()) write(shares, k, all<T>(0.0));
}

/** Starts on the given samples, whose successes add up to `total`. False if the row is not tested. */
export function beginContest(total: f64, takesAllLabellings: bool): bool {
  if (!(total >= Settings.leastTotal && total <= Settings.mostTotal)) return false;
  takeLabellings(Settings.seed, !takesAllLabellings);
  if (ASC_FEATURE_SIMD) clearShares<v128>();
  else clearShares<f64>();
  return f64(Row.smallerGroupSize) >= Settings.leastSamples;
}

function degrees(): f64 {
  return f64(Row.samples - Row.strata) + PRIOR_DEGREES;
}

function scoreOf(share: f64): f64 {
  return degrees() * (0.0 - Math.log1p(-share));
}

function bestShare<T>(): f64 {
  let best = read<T>(shares, 0);
  for (let k = lanes<T>(), count = Labellings.count; k < count; k += lanes<T>())
    best = greater(best, read<T>(shares, k));
  return greatestLane(best);
}

/** A bit for each labelling whose score is above that of a share, or tied with it. */
function reaching<T>(share: f64): u64 {
  const own = all<T>(share);
  const lower = all<T>(share * (1.0 - 2.0 * TIE) - NOISE);
  let above: u64 = 0;
  let near: u64 = 0;
  for (let k = 0, count = Labellings.count; k < count; k += lanes<T>()) {
    above |= u64(lanesAtMost(own, read<T>(shares, k))) << k;
    near |= u64(lanesAtMost(lower, read<T>(shares, k))) << k;
  }
  for (let doubtful = near ^ above; doubtful !== 0; doubtful &= doubtful - 1) {
    const isTied = scoreOf(shares[i32(ctz(doubtful))]) >= scoreOf(share) * (1.0 - TIE) - NOISE;
    above |= u64(isTied) << ctz(doubtful);
  }
  return above;
}

function judge<T>(columns: Span<f64>, stride: i32): void {
  const count = Labellings.count;
  // The spare lane of an odd count takes no part.
  if (count & 1) shares[count] = -1.0;
  const share = inline.always(bestShare<T>());
  const best = inline.always(reaching<T>(share));
  const isDecided = i32(count >= 3) & i32(popcnt(best) === 1);
  const isLost = i32(i32(popcnt(inline.always(reaching<T>(shares[0])))) > count >> 1);
  const result = isDecided * (Result.Win * i32(best & 1) + Result.Loss * isLost);
  const hasWinner = isDecided && Labellings.areAll && Row.samples === Block.samples;
  // A height is rounded, so the quicker logarithm will do. That of a row that takes no part only tells a clear win.
  const unit = select<i32>(i32(HEIGHT_UNIT), i32(hasWinner), result !== Result.None);
  const height = floor<f64>(f64(unit) * degrees() * (0.0 - Math.log(1.0 - share)));
  columns[0] = height * f64(select<i32>(1, i32(HEIGHT_UNIT), result !== Result.None));
  columns[stride] = f64(count);
  columns[2 * stride] = f64(result);
  columns[3 * stride] = hasWinner ? secondGroupOf(i32(ctz(best))) : 0.0;
}

/** Writes the columns of the law, `stride` apart: the height, the labellings, the result and the winner. */
export function writeContest(columns: Span<f64>, stride: i32): void {
  if (ASC_FEATURE_SIMD) judge<v128>(columns, stride);
  else judge<f64>(columns, stride);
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
