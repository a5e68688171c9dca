// A sweep evaluates sums over all laws at every point of an ascending grid, by passing once along each support.
import { tiedAbove } from "../../math/ties";
import { allocate } from "../../memory/arena";
import { addresses } from "../../memory/fetch";
import { Span, span, zeros } from "../../memory/span";
import { Cursor } from "../../p-values/cursor";
import { MOST_LISTED } from "../../p-values/run";
import { firstAbove } from "../../sort/search";

/** The exponents of the doubles from 0 to 1. */
const OCTAVES: i32 = 1024;

/** An octave is cut into even cells, about one a grid point. A value's cell is `first` plus its bits shifted right. */
@unmanaged
class Octave {
  first: i32;
  shift: i32;
}

/** A grid point. A long grid does not fit in cache, and this way one miss serves to find it and to add to it. */
@unmanaged
class Mark {
  /** The largest value that is tied with it. Infinite for a few marks after the grid's end. */
  limit: f64;
  /** By how much the sweep's sum changes here. */
  change: f64;
}

/** A value is compared with this many marks at once. */
const NEAR_MARKS: i32 = 3;
/** A shorter list of points is never searched. */
const LEAST_SEARCHED: i32 = 17;

const octaves = memory.data(OCTAVES * offsetof<Octave>(), 16);
/** For each cell, the first grid point that reaches it. */
let cells = changetype<Span<i32>>(0);
let grid = changetype<Span<f64>>(0);
let marks: usize = 0;
let floor: f64 = 0.0;

const points = changetype<Span<f64>>(memory.data((MOST_LISTED + 1) * 8, 16));
const cdfs = changetype<Span<f64>>(memory.data((MOST_LISTED + 1) * 8, 16));

/** F of one law as a step function on the grid: it is 0 before the first place. */
export class Steps {
  static places: Span<i32> = changetype<Span<i32>>(0);
  static values: Span<f64> = changetype<Span<f64>>(0);
}

export function markAt(place: i32): Mark {
  return changetype<Mark>(marks + usize(place) * offsetof<Mark>());
}

function octaveOf(value: f64): Octave {
  return changetype<Octave>(octaves + usize(reinterpret<u64>(value) >> 52) * offsetof<Octave>());
}

function cellOf(value: f64): i32 {
  const octave = octaveOf(value);
  return octave.first + i32(reinterpret<u64>(value) >> u64(octave.shift));
}

/** The grid must have a point, and none above 1. */
export function useGrid(values: Span<f64>, size: i32): void {
  grid = values;
  floor = grid[min(size - 1, firstAbove(grid, 0, size, 0.0))];
  marks = allocate(u64(size + NEAR_MARKS) * offsetof<Mark>());
  for (let at = 0; at < size + NEAR_MARKS; at++) {
    markAt(at).limit = at < size ? tiedAbove(grid[at]) : Infinity;
    markAt(at).change = 0.0;
  }
  Steps.places = span<i32>(size + 1);
  Steps.values = span<f64>(size + 1);
  let cellCount = 0;
  for (let exponent = 0, at = 0; exponent < OCTAVES; exponent++) {
    const first = at;
    while (reinterpret<u64>(markAt(at).limit) >> 52 === u64(exponent)) at++;
    const bits = 32 - clz(at - first);
    const octave = octaveOf(reinterpret<f64>(u64(exponent) << 52));
    octave.shift = 52 - bits;
    octave.first = cellCount - (exponent << bits);
    cellCount += 1 << bits;
  }
  const starts = zeros<i32>(cellCount + 1);
  for (let at = 0; at < size; at++) {
    const limit = markAt(at).limit;
    starts[inline.always(cellOf(limit)) + 1] = at + 1;
  }
  for (let cell = 1, start = 0; cell <= cellCount; cell++) {
    start = max(start, starts[cell]);
    starts[cell] = start;
  }
  cells = starts;
}

/** Fills `Steps` for the current law, on the first `size` grid points. Returns the number of steps. */
export function listSteps(size: i32): i32 {
  let last = -1;
  for (Cursor.openBefore(floor); Cursor.next <= markAt(size - 1).limit; ) {
    const count = Cursor.list(grid[size - 1], points, cdfs);
    const from = count < LEAST_SEARCHED ? 0 : cells[cellOf(points[0])];
    const isDense = count >= LEAST_SEARCHED && cells[cellOf(points[count - 1]) + 1] - from < count;
    last = isDense ? searchPoints(count, from, last) : placePoints(count, last);
    const place = Steps.places[last];
    if (Cursor.next > markAt(place).limit) continue;
    // Where the support is much denser than the grid, this skips most of it.
    Cursor.advanceTo(grid[place]);
    Steps.values[last] = Cursor.cdf;
  }
  return last + 1;
}

/** Adds the steps of listed points that outnumber their grid points, by a search for each of those. Returns the last. */
function searchPoints(count: i32, from: i32, last: i32): i32 {
  const places = Steps.places;
  const values = Steps.values;
  const lowest = points[0];
  const highest = load<u64>(points.address(count - 1));
  let place = from;
  while (markAt(place).limit < lowest) place++;
  last -= i32(last >= 0 && places[last] === place);
  // Both ends of the list have this many points, so that every search takes the same turns.
  const half = usize(8) << (31 - clz(count - 1));
  const upper = points.address(count) - half;
  for (let mark = changetype<usize>(markAt(place)), previous: usize = 0; ; mark += offsetof<Mark>()) {
    const limit = load<u64>(mark);
    let at = select<usize>(upper, points.address(0), load<u64>(upper) <= limit);
    if (half > 512) at = inline.always(probe(at, 512, limit));
    if (half > 256) at = inline.always(probe(at, 256, limit));
    if (half > 128) at = inline.always(probe(at, 128, limit));
    at = inline.always(probe(probe(probe(probe(at, 64, limit), 32, limit), 16, limit), 8, limit));
    places[last + 1] = place++;
    values[last + 1] = load<f64>(at + (cdfs.address(0) - points.address(0)));
    last += i32(at !== previous);
    previous = at;
    if (limit >= highest) break;
  }
  return last;
}

function probe(at: usize, bytes: usize, limit: u64): usize {
  return select<usize>(at + bytes, at, load<u64>(at + bytes) <= limit);
}

/** Adds the steps of listed points, and returns the last. Several loops, so that the cache misses of each overlap. */
function placePoints(count: i32, last: i32): i32 {
  const starts = cells;
  const first = marks;
  const places = Steps.places;
  const values = Steps.values;
  for (let i = 0; i < count; i++) addresses[i] = u32(starts.address(inline.always(cellOf(points[i]))));
  for (let i = 0; i < count; i++) addresses[i] = u32(first) + (load<u32>(addresses[i]) << 4);
  for (let i = 0; i < count; i++) {
    load<u8>(addresses[i]);
    load<u8>(addresses[i], (NEAR_MARKS - 1) * offsetof<Mark>());
  }
  for (let i = 0, previous = last < 0 ? -1 : places[last]; i < count; i++) {
    const bits = reinterpret<u64>(points[i]);
    // The limits of three marks, as integers, which compare without a branch.
    const near = changetype<Span<u64>>(addresses[i]);
    let place = i32((near.address(0) - first) >> 4) + i32(near[0] < bits) + i32(near[2] < bits);
    if (near[4] < bits) place = searchCell(place, points[i]);
    last += i32(place !== previous);
    previous = place;
    places[last] = place;
    values[last] = cdfs[i];
  }
  return last;
}

function searchCell(from: i32, point: f64): i32 {
  let low = from;
  for (let high = cells[cellOf(point) + 1]; low < high; ) {
    const middle = (low + high) >> 1;
    const isBelow = markAt(middle).limit < point;
    low = select<i32>(middle + 1, low, isBelow);
    high = select<i32>(high, middle, isBelow);
  }
  return low;
}
