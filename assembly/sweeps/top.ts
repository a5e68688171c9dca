// The sum of the m − k + 1 largest terms. Terms only grow with t, and k only grows along the grid, so the boundary
// between the k − 1 smallest terms and the rest moves one way through the sorted list of all values that terms take.
// That makes each change O(1), where a tree would need O(log n).
import { productError, sumError } from "../math/exact-product";
import { tiedAbove } from "../math/ties";
import { Span, span, zeros } from "../memory/span";
import { Cursor } from "../nulls/cursor";
import { loadLaw } from "../nulls/weights";
import { sortByKey } from "../sort/radix";
import { Sweep, startSweep, stepSweep, termOf, useGrid } from "./grid";

/** The values that terms take, ascending, and for each the rows that have it now and are among the largest. */
let terms = changetype<Span<f64>>(0);
let held = changetype<Span<f64>>(0);
let termCount = 0;
/** Values before this one are left out, with `dropped` rows in all. */
let boundary = 0;
let dropped: f64 = 0.0;
/** The sum, in two parts: it loses most of its value on the way and must not lose its accuracy. */
let top: f64 = 0.0;
let topError: f64 = 0.0;

function hold(place: i32, rows: f64): void {
  held[place] += rows;
  const part = rows * terms[place];
  topError += sumError(top, part) + productError(rows, terms[place]);
  top += part;
}

/** A law's rows go from one value to a later one. */
function move(from: i32, to: i32, rows: f64): void {
  if (from >= 0) {
    dropped -= rows - held[from];
    hold(from, -held[from]);
  }
  if (to < boundary) dropped += rows;
  else hold(to, rows);
}

function topFrom(k: f64): f64 {
  while (dropped < k - 1.0 && boundary < termCount) {
    const rows = min(held[boundary], k - 1.0 - dropped);
    if (rows > 0.0) hold(boundary, -rows);
    dropped += rows;
    if (held[boundary] === 0.0) boundary++;
  }
  return top + topError;
}

/**
 * For each grid point, with k = ranks[at] + offset: replaces the rank by the top sum. If `slope` is positive, it
 * instead raises k, starting from `offset`, until the top sum is at most slope·k or k passes `rows`, and leaves that k.
 * Returns 0, having changed nothing, if the terms take more than `capacity` values on this grid.
 */
export function topTerms(
  laws: Span<f64>,
  lawRows: Span<f64>,
  lawCount: i32,
  isOdds: bool,
  references: Span<f64>,
  grid: Span<f64>,
  size: i32,
  capacity: i32,
  offset: f64,
  slope: f64,
  rows: f64,
  ranks: Span<f64>,
): i32 {
  useGrid(grid, size);
  terms = span<f64>(capacity);
  const lawOf = span<i32>(capacity);
  // The changes at each grid point, as lists linked through `earlier`.
  const latest = zeros<i32>(size);
  const earlier = span<i32>(capacity);
  let firstInfinite = size;
  termCount = 0;
  for (let law = 0; law < lawCount; law++) {
    loadLaw(laws, law);
    startSweep();
    Cursor.advanceTo(grid[0]);
    Sweep.at = 0;
    do {
      const term = termOf(Cursor.cdf, isOdds, references, law);
      if (term === Infinity) {
        firstInfinite = min(firstInfinite, Sweep.at);
        break;
      }
      if (termCount === capacity) return 0;
      terms[termCount] = term;
      lawOf[termCount] = law;
      earlier[termCount] = latest[Sweep.at];
      latest[Sweep.at] = ++termCount;
    } while (stepSweep());
  }
  const placeOf = sortTerms();
  held = zeros<f64>(termCount);
  boundary = 0;
  dropped = 0.0;
  top = 0.0;
  topError = 0.0;

  let k = offset;
  for (let at = 0; at < firstInfinite; at++) {
    for (let change = latest[at] - 1; change >= 0; change = earlier[change] - 1) {
      move(at === 0 ? -1 : placeOf[change - 1], placeOf[change], lawRows[lawOf[change]]);
    }
    if (slope > 0.0) while (k <= rows && topFrom(k) > tiedAbove(slope * k)) k += 1.0;
    ranks[at] = slope > 0.0 ? k : topFrom(ranks[at] + offset);
  }
  for (let at = firstInfinite; at < size; at++) ranks[at] = Infinity;
  return 1;
}

/** Sorts `terms`, and tells where each went. */
function sortTerms(): Span<i32> {
  const placeOf = span<i32>(termCount);
  const order = span<u32>(termCount);
  for (let i = 0; i < termCount; i++) order[i] = i;
  sortByKey(changetype<Span<u64>>(terms), order, termCount);
  for (let place = 0; place < termCount; place++) placeOf[order[place]] = place;
  return placeOf;
}
