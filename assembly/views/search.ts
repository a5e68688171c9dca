// Which lines a search finds. The letters A to Z match in either case.
import { Span } from "../memory/span";
import { QUOTE } from "../text/ascii";
import { cellEnd, cellNumber, cellStart, lowerCase } from "./lines";

function isAt(text: Span<u8>, at: i32, word: Span<u8>, length: i32): bool {
  for (let i = 0; i < length; i++) if (lowerCase(text[at + i]) !== lowerCase(word[i])) return false;
  return true;
}

/**
 * Raises the mark of a line to 1 if the word is in a cell of a searched column, and to 2 if it is the whole cell.
 * `isSearched` covers the first `width` columns.
 */
export function matchWord(
  text: Span<u8>,
  starts: Span<i32>,
  rows: i32,
  isSearched: Span<u8>,
  width: i32,
  word: Span<u8>,
  length: i32,
  isWhole: bool,
  matches: Span<u8>,
): void {
  for (let row = 0; row < rows; row++) {
    let mark = matches[row];
    for (let column = 0, start = starts[row]; column < width && mark < 2; column++) {
      const end = inline.always(cellEnd(text, start));
      const isAsLong = end - start === length + 2 * i32(text[start] === QUOTE);
      if (isSearched[column] && (isAsLong || !isWhole)) {
        let at = start;
        while (at + length <= end && !inline.always(isAt(text, at, word, length))) at++;
        if (at + length <= end) mark = isAsLong ? 2 : 1;
      }
      start = end + 1;
    }
    matches[row] = mark;
  }
}

/** Marks the lines on the named chromosome that reach into [from, to]. `columns` are chromosome, start and end. */
export function matchRange(
  text: Span<u8>,
  starts: Span<i32>,
  rows: i32,
  columns: Span<i32>,
  name: Span<u8>,
  length: i32,
  from: f64,
  to: f64,
  matches: Span<u8>,
): void {
  for (let row = 0; row < rows; row++) {
    const line = starts[row];
    const start = cellStart(text, line, columns[0]);
    const isNamed = cellEnd(text, start) - start === length && isAt(text, start, name, length);
    if (isNamed && cellNumber(text, line, columns[1]) <= to && cellNumber(text, line, columns[2]) >= from)
      matches[row] = 2;
  }
}
