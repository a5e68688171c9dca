import { tiedAbove } from "../../math/ties";
import { Span, span } from "../../memory/span";
import { loadLaw } from "../../p-values/weights";
import { firstAbove } from "../../sort/search";
import { listSteps, markAt, Steps, useGrid } from "./grid";
import { listTerms } from "./terms";

function accumulate(sums: Span<f64>, size: i32): void {
  for (let at = 0, sum = 0.0; at < size; at++) {
    sum += markAt(at).change;
    sums[at] = max(0.0, sum);
  }
}

/** At each grid point, the sum of the terms of all rows. Only increases are added, so nothing cancels. */
export function sumTerms(
  laws: Span<f64>,
  lawRows: Span<f64>,
  lawCount: i32,
  term: i32,
  references: Span<f64>,
  grid: Span<f64>,
  size: i32,
  sums: Span<f64>,
): void {
  useGrid(grid, size);
  const places = Steps.places;
  const values = Steps.values;
  for (let law = 0; law < lawCount; law++) {
    loadLaw(laws, law, lawCount);
    const count = listTerms(law, term, references, size);
    const rows = lawRows[law];
    for (let i = 0, previous = 0.0; i < count; previous = values[i++])
      markAt(places[i]).change += rows * (values[i] - previous);
  }
  accumulate(sums, size);
}

/**
 * At each grid point t, Σ F(t) over the rows whose p-value is at least t or tied with it. The error is a few roundings
 * of the largest sum up to t.
 */
export function remainingSums(
  laws: Span<f64>,
  lawStart: Span<u32>,
  lawCount: i32,
  p: Span<f64>,
  counts: Span<f64>,
  grid: Span<f64>,
  size: i32,
  sums: Span<f64>,
): void {
  useGrid(grid, size);
  /** The rows of the law in hand that see just so many of its steps. */
  const rowsSeeing = span<f64>(size + 1);
  for (let law = 0; law < lawCount; law++) {
    loadLaw(laws, law, lawCount);
    const count = listSteps(size);
    rowsSeeing.clear(count + 1);
    for (let i = i32(lawStart[law]); i < i32(lawStart[law + 1]); i++) {
      const end = p[i] >= grid[size - 1] ? size : firstAbove(grid, 0, size, tiedAbove(p[i]));
      const seen = stepsBefore(end, count);
      rowsSeeing[seen] += counts[i];
      if (seen > 0 && end < size) markAt(end).change -= counts[i] * Steps.values[seen - 1];
    }
    for (let i = count - 1, rows = 0.0; i >= 0; i--) {
      rows += rowsSeeing[i + 1];
      markAt(Steps.places[i]).change += rows * (Steps.values[i] - (i > 0 ? Steps.values[i - 1] : 0.0));
    }
  }
  accumulate(sums, size);
}

function stepsBefore(place: i32, count: i32): i32 {
  let low = 0;
  for (let high = count; low < high; ) {
    const middle = (low + high) >> 1;
    if (Steps.places[middle] < place) low = middle + 1;
    else high = middle;
  }
  return low;
}
