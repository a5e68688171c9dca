// Adds up each sample's reads over ranges of rows, one block after another.
import { Span, span } from "../memory/span";
import { Block, successesOf } from "./block";

/**
 * Adds the block, whose first row is `firstRow`, to the ranges that reach into it. `sums` has the successes and the
 * failures of each sample, in columns of `ranges` values.
 */
export function addToRanges(firstRow: f64, firsts: Span<f64>, lengths: Span<f64>, ranges: i32, sums: Span<f64>): void {
  const rows = Block.rows;
  const stride = Block.stride;
  // The sums before each row make a range cost the same however long it is, and however many overlap.
  const before = span<f64>(2 * i64(Block.samples) * (rows + 1));
  const width = 2 * Block.samples;
  for (let sample = 0; sample < Block.samples; sample++) {
    const counts = successesOf(sample);
    let successes = 0.0;
    let trials = 0.0;
    for (let row = 0, own = before.from(2 * sample); row <= rows; row++, own = own.from(width)) {
      own[0] = successes;
      own[1] = trials - successes;
      successes += counts[row];
      trials += counts[stride + row];
    }
  }
  for (let range = 0; range < ranges; range++) {
    const from = max(0.0, firsts[range] - firstRow);
    const to = min(f64(rows), firsts[range] + lengths[range] - firstRow);
    if (from >= to) continue;
    for (let column = 0; column < width; column++) {
      sums[column * ranges + range] += before[i32(to) * width + column] - before[i32(from) * width + column];
    }
  }
}
