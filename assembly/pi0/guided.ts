// Estimators that compare each p-value with a point of its own support near τ, for each of several τ.
import { tiedAbove, tiedBelow } from "../math/ties";
import { Span, span } from "../memory/span";
import { Cursor } from "../p-values/cursor";
import { loadLaw } from "../p-values/weights";
import { firstAtLeast } from "../sort/search";

/** The largest of the minima below 1, or 0. */
export function largestMinimum(minima: Span<f64>, length: i32): f64 {
  let largest = 0.0;
  for (let i = 0; i < length; i++) if (minima[i] < tiedBelow(1.0)) largest = max(largest, minima[i]);
  return largest;
}

/**
 * For each of the ascending `taus`: Σ 1{p > l} / (1 − l), and the largest l. Here l is a row's largest support point up
 * to τ or, with `roundsUp`, its smallest from τ on. Rows whose support is {1} add to neither.
 */
export function guidedSums(
  laws: Span<f64>,
  lawStart: Span<u32>,
  lawCount: i32,
  p: Span<f64>,
  counts: Span<f64>,
  minima: Span<f64>,
  taus: Span<f64>,
  size: i32,
  roundsUp: bool,
  sums: Span<f64>,
  largest: Span<f64>,
): void {
  const guides = span<f64>(size);
  const rowsPassing = span<f64>(size + 1);
  sums.clear(size);
  largest.clear(size);
  for (let law = 0; law < lawCount; law++) {
    if (roundsUp && minima[law] >= tiedBelow(1.0)) continue;
    loadLaw(laws, law, lawCount);
    Cursor.openBefore(taus[0]);
    for (let j = 0; j < size; j++) {
      Cursor.advanceTo(taus[j]);
      guides[j] = roundsUp && tiedAbove(Cursor.point) < taus[j] ? min(1.0, Cursor.next) : Cursor.point;
    }
    rowsPassing.clear(size + 1);
    for (let i = i32(lawStart[law]); i < i32(lawStart[law + 1]); i++) {
      rowsPassing[firstAtLeast(guides, 0, size, tiedBelow(p[i]))] += counts[i];
    }
    for (let j = size - 1, above = 0.0; j >= 0; j--) {
      above += rowsPassing[j + 1];
      if (above > 0.0) sums[j] += above / (1.0 - guides[j]);
      if (guides[j] > largest[j]) largest[j] = guides[j];
    }
  }
}
