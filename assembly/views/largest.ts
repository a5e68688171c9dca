// The rows with the largest scores of a stream. Candidates gather in a buffer, which is cut down whenever it is full.
import { Span, span } from "../memory/span";
import { orderByValue } from "./order";

/** Appends the values above `bound` to `count` candidates, and returns their new number. */
export function appendAbove(
  values: Span<f64>,
  length: i32,
  firstRow: f64,
  bound: f64,
  scores: Span<f64>,
  rows: Span<f64>,
  count: i32,
): i32 {
  for (let i = 0; i < length; i++) {
    if (!(values[i] > bound)) continue;
    scores[count] = values[i];
    rows[count++] = firstRow + f64(i);
  }
  return count;
}

function arrange(values: Span<f64>, order: Span<u32>, length: i32): void {
  const arranged = span<f64>(length);
  for (let i = 0; i < length; i++) arranged[i] = values[order[i]];
  values.copy(arranged, length);
}

/** Puts the largest score first, and ties in their present order. */
export function sortCandidates(scores: Span<f64>, rows: Span<f64>, count: i32): void {
  const order = span<u32>(count);
  orderByValue(scores, count, true, order);
  arrange(scores, order, count);
  arrange(rows, order, count);
}

/** Scores that keep the order of the heights, but put every discovery above every other row. */
export function discoveriesFirst(heights: Span<f64>, rejected: Span<u8>, length: i32, scores: Span<f64>): void {
  for (let i = 0; i < length; i++) scores[i] = rejected[i] ? heights[i] : -0.5 / (1.0 + heights[i]);
}

/** Also marks the rows whose score is above `bound`. Then each mark is 0 or 1, and the marked rows are listed. Returns how many. */
export function markAbove(scores: Span<f64>, length: i32, bound: f64, marks: Span<u8>, rows: Span<u32>): i32 {
  let count = 0;
  for (let i = 0; i < length; i++) {
    const mark = i32(scores[i] > bound) | i32(marks[i] !== 0);
    marks[i] = u8(mark);
    rows[count] = i;
    count += mark;
  }
  return count;
}
