// Some formats have several fields in a cell. A cell's bounds are narrowed to one, which is then read as any cell is.
import { Span } from "../memory/span";

/** Row i takes the field `fields[codes[i]]`, or without codes `fields[0]`. One that it lacks is empty. */
export function narrowCells(
  text: Span<u8>,
  cells: Span<i32>,
  width: i32,
  rows: i32,
  separator: u8,
  fields: Span<i32>,
  codes: Span<u32>,
  saved: Span<u64>,
): void {
  for (let row = 0; row < rows; row++) {
    const cell = cells.from(2 * row * width);
    saved[row] = load<u64>(cell.address(0));
    const end = cell[1];
    let at = cell[0];
    for (let left = fields[changetype<usize>(codes) === 0 ? 0 : codes[row]]; left !== 0 && at < end; at++)
      left -= i32(text[at] === separator);
    cell[0] = at;
    while (at < end && text[at] !== separator) at++;
    cell[1] = at;
  }
}

export function restoreCells(cells: Span<i32>, width: i32, rows: i32, saved: Span<u64>): void {
  for (let row = 0; row < rows; row++) store<u64>(cells.address(2 * row * width), saved[row]);
}
