import { Span } from "../memory/span";

/** The rows of the `most` largest values above `bound`, largest first and ties in row order. Returns how many. */
export function largestRows(values: Span<f64>, length: i32, bound: f64, most: i32, rows: Span<u32>): i32 {
  let count = 0;
  for (let row = 0; row < length; row++) {
    const value = values[row];
    if (!(value > bound)) continue;
    let low = 0;
    let high = count;
    while (low < high) {
      const middle = (low + high) >> 1;
      if (values[rows[middle]] >= value) low = middle + 1;
      else high = middle;
    }
    count = min(count + 1, most);
    rows.from(low + 1).copy(rows.from(low), count - 1 - low);
    rows[low] = row;
    if (count === most) bound = values[rows[most - 1]];
  }
  return count;
}
