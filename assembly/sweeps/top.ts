// The sum of the m − k + 1 largest terms. Terms only grow with t, and k only grows along the grid, so the boundary
// between the k − 1 smallest terms and the rest moves one way through the sorted list of all values that terms take.
// That makes each change O(1), where a tree would need O(log n).
import { productError, sumError } from "../math/exact-product";
import { tiedAbove } from "../math/ties";
import { allocate } from "../memory/arena";
import { addresses, prefetch } from "../memory/fetch";
import { Span, span, zeros } from "../memory/span";
import { Cursor } from "../nulls/cursor";
import { loadLaw } from "../nulls/weights";
import { countUp } from "../scans/vectors";
import { sortByKey } from "../sort/radix";
import { Sweep, startSweep, stepSweep, termOf, useGrid } from "./grid";

const CHANGES_AHEAD: i32 = 128;

/** A law's rows go from one value to a later one. */
@unmanaged
class Change {
  from: i32;
  to: i32;
  rows: f64;
}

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
  const pointOf = span<u32>(capacity);
  let firstInfinite = size;
  termCount = 0;
  for (let law = 0; law < lawCount; law++) {
    loadLaw(laws, law);
    startSweep();
    Cursor.advanceTo(grid[0]);
    Sweep.at = 0;
    Sweep.cdf = Cursor.cdf;
    do {
      const term = termOf(Sweep.cdf, isOdds, references, law);
      if (term === Infinity) {
        firstInfinite = min(firstInfinite, Sweep.at);
        break;
      }
      if (termCount === capacity) return 0;
      terms[termCount] = term;
      lawOf[termCount] = law;
      pointOf[termCount++] = Sweep.at;
    } while (stepSweep());
  }
  const ends = zeros<i32>(size);
  const changes = listChanges(sortTerms(), pointOf, lawOf, lawRows, size, ends);
  held = zeros<f64>(termCount);
  boundary = 0;
  dropped = 0.0;
  top = 0.0;
  topError = 0.0;

  let k = offset;
  for (let at = 0, next = 0; at < firstInfinite; at++) {
    for (; next < ends[at]; next++) {
      if ((next & (CHANGES_AHEAD - 1)) === 0) prefetchChanges(changes, next, min(CHANGES_AHEAD, termCount - next));
      const change = changeAt(changes, next);
      move(at === 0 ? -1 : change.from, change.to, change.rows);
    }
    if (slope > 0.0) while (k <= rows && topFrom(k) > tiedAbove(slope * k)) k += 1.0;
    ranks[at] = slope > 0.0 ? k : topFrom(ranks[at] + offset);
  }
  for (let at = firstInfinite; at < size; at++) ranks[at] = Infinity;
  return 1;
}

function changeAt(changes: usize, position: i32): Change {
  return changetype<Change>(changes + usize(position) * offsetof<Change>());
}

/** The changes in the order of their grid points. `ends` gets the end of each point's. */
function listChanges(
  placeOf: Span<i32>,
  pointOf: Span<u32>,
  lawOf: Span<i32>,
  lawRows: Span<f64>,
  size: i32,
  ends: Span<i32>,
): usize {
  const changes = allocate(u64(termCount) * offsetof<Change>());
  for (let term = 0; term < termCount; term++) ends[pointOf[term]] += 1;
  for (let at = 0, start = 0; at < size; at++) {
    start += ends[at];
    ends[at] = start - ends[at];
  }
  for (let term = termCount - 1; term >= 0; term--) {
    const position = ends[pointOf[term]];
    ends[pointOf[term]] = position + 1;
    pointOf[term] = position;
  }
  for (let term = 0; term < termCount; term++) {
    const change = changeAt(changes, pointOf[term]);
    change.from = placeOf[max(0, term - 1)];
    change.to = placeOf[term];
    change.rows = lawRows[lawOf[term]];
  }
  return changes;
}

function prefetchChanges(changes: usize, first: i32, count: i32): void {
  for (let i = 0; i < count; i++) {
    const change = changeAt(changes, first + i);
    addresses[4 * i] = u32(held.address(change.from));
    addresses[4 * i + 1] = u32(held.address(change.to));
    addresses[4 * i + 2] = u32(terms.address(change.from));
    addresses[4 * i + 3] = u32(terms.address(change.to));
  }
  prefetch(4 * count);
}

/** Sorts `terms`, and tells where each went. */
function sortTerms(): Span<i32> {
  const placeOf = span<i32>(termCount);
  const order = span<u32>(termCount);
  countUp(termCount, order);
  sortByKey(changetype<Span<u64>>(terms), order, termCount);
  for (let place = 0; place < termCount; place++) placeOf[order[place]] = place;
  return placeOf;
}
