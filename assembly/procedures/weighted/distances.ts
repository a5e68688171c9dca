import { tiedAbove } from "../../math/ties";
import { Span } from "../../memory/span";

/**
 * For every pair of supports, given end to end with F on them: the points that only one has, and sup |F − G|.
 * Both matrices are `count` square.
 */
export function compareSupports(
  points: Span<f64>,
  cdfs: Span<f64>,
  starts: Span<u32>,
  count: i32,
  unshared: Span<f64>,
  supDistances: Span<f64>,
): void {
  for (let first = 0; first < count; first++) {
    for (let second = first; second < count; second++) {
      let i = i32(starts[first]);
      let j = i32(starts[second]);
      let f = 0.0;
      let g = 0.0;
      let lone = 0.0;
      let sup = 0.0;
      while (i < i32(starts[first + 1]) || j < i32(starts[second + 1])) {
        const s = i < i32(starts[first + 1]) ? points[i] : Infinity;
        const t = j < i32(starts[second + 1]) ? points[j] : Infinity;
        const takesFirst = s <= tiedAbove(t);
        const takesSecond = t <= tiedAbove(s);
        if (takesFirst) f = cdfs[i++];
        if (takesSecond) g = cdfs[j++];
        if (takesFirst !== takesSecond) lone += 1.0;
        if (Math.abs(f - g) > sup) sup = Math.abs(f - g);
      }
      unshared[first * count + second] = lone;
      unshared[second * count + first] = lone;
      supDistances[first * count + second] = sup;
      supDistances[second * count + first] = sup;
    }
  }
}

/** The largest difference between the margins of two units. The three margins are columns `units` apart. */
function marginDistance(margins: Span<f64>, units: i32, first: i32, second: i32): f64 {
  let distance = 0.0;
  for (let offset = 0; offset < 3 * units; offset += units) {
    const difference = Math.abs(margins[offset + first] - margins[offset + second]);
    if (difference > distance) distance = difference;
  }
  return distance;
}

/** The distances between the chosen units, and for every unit with rows the nearest chosen one. */
export function compareMargins(
  margins: Span<f64>,
  unitRows: Span<f64>,
  units: i32,
  chosen: Span<u32>,
  count: i32,
  distances: Span<f64>,
  nearestOf: Span<u32>,
): void {
  for (let i = 0; i < count * count; i++)
    distances[i] = marginDistance(margins, units, chosen[i / count], chosen[i % count]);
  for (let unit = 0, guess = 0; unit < units; unit++) {
    if (unitRows[unit] > 0.0) guess = nearestChosen(margins, units, chosen, count, unit, guess);
    nearestOf[unit] = guess;
  }
}

/** The chosen units ascend in their first margin, so the search ends where that alone is too far. */
function nearestChosen(margins: Span<f64>, units: i32, chosen: Span<u32>, count: i32, unit: i32, guess: i32): i32 {
  let best = guess;
  let least = marginDistance(margins, units, unit, chosen[guess]);
  for (let step = -1; step <= 1; step += 2) {
    for (let i = guess + step; i >= 0 && i < count; i += step) {
      if (f64(step) * (margins[chosen[i]] - margins[unit]) >= least) break;
      const distance = marginDistance(margins, units, unit, chosen[i]);
      if (distance >= least) continue;
      least = distance;
      best = i;
    }
  }
  return best;
}
