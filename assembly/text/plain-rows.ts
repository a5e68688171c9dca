// `splitRow` for many rows at once, where they have no quotes, padding or control characters. First every delimiter and
// line feed is listed, 64 bytes at a time and with no regard to rows. Then the rows are checked against that list.
import { opaque } from "../memory/opaque";
import { Span } from "../memory/span";
import { HASH, LINE_FEED, QUOTE, RETURN, SPACE } from "./ascii";

/** So much text is listed at a time, unless one row is longer. It is wasted from the first row that is not plain. */
const LEAST_WINDOW: i32 = 128;
const MOST_WINDOW: i32 = 1 << 14;

let window = LEAST_WINDOW;
/** Of the last listing: the line feeds, and whether it met a carriage return. */
let lineFeeds = 0;
let hasReturns = false;
/** Where the row after the last plain one starts. */
export let nextRow: i32 = 0;

/** A bit for each of the 64 bytes at an address that equals the value or, with `isBound`, is at most that. */
function bitsOf(at: usize, value: v128, isBound: bool): u64 {
  const a = v128.load(at);
  const b = v128.load(at, 16);
  const c = v128.load(at, 32);
  const d = v128.load(at, 48);
  const first = u32(i8x16.bitmask(isBound ? i8x16.le_u(a, value) : i8x16.eq(a, value)));
  const second = u32(i8x16.bitmask(isBound ? i8x16.le_u(b, value) : i8x16.eq(b, value)));
  const third = u32(i8x16.bitmask(isBound ? i8x16.le_u(c, value) : i8x16.eq(c, value)));
  const fourth = u32(i8x16.bitmask(isBound ? i8x16.le_u(d, value) : i8x16.eq(d, value)));
  return u64(first | (second << 16)) | (u64(third | (fourth << 16)) << 32);
}

/** Of the bytes that `marks` has, the first that no plain row may have, and those after it. */
function fromFirstOdd(block: usize, marks: u64, delimiter: u8): u64 {
  for (; marks !== 0; marks &= marks - 1) {
    const at = block + usize(ctz(marks));
    const before = load<u8>(at - 1);
    const after = load<u8>(at, 1);
    if (load<u8>(at) === RETURN && after === LINE_FEED) hasReturns = true;
    else if (load<u8>(at) !== SPACE || min(before, after) < SPACE || before === delimiter || after === delimiter) break;
  }
  return marks | (0 - marks);
}

/** For each 8 bits of marks: where their first four end a cell, and start the next. */
const BOUNDS = memory.data(256 * 32, 64);

function prepareBounds(): void {
  for (let marks = 1; marks < 256; marks++) {
    for (let rest = marks, at = BOUNDS + 32 * marks, end = at + 32; at < end; at += 8, rest &= rest - 1) {
      store<i32>(at, ctz(rest));
      store<i32>(at, ctz(rest) + 1, 4);
    }
  }
}

/** Ends a cell at each mark among 8 bytes, of which there are four at most. Returns the cell that is then open. */
function endCellsOfEight(cell: usize, offsets: v128, marks: u32): usize {
  v128.store(cell, i32x4.add(v128.load(marks << 5, BOUNDS), offsets), 4);
  v128.store(cell, i32x4.add(v128.load(marks << 5, BOUNDS + 16), offsets), 20);
  return cell + 8 * popcnt(marks);
}

/** The same among 32 bytes. */
function endCells(cell: usize, offsets: v128, eight: v128, marks: u32): usize {
  const second = i32x4.add(offsets, eight);
  const third = i32x4.add(second, eight);
  let open = inline.always(endCellsOfEight(cell, offsets, marks & 255));
  open = inline.always(endCellsOfEight(open, second, (marks >> 8) & 255));
  open = inline.always(endCellsOfEight(open, third, (marks >> 16) & 255));
  return inline.always(endCellsOfEight(open, i32x4.add(third, eight), marks >> 24));
}

/** Lists cells from `start` on, until there are `most`, or a line has ended past `goal`. Returns their number. */
function listCells(text: Span<u8>, start: i32, goal: i32, delimiter: u8, most: i32, cells: Span<i32>): i32 {
  const delimiters = i8x16.splat(delimiter);
  const feeds = opaque(0x01010101 * i32(LINE_FEED));
  const quotes = opaque(0x01010101 * i32(QUOTE));
  const eight = opaque(8);
  let cell = cells.address(0);
  let lines = 0;
  hasReturns = false;
  cells[0] = start;
  for (let block = start, last = cells.address(2 * most); cell < last; block += 64) {
    const at = text.address(block);
    let ends = inline.always(bitsOf(at, feeds, false));
    let marks = inline.always(bitsOf(at, delimiters, false)) | ends;
    let odd = inline.always(bitsOf(at, quotes, true)) & ~marks;
    if (odd !== 0) odd = inline.always(fromFirstOdd(at, odd, delimiter));
    ends &= ~odd;
    marks &= ~odd;
    lines += i32(popcnt(ends));
    // Only empty cells put marks side by side.
    if ((marks & (marks >> 1)) === 0) {
      cell = inline.always(endCells(cell, i32x4.splat(block), eight, u32(marks)));
      cell = inline.always(endCells(cell, i32x4.splat(block + 32), eight, u32(marks >> 32)));
    } else {
      for (; marks !== 0; marks &= marks - 1, cell += 8) {
        store<i32>(cell, block + i32(ctz(marks)), 4);
        store<i32>(cell, block + i32(ctz(marks)) + 1, 8);
      }
    }
    if (odd !== 0 || (block >= goal && lines > 0)) break;
  }
  lineFeeds = lines;
  return i32((cell - cells.address(0)) >> 3);
}

/** The leading rows whose last cell ends a line, and that are neither empty nor a possible comment. */
function countWholeRows(text: Span<u8>, cells: Span<i32>, width: i32, most: i32): i32 {
  let rows = 0;
  for (let last = cells.address(2 * width - 1), start = cells[0]; rows < most; rows++, last += 8 * width) {
    const end = load<i32>(last);
    if (text[end] !== LINE_FEED || text[start] === HASH) break;
    if (end - start <= width && (end - start < width || text[end - 1] === RETURN)) break;
    start = end + 1;
  }
  return rows;
}

function countLineEnds(text: Span<u8>, cells: Span<i32>, from: i32, to: i32): i32 {
  let ends = 0;
  for (let cell = from; cell < to; cell++) ends += i32(text[cells[2 * cell + 1]] === LINE_FEED);
  return ends;
}

/** Splits up to `limit` plain rows of exactly `width` cells, and returns their number. */
export function splitPlainRows(
  text: Span<u8>,
  start: i32,
  delimiter: u8,
  width: i32,
  limit: i32,
  cells: Span<i32>,
): i32 {
  if (text[start] <= QUOTE && text[start] !== delimiter) return 0;
  if (load<i32>(BOUNDS, 36) === 0) prepareBounds();
  const listed = listCells(text, start, start + window, delimiter, limit * width, cells);
  let rows = countWholeRows(text, cells, width, min(limit, listed / width));
  const linesLeft = countLineEnds(text, cells, rows * width, listed);
  // Short lines, such as empty ones, can add up to the cells of a row.
  if (rows + linesLeft !== lineFeeds) {
    rows = 0;
    while (rows < limit && countLineEnds(text, cells, rows * width, min(listed, (rows + 1) * width)) === 1) rows++;
    rows = countWholeRows(text, cells, width, min(rows, listed / width));
  }
  window = rows === lineFeeds ? min(MOST_WINDOW, 2 * window) : LEAST_WINDOW;
  nextRow = cells[2 * rows * width];
  for (let row = 1; hasReturns && row <= rows; row++) {
    const last = cells.from(2 * row * width - 1);
    last[0] -= i32(text[last[0] - 1] === RETURN);
  }
  return rows;
}
