import { Span } from "../memory/span";

const STRAND_COLUMN: i32 = 2;

/**
 * Moves the joined sites of one strand to the top of their columns, and returns their number. `counts` starts with the
 * number of such sites in earlier batches, and gets the number up to each row after it.
 */
export function keepStrand(columns: Span<f64>, width: i32, rows: i32, strand: f64, counts: Span<f64>): i32 {
  const strands = columns.from(STRAND_COLUMN * rows);
  for (let row = 0; row < rows; row++) counts[row + 1] = counts[row] + f64(strands[row] === strand);
  for (let column = 0; column < width; column++) {
    const own = columns.from(column * rows);
    for (let row = 0; row < rows; row++) own[i32(counts[row] - counts[0])] = own[row];
  }
  return i32(counts[rows] - counts[0]);
}
