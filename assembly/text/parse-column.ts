import { Span } from "../memory/span";
import { NA, POINT } from "./ascii";
import { parseDecimal, parseDigits } from "./parse-number";
import { preparePowers } from "./powers-of-ten";

function isPlainMissing(text: Span<u8>, start: i32, length: i32): bool {
  return (
    length === 0 || (length === 1 && text[start] === POINT) || (length === 2 && load<u16>(text.address(start)) === NA)
  );
}

/**
 * Reads the cells of one column that are plain numbers in [least, greatest], or plainly missing. The rows of all others
 * go to `left`, for the host to read or refuse. Returns how many those are.
 */
export function parseColumn(
  text: Span<u8>,
  cells: Span<i32>,
  width: i32,
  column: i32,
  rows: i32,
  allowedMarks: i32,
  trustedMarks: i32,
  isWhole: bool,
  least: f64,
  greatest: f64,
  values: Span<f64>,
  left: Span<i32>,
): i32 {
  preparePowers();
  let leftCount = 0;
  for (let row = 0, cell = 2 * column; row < rows; row++, cell += 2 * width) {
    const start = cells[cell];
    const length = cells[cell + 1] - start;
    const short = u32(length - 1) < 8 ? inline.always(parseDigits(text.address(start), length)) : -1;
    let value = f64(short);
    if (short < 0) {
      if (isPlainMissing(text, start, length)) {
        values[row] = NaN;
        continue;
      }
      value = parseDecimal(text, start, start + length, allowedMarks, trustedMarks);
      if (isWhole && floor(value) !== value) value = NaN;
    }
    values[row] = value;
    if (!(value >= least && value <= greatest)) left[leftCount++] = row;
  }
  return leftCount;
}
