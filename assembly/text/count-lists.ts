import { Span } from "../memory/span";
import { COMMA, isDigit, ZERO } from "./ascii";

const SLASH: u8 = 47;
const MOST_DIGITS = 15;

/**
 * Reads cells such as `2/1/3` or `2,1,3` into `parts` columns of `rows` values, or with one part, the sum of a cell such as `4,1`.
 * Lists in `left` the rows that hold anything else, and returns how many.
 */
export function parseCountLists(
  text: Span<u8>,
  cells: Span<i32>,
  width: i32,
  column: i32,
  rows: i32,
  parts: i32,
  values: Span<f64>,
  left: Span<i32>,
): i32 {
  let leftCount = 0;
  for (let row = 0; row < rows; row++) {
    const cell = cells.from(2 * (row * width + column));
    const end = cell[1];
    let items = 0;
    let sum: u64 = 0;
    let at = cell[0];
    for (; at <= end && (parts === 1 || items < parts); at++) {
      const start = at;
      let count: u64 = 0;
      for (; at < end && isDigit(text[at]); at++) count = 10 * count + u64(text[at] - ZERO);
      if (at === start || at - start > MOST_DIGITS) break;
      if (at < end && text[at] !== COMMA && (parts === 1 || text[at] !== SLASH)) break;
      sum = parts === 1 ? sum + count : count;
      values[(parts === 1 ? 0 : items * rows) + row] = f64(sum);
      items++;
    }
    if (at <= end || items < parts) left[leftCount++] = row;
  }
  return leftCount;
}
