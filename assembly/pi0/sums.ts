// The sums behind the estimators that have no tuning grid.
import { tiedAbove, tiedBelow } from "../math/ties";
import { Span } from "../memory/span";

/** Σ weight·(λ − F(λ)): how far the discrete nulls fall short of the uniform at λ. */
export function sumShortfall(cdfs: Span<f64>, weights: Span<f64>, length: i32, lambda: f64): f64 {
  let sum = 0.0;
  for (let i = 0; i < length; i++) sum += weights[i] * (lambda - cdfs[i]);
  return sum;
}

/** Σ p over all rows; with `folded`, Σ 2·min(p, 1 − p). */
export function sumOfP(p: Span<f64>, counts: Span<f64>, length: i32, folded: bool): f64 {
  let sum = 0.0;
  for (let i = 0; i < length; i++) sum += counts[i] * (folded ? 2.0 * min(p[i], 1.0 - p[i]) : p[i]);
  return sum;
}

/** Σ p / (its law's mean) over all rows. */
export function sumRelativeP(p: Span<f64>, counts: Span<f64>, lawStart: Span<u32>, means: Span<f64>, laws: i32): f64 {
  let sum = 0.0;
  for (let law = 0; law < laws; law++) {
    const first = i32(lawStart[law]);
    sum += sumOfP(p.from(first), counts.from(first), lawStart[law + 1] - first, false) / means[law];
  }
  return sum;
}

/** The number of nulls by the lowest slope, or all rows if the slope never turns. Within a tie it cannot turn. */
export function lowestSlope(p: Span<f64>, cumulative: Span<f64>, ranks: i32): f64 {
  const rows = cumulative[ranks - 1];
  for (let rank = 1; rank < ranks; rank++) {
    const later = rows - cumulative[rank - 1];
    const nulls = later / (1.0 - p[rank]);
    if (nulls > tiedAbove((later + 1.0) / (1.0 - p[rank - 1]))) return Math.ceil(tiedBelow(nulls));
  }
  return rows;
}
