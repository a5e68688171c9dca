import { Span, span } from "../memory/span";
import { sortByKey } from "../sort/radix";
import { countUp, gather } from "./vectors";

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
  const order = span<u32>(length);
  countUp(length, order);
  sortByKey(changetype<Span<u64>>(values), order, length);
  gather(counts, order, 0, length, cumulative);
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
