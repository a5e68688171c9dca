// How alike two samples are, for the checks of a study.
import { Span } from "../memory/span";

/** Damps the noise of genes with few reads. */
const PRIOR_COUNT: f64 = 8.0;

/** Turns failures into trials, and gives each site's level, which is NaN without reads. */
export function sampleLevels(x: Span<f64>, n: Span<f64>, rows: i32, levels: Span<f64>): void {
  for (let row = 0; row < rows; row++) {
    n[row] += x[row];
    levels[row] = x[row] / n[row];
  }
}

export function sampleLogCounts(counts: Span<f64>, scale: f64, rows: i32, logs: Span<f64>): void {
  for (let row = 0; row < rows; row++) logs[row] = Math.log2(counts[row] * scale + PRIOR_COUNT);
}

/**
 * Each sample has three columns of `rows`: x, n and a value. `sums` gets the rows where both have a value, there the sums
 * of each one's values and of the squared differences, the rows where either has reads, and those with equal counts.
 */
export function compareSamples(first: Span<f64>, second: Span<f64>, rows: i32, sums: Span<f64>): void {
  let shared = 0;
  let values = 0.0;
  let otherValues = 0.0;
  let squares = 0.0;
  let read = 0;
  let equal = 0;
  for (let row = 0; row < rows; row++) {
    const n = first[rows + row];
    const otherN = second[rows + row];
    const value = first[2 * rows + row];
    const gap = value - second[2 * rows + row];
    const isShared = !isNaN(gap);
    shared += i32(isShared);
    values += select(value, 0.0, isShared);
    otherValues += select(second[2 * rows + row], 0.0, isShared);
    squares += select(gap * gap, 0.0, isShared);
    read += i32(n + otherN > 0.0);
    equal += i32(n > 0.0) & i32(n === otherN) & i32(first[row] === second[row]);
  }
  sums[0] = shared;
  sums[1] = values;
  sums[2] = otherValues;
  sums[3] = squares;
  sums[4] = read;
  sums[5] = equal;
}
