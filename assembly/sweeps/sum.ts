import { Span } from "../memory/span";
import { loadLaw } from "../nulls/weights";
import { Sweep, startSweep, stepSweep, termOf, useGrid } from "./grid";

/** At each grid point, the sum of the terms of all rows. Only increases are added, so nothing cancels. */
export function sumTerms(
  laws: Span<f64>,
  lawRows: Span<f64>,
  lawCount: i32,
  isOdds: bool,
  references: Span<f64>,
  grid: Span<f64>,
  size: i32,
  sums: Span<f64>,
): void {
  useGrid(grid, size);
  sums.clear(size);
  for (let law = 0; law < lawCount; law++) {
    loadLaw(laws, law);
    startSweep();
    for (let previous = 0.0; previous < Infinity && stepSweep(); ) {
      const term = termOf(Sweep.cdf, isOdds, references, law);
      sums[Sweep.at] += lawRows[law] * (term - previous);
      previous = term;
    }
  }
  for (let at = 1; at < size; at++) sums[at] += sums[at - 1];
}
