// Sums of g(p) = p² for p above λ, and 0 elsewhere.
import { Kind, Law } from "../laws/law";
import { tiedAbove } from "../math/ties";
import { Span } from "../memory/span";
import { Cursor } from "../p-values/cursor";
import { remainingMoment } from "../p-values/moments";
import { loadLaw } from "../p-values/weights";

/** 1² + … + n². */
function sumOfSquares(n: f64): f64 {
  return (n * (n + 1.0) * (2.0 * n + 1.0)) / 6.0;
}

/** ν: the mean of g under the law in hand. */
function meanOfG(lambda: f64): f64 {
  if (Law.kind === Kind.Uniform) return (1.0 - lambda * lambda * lambda) / 3.0;
  if (lambda > 0.0) Cursor.openBefore(lambda);
  else Cursor.open(1.0);
  Cursor.advanceTo(lambda);
  if (Law.kind === Kind.Even) {
    const points = Law.high;
    return (sumOfSquares(points) - sumOfSquares(Math.round(Cursor.point * points))) / (points * points * points);
  }
  return remainingMoment(true);
}

/** 1/min ν + Σ g(p)/ν. A row whose ν is 0, as with a mid-p value that cannot pass λ, counts as one true null. */
export function doehlerMeahNulls(
  laws: Span<f64>,
  lawStart: Span<u32>,
  lawCount: i32,
  p: Span<f64>,
  counts: Span<f64>,
  lambda: f64,
): f64 {
  let nulls = 0.0;
  let leastMean: f64 = Infinity;
  for (let law = 0; law < lawCount; law++) {
    loadLaw(laws, law, lawCount);
    const mean = meanOfG(lambda);
    let rows = 0.0;
    let sum = 0.0;
    for (let i = i32(lawStart[law]); i < i32(lawStart[law + 1]); i++) {
      rows += counts[i];
      sum += counts[i] * p[i] * p[i] * f64(i32(p[i] > tiedAbove(lambda)));
    }
    nulls += mean > 0.0 ? sum / mean : rows;
    if (mean > 0.0) leastMean = min(leastMean, mean);
  }
  return nulls + 1.0 / leastMean;
}
