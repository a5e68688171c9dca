// The merged support points, and critical values on them.
import { tiedAbove } from "../../math/ties";
import { Span, span } from "../../memory/span";
import { Cursor } from "../../p-values/cursor";
import { loadLaw } from "../../p-values/weights";
import { sortByKey } from "../../sort/radix";
import { termOf } from "./terms";

/**
 * Lists the distinct support points of discrete laws above `low` (from 0 on, if that is negative) and up to `high`,
 * ascending. Returns their number, or −1 if the laws have more than `capacity` there between them.
 */
export function mergePoints(
  laws: Span<f64>,
  lawCount: i32,
  low: f64,
  high: f64,
  capacity: i32,
  points: Span<f64>,
): i32 {
  let count = 0;
  for (let law = 0; law < lawCount; law++) {
    loadLaw(laws, law, lawCount);
    Cursor.openBefore(low);
    if (low >= 0.0) Cursor.advanceTo(low);
    for (; Cursor.next <= tiedAbove(high); Cursor.step()) {
      if (count === capacity) return -1;
      if (count === 0 || Cursor.next !== points[count - 1]) points[count++] = Cursor.next;
    }
  }
  sortByKey(changetype<Span<u64>>(points), span<u32>(count), count);
  let distinct = 0;
  for (let i = 0; i < count; i++) if (i === 0 || points[i] !== points[distinct - 1]) points[distinct++] = points[i];
  return distinct;
}

/** For each k from 1 to `rows`, the last point whose bound is at most slope·k, or 0. Bounds must ascend. */
export function criticalPoints(
  points: Span<f64>,
  bounds: Span<f64>,
  size: i32,
  slope: f64,
  rows: i32,
  critical: Span<f64>,
): void {
  for (let k = 1, passed = 0; k <= rows; k++) {
    while (passed < size && bounds[passed] <= tiedAbove(slope * f64(k))) passed++;
    critical[k - 1] = passed > 0 ? points[passed - 1] : 0.0;
  }
}

/** The same for F(t) = t: solves n·term(t) = slope·k, where n is 1, or rows − k + 1 for a top sum. */
export function criticalLine(slope: f64, isTop: bool, isOdds: bool, limit: f64, rows: i32, critical: Span<f64>): void {
  for (let k = 1; k <= rows; k++) {
    const term = (slope * f64(k)) / f64(isTop ? rows - k + 1 : 1);
    critical[k - 1] = min(limit, isOdds ? term / (1.0 + term) : term);
  }
}

/** Sums for F(t) = min(1, stretch·t): the term of each threshold, times all rows or times the rows from its rank on. */
export function uniformSums(
  grid: Span<f64>,
  ranks: Span<f64>,
  size: i32,
  term: i32,
  stretch: f64,
  tau: f64,
  rows: f64,
  sums: Span<f64>,
): void {
  for (let at = 0; at < size; at++) {
    const terms = changetype<usize>(ranks) === 0 ? rows : rows - ranks[at] + 1.0;
    sums[at] = terms * termOf(min(1.0, stretch * grid[at]), term, stretch * tau);
  }
}
