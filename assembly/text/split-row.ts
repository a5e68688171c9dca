// A cell is a pair of offsets into the text. It leaves out padding and enclosing quotes, and keeps doubled quotes:
// the byte before a cell is a quote exactly when the cell was quoted. A zero byte follows the text.
import { Span } from "../memory/span";
import { isDigit, isLineEnd, LINE_FEED, LOWER_E, PLUS, POINT, QUOTE, RETURN, SPACE, TAB } from "./ascii";

/** The text ends before the row does. */
export const UNFINISHED: i32 = -1;

/** Of the last `splitRow`: its cells, the same without empty ones at the end, and the lines that it spans. */
export let cellCount: i32 = 0;
export let filledCount: i32 = 0;
export let lineCount: i32 = 0;

/** The quote that closes the one at `open`, or `end`. */
function closingQuote(text: Span<u8>, open: i32, end: i32): i32 {
  for (let at = open + 1; at < end; at++) {
    if (text[at] !== QUOTE) continue;
    if (text[at + 1] !== QUOTE) return at;
    at++;
  }
  return end;
}

function countBreaks(text: Span<u8>, start: i32, end: i32): i32 {
  let breaks = 0;
  for (let at = start; at < end; at++) {
    breaks += i32(text[at] === LINE_FEED || (text[at] === RETURN && text[at + 1] !== LINE_FEED));
  }
  return breaks;
}

function isPadding(byte: u8, delimiter: u8): bool {
  return byte === SPACE || (byte === TAB && delimiter !== TAB);
}

function endsCell(byte: u8, delimiter: u8): bool {
  return byte === delimiter || isLineEnd(byte) || (delimiter === SPACE && byte === TAB);
}

/** Passes sixteen bytes at a time, up to a delimiter or a control character. A GTF's last cell has hundreds. */
function passPlainText(text: Span<u8>, start: i32, end: i32, delimiter: u8): i32 {
  let at = start;
  for (; at + 16 <= end; at += 16) {
    const bytes = v128.load(text.address(at));
    const stops = i8x16.bitmask(
      v128.or(i8x16.eq(bytes, i8x16.splat(delimiter)), i8x16.le_u(bytes, i8x16.splat(RETURN))),
    );
    if (stops !== 0) return at + ctz(stops);
  }
  return at;
}

/** Whether a byte can be part of a number such as `-1.5e-3`. */
function isInNumber(byte: u8): bool {
  return isDigit(byte) || (byte >= PLUS && byte <= POINT) || (byte | 32) === LOWER_E;
}

/**
 * Whether two quotes on different lines are stray ones, as in `"putative kinase` and `3 prime"`: each line has the
 * cells of a whole row by itself, and a cell between the quotes is a number. So they would swallow rows.
 */
function swallowsRows(text: Span<u8>, open: i32, close: i32, lineEnd: i32, delimiter: u8): bool {
  let cellsAfter = 0;
  let isInQuotes = false;
  for (let at = close + 1; at < lineEnd; at++) {
    isInQuotes = isInQuotes !== (text[at] === QUOTE);
    cellsAfter += i32(text[at] === delimiter && !isInQuotes);
  }
  if (isInQuotes) return false;
  let inFirstLine = -1;
  let inLine = 0;
  let digitsOfNumbers = 0;
  let digits = 0;
  let isNumber = false;
  for (let at = open + 1; at < close; at++) {
    const byte = text[at];
    if (!endsCell(byte, delimiter)) {
      isNumber = isNumber && isInNumber(byte);
      digits += i32(isDigit(byte));
      continue;
    }
    if (isLineEnd(byte) && inFirstLine < 0) inFirstLine = inLine;
    inLine = isLineEnd(byte) ? 0 : inLine + 1;
    if (isNumber) digitsOfNumbers += digits;
    isNumber = true;
    digits = 0;
  }
  // A quote that stands alone may be a ditto mark, but looks so like a proper one that one digit is too little.
  const leastDigits = 1 + i32(endsCell(text[close - 1], delimiter));
  return digitsOfNumbers >= leastDigits && inFirstLine >= cellsAfter && inLine >= cellCount;
}

/**
 * Splits the row at `start`, stores up to `room` cells, and returns where the next row starts. A space as the
 * delimiter means any run of spaces and tabs. Quotes that do not enclose a whole cell, or that swallow rows, are ordinary text.
 */
export function splitRow(text: Span<u8>, start: i32, end: i32, delimiter: u8, cells: Span<i32>, room: i32): i32 {
  cellCount = 0;
  filledCount = 0;
  lineCount = 1;
  for (let at = start; at < end; at++) {
    while (isPadding(text[at], delimiter)) at++;
    let first = at;
    let last = -1;
    if (text[at] === QUOTE) {
      const close = closingQuote(text, at, end);
      if (close === end) return UNFINISHED;
      let after = close + 1;
      if (delimiter !== SPACE) while (isPadding(text[after], delimiter)) after++;
      if (after === end) return UNFINISHED;
      let isQuoted = endsCell(text[after], delimiter);
      const breaks = isQuoted ? countBreaks(text, at, close) : 0;
      if (breaks > 0) {
        let lineEnd = after;
        while (lineEnd < end && !isLineEnd(text[lineEnd])) lineEnd++;
        if (lineEnd === end) return UNFINISHED;
        isQuoted = !swallowsRows(text, at, close, lineEnd, delimiter);
      }
      if (isQuoted) {
        lineCount += breaks;
        first = at + 1;
        last = close;
        at = after;
      }
    }
    if (last < 0) {
      if (ASC_FEATURE_SIMD) at = inline.always(passPlainText(text, at, end, delimiter));
      while (at < end && !inline.always(endsCell(text[at], delimiter))) at++;
      if (at === end) return UNFINISHED;
      for (last = at; last > first && isPadding(text[last - 1], delimiter); ) last--;
    }
    if (cellCount < room) {
      cells[2 * cellCount] = first;
      cells[2 * cellCount + 1] = last;
    }
    if (delimiter !== SPACE || at > first) cellCount++;
    if (last > first) filledCount = cellCount;
    if (text[at] === LINE_FEED) return at + 1;
    if (text[at] === RETURN) return at + 1 === end ? UNFINISHED : at + 1 + i32(text[at + 1] === LINE_FEED);
  }
  return UNFINISHED;
}
