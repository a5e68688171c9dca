// What was found in a row, as one of the bits of `CHANGES` in src/views/run/types.ts.
import { Span } from "../memory/span";

const NONE: u8 = 1;
const UP: u8 = 2;
const DOWN: u8 = 4;
const UNDIRECTED: u8 = 8;

/** Also adds to `counts` the discoveries that went up, went down, and all. Without `effects`, none has a direction. */
export function markChanges(
  rejected: Span<u8>,
  effects: Span<f64>,
  length: i32,
  changes: Span<u8>,
  counts: Span<f64>,
): void {
  const hasEffects = changetype<usize>(effects) !== 0;
  let up = 0;
  let down = 0;
  let all = 0;
  for (let i = 0; i < length; i++) {
    const effect = hasEffects ? effects[i] : 0.0;
    const direction = select<u8>(UP, select<u8>(DOWN, UNDIRECTED, effect < 0.0), effect > 0.0);
    const change = select<u8>(direction, NONE, rejected[i] !== 0);
    changes[i] = change;
    up += i32(change === UP);
    down += i32(change === DOWN);
    all += i32(change !== NONE);
  }
  counts[0] += f64(up);
  counts[1] += f64(down);
  counts[2] += f64(all);
}

/** Lists, in order, the rows that have a wanted change and, if there are `matches`, that mark. Returns how many. */
export function filterRows(
  order: Span<u32>,
  length: i32,
  changes: Span<u8>,
  wanted: u8,
  matches: Span<u8>,
  mark: u8,
  listed: Span<u32>,
): i32 {
  const isSearched = changetype<usize>(matches) !== 0;
  let count = 0;
  for (let i = 0; i < length; i++) {
    const row = order[i];
    listed[count] = row;
    count += i32((changes[row] & wanted) !== 0) & (isSearched ? i32(matches[row] === mark) : 1);
  }
  return count;
}
