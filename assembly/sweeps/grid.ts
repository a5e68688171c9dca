// A sweep evaluates sums over all laws at every point of an ascending grid, by passing once along each support.
import { tiedAbove } from "../math/ties";
import { Span, span } from "../memory/span";
import { Cursor } from "../nulls/cursor";
import { MOST_TABULATED, Weights } from "../nulls/weights";
import { firstAbove } from "../sort/search";

/** The index covers 2^−OCTAVES to 1. Smaller points are found by bisection alone. */
const OCTAVES: i32 = 32;

let grid = changetype<Span<f64>>(0);
let size = 0;
let floor: f64 = 0.0;
/** For each run of leading bits, the first grid point that reaches it. */
let index = changetype<Span<i32>>(0);
let shift: u64 = 0;
let firstRun = 0;

export class Sweep {
  /** The grid point at which F last changed, and its value there. */
  static at: i32 = 0;
  static cdf: f64 = 0.0;
}

/** A small law's remaining points are listed and placed on the grid together, so that their cache misses overlap. */
const points = changetype<Span<f64>>(memory.data(MOST_TABULATED * 8, 16));
const cdfs = changetype<Span<f64>>(memory.data(MOST_TABULATED * 8, 16));
const places = changetype<Span<i32>>(memory.data(MOST_TABULATED * 4, 16));
const lengths = changetype<Span<i32>>(memory.data(MOST_TABULATED * 4, 16));
let listed = 0;
let taken = 0;

function runOf(value: f64): i32 {
  return max(0, i32(reinterpret<u64>(value) >> shift) - firstRun);
}

/** The grid must have a point, and none above 1. */
export function useGrid(values: Span<f64>, length: i32): void {
  grid = values;
  size = length;
  floor = grid[min(length - 1, firstAbove(grid, 0, length, 0.0))];
  const fractionBits = max(0, min(13, 26 - clz(length)));
  shift = 52 - fractionBits;
  firstRun = (1023 - OCTAVES) << fractionBits;
  const runs = (OCTAVES << fractionBits) + 2;
  index = span<i32>(runs);
  for (let run = 0, point = 0; run < runs; run++) {
    while (point < length && runOf(tiedAbove(grid[point])) < run) point++;
    index[run] = point;
  }
}

/** Starts on the law in hand. */
export function startSweep(): void {
  Cursor.open(floor);
  listed = 0;
  taken = 0;
}

/** Moves to the next grid point at which F changes. False if there is none. */
export function stepSweep(): bool {
  if (taken === listed) {
    if (Cursor.next > tiedAbove(grid[size - 1])) return false;
    listPoints(Weights.areTabulated ? MOST_TABULATED : 1);
  }
  Sweep.at = places[taken];
  while (++taken < listed && places[taken] === Sweep.at);
  if (Weights.areTabulated) {
    Sweep.cdf = cdfs[taken - 1];
  } else {
    Cursor.advanceTo(grid[Sweep.at]);
    Sweep.cdf = Cursor.cdf;
  }
  return true;
}

function listPoints(most: i32): void {
  const last = tiedAbove(grid[size - 1]);
  taken = 0;
  for (listed = 0; listed < most && Cursor.next <= last; listed++) {
    points[listed] = Cursor.next;
    cdfs[listed] = Cursor.nextCdf;
    if (Weights.areTabulated) Cursor.step();
  }
  placePoints(grid, index, listed);
}

/** Bisects for all points in step. */
function placePoints(values: Span<f64>, runStarts: Span<i32>, count: i32): void {
  let longest = 0;
  for (let i = 0; i < count; i++) {
    const run = inline.always(runOf(points[i]));
    places[i] = runStarts[run];
    lengths[i] = runStarts[run + 1] - runStarts[run];
    longest |= lengths[i];
  }
  for (; longest > 0; longest >>= 1) {
    for (let i = 0; i < count; i++) {
      const half = lengths[i] >> 1;
      const isBelow = tiedAbove(values[places[i] + half]) < points[i];
      places[i] += (half + 1) & -i32(isBelow);
      lengths[i] = select<i32>(lengths[i] - half - 1, half, isBelow);
    }
  }
}

/**
 * A law's term in a sum: F / (1 − F), or F / (1 − reference) if there are reference values, or F itself.
 */
export function termOf(cdf: f64, isOdds: bool, references: Span<f64>, law: i32): f64 {
  if (isOdds) return cdf / (1.0 - cdf);
  return changetype<usize>(references) === 0 ? cdf : cdf / (1.0 - references[law]);
}
