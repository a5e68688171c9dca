import { tiedAbove, tiedBelow } from "../../math/ties";
import { Span } from "../../memory/span";
import { firstAbove } from "../../sort/search";

export function gatherIndex(values: Span<u32>, index: Span<u32>, length: i32, picked: Span<u32>): void {
  for (let i = 0; i < length; i++) picked[i] = values[index[i]];
}

/** The number of ascending cuts that each value has reached. */
export function cutValues(values: Span<f64>, length: i32, cuts: Span<f64>, cutCount: i32, groups: Span<u32>): void {
  for (let i = 0; i < length; i++) groups[i] = firstAbove(cuts, 0, cutCount, values[i]);
}

/** kept[i] = values[i] where the mark of its index is above `bound` (or is not, without `keepsAbove`), else `other`. */
export function keepWhere(
  values: Span<f64>,
  index: Span<u32>,
  length: i32,
  marks: Span<f64>,
  bound: f64,
  keepsAbove: bool,
  other: f64,
): void {
  for (let i = 0; i < length; i++) if (marks[index[i]] > bound !== keepsAbove) values[i] = other;
}

/** Makes infinite the p-values of the laws whose smallest support point is not below `bound`. */
export function dropUnreachable(p: Span<f64>, lawStart: Span<u32>, minima: Span<f64>, laws: i32, bound: f64): void {
  for (let law = 0; law < laws; law++) {
    if (minima[law] < tiedBelow(bound)) continue;
    for (let i = i32(lawStart[law]); i < i32(lawStart[law + 1]); i++) p[i] = Infinity;
  }
}

/** For each group, three numbers: its rows, those above λ, and Σ mass·(λ − F(λ)). */
export function sumGroups(
  p: Span<f64>,
  counts: Span<f64>,
  masses: Span<f64>,
  lawOf: Span<u32>,
  groupOf: Span<u32>,
  subclasses: i32,
  cdfs: Span<f64>,
  lambda: f64,
  groups: i32,
  sums: Span<f64>,
): void {
  sums.clear(3 * groups);
  for (let i = 0; i < subclasses; i++) {
    const own = sums.from(3 * groupOf[i]);
    own[0] += counts[i];
    own[1] += counts[i] * f64(i32(p[i] > tiedAbove(lambda)));
    own[2] += masses[i] * (lambda - cdfs[lawOf[i]]);
  }
}

/** Multiplies each p-value by its group's weight. An infinite weight gives infinity even at p = 0. */
export function weigh(p: Span<f64>, groupOf: Span<u32>, subclasses: i32, weights: Span<f64>): void {
  for (let i = 0; i < subclasses; i++) p[i] = weights[groupOf[i]] === Infinity ? Infinity : p[i] * weights[groupOf[i]];
}

export function countRejected(
  adjustedValues: Span<f64>,
  counts: Span<f64>,
  groupOf: Span<u32>,
  subclasses: i32,
  alpha: f64,
  groups: i32,
  rejected: Span<f64>,
): void {
  rejected.clear(groups);
  for (let i = 0; i < subclasses; i++) if (adjustedValues[i] <= alpha) rejected[groupOf[i]] += counts[i];
}

export function keepSmaller(values: Span<f64>, others: Span<f64>, length: i32): void {
  for (let i = 0; i < length; i++) if (others[i] < values[i]) values[i] = others[i];
}
