// The procedures for the family-wise error rate and for exceedance. At rank k they bound the chance that a of n true
// nulls have p ≤ t, where a = ⌊γk⌋ + 1 false rejections are too many and n = m − k + a nulls may be left. With γ = 0
// that is the family-wise error rate. A single-step procedure keeps k at 1.
import { binomialTail } from "../math/binomial-tail";
import { Span } from "../memory/span";
import { settleAdjusted } from "./adjusted";

/** A count whose mean is this far above a + 9√a reaches a, but for rounding. */
const SURE_MARGIN: f64 = 40.0;

let rows: f64 = 0.0;
let proportion: f64 = 0.0;
let isSingleStep = false;
/** The nulls are independent, so the bound is a binomial tail of the summed hazards. Otherwise it is Markov's: Σ F / a. */
let isBinomial = false;

export function useExceedance(m: f64, gamma: f64, singleStep: bool, binomial: bool): void {
  rows = m;
  proportion = gamma;
  isSingleStep = singleStep;
  isBinomial = binomial;
}

/** The first k among tied rows has the largest bound. */
function firstRow(cumulative: Span<f64>, rank: i32): f64 {
  return isSingleStep || rank === 0 ? 1.0 : cumulative[rank - 1] + 1.0;
}

function tooMany(k: f64): f64 {
  return min(k, Math.floor(proportion * k * (1.0 + 1e-12)) + 1.0);
}

/** How many ranks it takes for the bound to reach 1, if every F(t) is about `share`·t. */
export function ranksToSaturate(values: Span<f64>, cumulative: Span<f64>, ranks: i32, share: f64): i32 {
  for (let rank = 0; rank < ranks; rank++) {
    const k = firstRow(cumulative, rank);
    const a = tooMany(k);
    if ((rows - k + a) * values[rank] * share >= (isBinomial ? a + 9.0 * Math.sqrt(a) + SURE_MARGIN : a))
      return rank + 1;
  }
  return ranks;
}

/** For each rank, m − n + 1: the n largest terms are those from this position on. */
export function firstOfLargest(cumulative: Span<f64>, ranks: i32, positions: Span<f64>): void {
  for (let rank = 0; rank < ranks; rank++) {
    const k = firstRow(cumulative, rank);
    positions[rank] = k - tooMany(k) + 1.0;
  }
}

/**
 * The running maximum of the bound, from the sums of n terms at the first `usable` ranks or, without sums, from uniform
 * nulls. Later ranks get 1. Returns false if the bound has not reached that by then.
 */
export function stepDownTails(
  values: Span<f64>,
  cumulative: Span<f64>,
  sums: Span<f64>,
  usable: i32,
  ranks: i32,
  alpha: f64,
  adjustedValues: Span<f64>,
): bool {
  let running = 0.0;
  let rank = 0;
  for (; rank < usable && running < 1.0; rank++) {
    const k = firstRow(cumulative, rank);
    const a = tooMany(k);
    const n = rows - k + a;
    const sum =
      changetype<usize>(sums) !== 0 ? sums[rank] : n * (isBinomial ? -Math.log1p(-values[rank]) : values[rank]);
    running = max(running, min(1.0, isBinomial ? binomialTail(n, sum, a, running) : sum / a));
    adjustedValues[rank] = settleAdjusted(running, alpha);
  }
  const isComplete = rank === ranks || running >= 1.0;
  for (; rank < ranks; rank++) adjustedValues[rank] = 1.0;
  return isComplete;
}

/** Markov's bound on uniform nulls holds up to t = αa/n. */
export function markovCriticalValues(alpha: f64, critical: Span<f64>): void {
  for (let row = 0; row < i32(rows); row++) {
    const k = isSingleStep ? 1.0 : f64(row + 1);
    critical[row] = (alpha * tooMany(k)) / (rows - k + tooMany(k));
  }
}

/** Turns the logarithms of ascending p-values into those of their adjusted values, by Markov's bound on uniform nulls. */
export function stepDownLogs(logs: Span<f64>, cumulative: Span<f64>, ranks: i32): void {
  let running: f64 = -Infinity;
  for (let rank = 0; rank < ranks; rank++) {
    const k = firstRow(cumulative, rank);
    const a = tooMany(k);
    const n = rows - k + a;
    running = max(running, Math.log(n / a) + logs[rank]);
    logs[rank] = running;
  }
}
