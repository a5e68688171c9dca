import { Span, span } from "../memory/span";
import { sortByKey } from "../sort/radix";
import { settleAdjusted } from "./adjusted";
import { levelAt, Rule } from "./plain-bins";
import { RuleSummary } from "./plain-threshold";
import { countUp, gather, scatterInto } from "./vectors";

/** Sorts `values` in place and their counts into `sortedCounts`. Returns where each came from. */
function sortCounted(values: Span<f64>, counts: Span<f64>, length: i32, sortedCounts: Span<f64>): Span<u32> {
  const order = span<u32>(length);
  countUp(length, order);
  sortByKey(changetype<Span<u64>>(values), order, length);
  gather(counts, order, 0, length, sortedCounts);
  return order;
}

/** Replaces each count by the adjusted value of its p-value under the current `Rule`, and fills `RuleSummary`. */
export function adjustCounted(p: Span<f64>, counts: Span<f64>, length: i32): void {
  const cumulative = span<f64>(length);
  const order = sortCounted(p, counts, length, cumulative);
  for (let i = 0, total = 0.0; i < length; i++) {
    total += cumulative[i];
    cumulative[i] = total;
  }
  RuleSummary.reset();
  // Levels are not negative, so their bits have their order. Of equal p-values the last has the least.
  let least = reinterpret<u64>(Infinity);
  for (let i = length - 1; i >= 0; i--) {
    least = min(least, reinterpret<u64>(inline.always(levelAt(p[i], cumulative[i]))));
    const adjusted = inline.always(settleAdjusted(reinterpret<f64>(least), Rule.alpha));
    if (adjusted <= Rule.alpha || i === 0) RuleSummary.note(p[i], cumulative[i], adjusted);
    p[i] = adjusted;
  }
  scatterInto(p, order, length, counts);
}

/**
 * Leaves the distinct `values`, none negative, at the front in ascending order, with the count of all values up to
 * each in `cumulative`. `rankOf` tells where each value went. Returns the number of distinct values.
 */
export function rankValues(
  values: Span<f64>,
  counts: Span<f64>,
  length: i32,
  rankOf: Span<u32>,
  cumulative: Span<f64>,
): i32 {
  const order = sortCounted(values, counts, length, cumulative);
  let rank = -1;
  let total = 0.0;
  let previous = -1.0;
  for (let i = 0; i < length; i++) {
    const value = values[i];
    rank += i32(value !== previous);
    previous = value;
    total += cumulative[i];
    values[rank] = value;
    cumulative[rank] = total;
    rankOf[order[i]] = rank;
  }
  return rank + 1;
}
