// Rows as the table writer leaves them: lines of tab-separated cells, in quotes where they must be.
import { Span } from "../memory/span";
import { LINE_FEED, MINUS, QUOTE, TAB } from "../text/ascii";
import { parseDecimal } from "../text/parse-number";
import { preparePowers } from "../text/powers-of-ten";

const EITHER_MARK: i32 = 3;

/** The tab or line feed that ends the cell at `start`. */
export function cellEnd(text: Span<u8>, start: i32): i32 {
  let at = start;
  // A doubled quote closes the cell and opens it again.
  while (text[at] === QUOTE) {
    for (at++; text[at] !== QUOTE; ) at++;
    at++;
  }
  while (text[at] !== TAB && text[at] !== LINE_FEED) at++;
  return at;
}

export function cellStart(text: Span<u8>, lineStart: i32, column: i32): i32 {
  let at = lineStart;
  for (let j = 0; j < column; j++) at = inline.always(cellEnd(text, at)) + 1;
  return at;
}

/** Fills `starts` with the start of each line, and the end of the last. */
export function findLines(text: Span<u8>, rows: i32, starts: Span<i32>): void {
  let at = 0;
  for (let row = 0; row < rows; row++) {
    starts[row] = at;
    do at = inline.always(cellEnd(text, at)) + 1;
    while (text[at - 1] === TAB);
  }
  starts[rows] = at;
}

/** Moves the lines that are marked to the front, and returns their bytes. */
export function keepLines(text: Span<u8>, starts: Span<i32>, rows: i32, marks: Span<u8>): i32 {
  let bytes = 0;
  for (let row = 0; row < rows; row++) {
    if (!marks[row]) continue;
    const length = starts[row + 1] - starts[row];
    memory.copy(text.address(bytes), text.address(starts[row]), length);
    bytes += length;
  }
  return bytes;
}

/** NaN for a cell that is no plain number. */
export function cellNumber(text: Span<u8>, lineStart: i32, column: i32): f64 {
  const start = cellStart(text, lineStart, column);
  const end = cellEnd(text, start);
  const isNegative = text[start] === MINUS;
  // "Inf", as the writer prints it.
  if ((load<u32>(text.address(start + i32(isNegative))) & 0xffffff) === 0x666e49)
    return isNegative ? -Infinity : Infinity;
  preparePowers();
  return parseDecimal(text, start, end, EITHER_MARK, EITHER_MARK);
}

export function columnNumbers(text: Span<u8>, starts: Span<i32>, rows: i32, column: i32, values: Span<f64>): void {
  for (let row = 0; row < rows; row++) values[row] = cellNumber(text, starts[row], column);
}

export function lowerCase(byte: u8): u8 {
  return u32(byte) - 65 < 26 ? byte | 32 : byte;
}
