// A sweep evaluates sums over all laws at every point of an ascending grid, by passing once along each support.
import { tiedAbove } from "../math/ties";
import { Span, span } from "../memory/span";
import { Cursor } from "../nulls/cursor";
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
  /** The grid point at which F last changed. `Cursor.cdf` is its value there. */
  static at: i32 = 0;
}

function runOf(value: f64): i32 {
  return max(0, i32(reinterpret<u64>(value) >> shift) - firstRun);
}

/** The grid must have a point, and none above 1. */
export function useGrid(points: Span<f64>, length: i32): void {
  grid = points;
  size = length;
  floor = points[min(length - 1, firstAbove(points, 0, length, 0.0))];
  const fractionBits = max(0, min(13, 26 - clz(length)));
  shift = 52 - fractionBits;
  firstRun = (1023 - OCTAVES) << fractionBits;
  const runs = (OCTAVES << fractionBits) + 2;
  index = span<i32>(runs);
  for (let run = 0, point = 0; run < runs; run++) {
    while (point < length && runOf(tiedAbove(points[point])) < run) point++;
    index[run] = point;
  }
}

/** Starts on the law in hand. */
export function startSweep(): void {
  Cursor.open(floor);
}

/** Moves to the next grid point at which F changes. False if there is none. */
export function stepSweep(): bool {
  const next = Cursor.next;
  if (next > tiedAbove(grid[size - 1])) return false;
  const run = runOf(next);
  let at = index[run];
  for (let length = index[run + 1] - at; length > 0; ) {
    const half = length >> 1;
    const isBelow = tiedAbove(grid[at + half]) < next;
    at = select<i32>(at + half + 1, at, isBelow);
    length = select<i32>(length - half - 1, half, isBelow);
  }
  Sweep.at = at;
  Cursor.advanceTo(grid[at]);
  return true;
}

/**
 * A law's term in a sum: F / (1 − F), or F / (1 − reference) if there are reference values, or F itself.
 */
export function termOf(cdf: f64, isOdds: bool, references: Span<f64>, law: i32): f64 {
  if (isOdds) return cdf / (1.0 - cdf);
  return changetype<usize>(references) === 0 ? cdf : cdf / (1.0 - references[law]);
}
