// Texts as Parquet stores them: each entry is a length of four bytes, and then the text. So the byte before a text is
// never a quote, and it can be read as a scanned cell is. A null is "NA" with `NULL_MARK` in that byte.
import { Span } from "../memory/span";
import { QUOTE } from "./ascii";
import { copyText } from "./write-cell";

export const NULL_MARK: u8 = 0x80;
const NULL_LENGTH: u32 = 0x80000002;
const NA: u16 = 0x414e;

export function lengthOfEntry(entry: usize): i32 {
  return load<i32>(entry) & i32.MAX_VALUE;
}

/** Finds the cells of up to `most` whole entries in [start, end), and returns their number. */
export function boundEntries(text: Span<u8>, start: i32, end: i32, most: i32, cells: Span<i32>): i32 {
  let count = 0;
  for (let at = start + 4; at <= end && count < most; count++) {
    const length = lengthOfEntry(text.address(at - 4));
    if (length > end - at) break;
    cells[2 * count] = at;
    cells[2 * count + 1] = at + length;
    at += length + 4;
  }
  return count;
}

/** The most bytes that `gatherEntries` writes. */
export function entryBytes(cells: Span<i32>, width: i32, rows: Span<f64>, count: i32): f64 {
  let bytes = 6 * i64(count);
  for (let i = 0; i < count; i++) {
    if (isNaN(rows[i])) continue;
    const cell = cells.from(2 * width * i32(rows[i]));
    bytes += cell[1] - cell[0];
  }
  return f64(bytes);
}

/** Writes the cells of these rows as entries, with a null for NaN. Returns the bytes. */
export function gatherEntries(
  text: Span<u8>,
  cells: Span<i32>,
  width: i32,
  rows: Span<f64>,
  count: i32,
  out: Span<u8>,
): i32 {
  let at = out.address(0);
  for (let i = 0; i < count; i++) {
    const cell = cells.from(isNaN(rows[i]) ? 0 : 2 * width * i32(rows[i]));
    const before = isNaN(rows[i]) ? NULL_MARK : text[cell[0] - 1];
    const entry = at;
    at += 4;
    if (before === NULL_MARK) {
      store<u32>(entry, NULL_LENGTH);
      store<u16>(at, NA);
      at += 2;
      continue;
    }
    if (before !== QUOTE) at = inline.always(copyText(at, text.address(cell[0]), cell[1] - cell[0]));
    else for (let j = cell[0]; j < cell[1]; j += 1 + i32(text[j] === QUOTE)) store<u8>(at++, text[j]);
    store<u32>(entry, u32(at - entry - 4));
  }
  return i32(at - out.address(0));
}
