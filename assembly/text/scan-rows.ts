import { Span } from "../memory/span";
import { HASH, QUOTE, SPACE } from "./ascii";
import { nextRow, splitPlainRows } from "./plain-rows";
import { cellCount, filledCount, lineCount, splitRow, UNFINISHED } from "./split-row";

// What a scan reports: the offset where it stopped, the lines that it passed, and the cells of an odd row (or 0).
const NEXT: i32 = 0;
const LINES: i32 = 1;
const CELLS: i32 = 2;

/**
 * Splits up to `limit` rows of `width` cells, passing over empty rows and comments, and stops before a row of another
 * width. With `isRagged`, such a row is cut or filled with empty cells.
 * `lines` gets each row's distance in lines from `start`; `isPlain`, whether its bytes are just its cells and
 * delimiters. `cells` needs room for `SPARE_CELLS` more. Returns the number of rows.
 */
export function scanRows(
  text: Span<u8>,
  start: i32,
  end: i32,
  delimiter: u8,
  width: i32,
  isRagged: bool,
  limit: i32,
  cells: Span<i32>,
  lines: Span<i32>,
  isPlain: Span<u8>,
  report: Span<i32>,
): i32 {
  text[end] = 0;
  report[CELLS] = 0;
  let at = start;
  let line = 0;
  let rows = 0;
  while (rows < limit) {
    const row = cells.from(2 * rows * width);
    if (ASC_FEATURE_SIMD && delimiter !== SPACE) {
      const plain = splitPlainRows(text, at, delimiter, width, limit - rows, row);
      memory.fill(isPlain.address(rows), 1, plain);
      for (const last = rows + plain; rows < last; ) lines[rows++] = line++;
      if (plain > 0) {
        at = nextRow;
        continue;
      }
    }
    const next = splitRow(text, at, end, delimiter, row, width);
    if (next === UNFINISHED) break;
    const fits = cellCount >= width && filledCount <= width;
    // "#NA" and a name such as "#1" start rows too.
    const isComment = text[at] === HASH && (!fits || (filledCount === 1 && text[at + 1] === SPACE));
    lines[rows] = line;
    isPlain[rows] = 0;
    // In a table of one column, "" is how a missing cell differs from an empty line.
    if ((filledCount > 0 || (width === 1 && text[at] === QUOTE)) && !isComment) {
      if (!fits && !isRagged) {
        report[CELLS] = cellCount;
        break;
      }
      for (let bound = 2 * cellCount; bound < 2 * width; bound++) row[bound] = next;
      rows++;
    }
    line += lineCount;
    at = next;
  }
  report[NEXT] = at;
  report[LINES] = line;
  return rows;
}

/** Splits one row of any width, up to `room` cells. Returns false if the text ends first. */
export function scanAnyRow(
  text: Span<u8>,
  start: i32,
  end: i32,
  delimiter: u8,
  room: i32,
  cells: Span<i32>,
  report: Span<i32>,
): bool {
  text[end] = 0;
  report[NEXT] = splitRow(text, start, end, delimiter, cells, room);
  report[LINES] = lineCount;
  report[CELLS] = cellCount;
  return report[NEXT] !== UNFINISHED;
}
