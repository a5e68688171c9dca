// Both kernels write each row's own cells, the added columns in hand and, if there are `suffixes`, the text at the
// row's address there. With `selected`, only its rows are written. They return the number of bytes.
import { addresses, prefetch } from "../memory/fetch";
import { Span } from "../memory/span";
import { addedBytes, appendAdded, suffixPlaces } from "./added-columns";
import { LINE_FEED, TAB } from "./ascii";
import { lengthOfEntry } from "./entries";
import { appendLabels, appendNumbers, Lines, lineEnds, lineRows, NUMBER_BYTES } from "./lines";
import { ALL_DIGITS, smallWhole } from "./print-number";
import { copySixteen, writeCell } from "./write-cell";

/** The suffix of rows that have none: a length of 0. */
const NO_SUFFIX = memory.data(128, 64);

/** Lists the address of each line's suffix, and brings them into cache. */
function fetchSuffixes(suffixes: Span<u32>): void {
  const count = Lines.count;
  for (let line = 0; line < count; line++) {
    addresses[line] = changetype<usize>(suffixes) === 0 ? u32(NO_SUFFIX) : suffixes[lineRows[line]];
  }
  prefetch(count);
}

/** Copies 64 bytes however short the text is, which spares a branch that cannot be predicted. */
function copyLine(at: usize, source: usize, length: i32): usize {
  inline.always(copySixteen(at, source));
  inline.always(copySixteen(at + 16, source + 16));
  inline.always(copySixteen(at + 32, source + 32));
  inline.always(copySixteen(at + 47, source + 47));
  if (length > 63) for (let i = 63; i < length; i += 16) inline.always(copySixteen(at + i, source + i));
  return at + usize(length);
}

/** Writes a line from `start` on, with its suffix and a line feed. */
function finishLine(out: usize, line: i32, start: usize): usize {
  const suffix = usize(addresses[line]);
  const place = suffixPlaces[line];
  let at = inline.always(copyLine(out, start, place - i32(start)));
  at = inline.always(copyLine(at, suffix + 1, load<u8>(suffix)));
  if (place !== lineEnds[line]) at = copyLine(at, place, lineEnds[line] - place);
  store<u8>(at, LINE_FEED);
  return at + 1;
}

function writeCells(out: usize, text: Span<u8>, cells: Span<i32>, width: i32): usize {
  let at = out;
  for (let cell = 0; cell < 2 * width; cell += 2) {
    if (cell > 0) store<u8>(at++, Lines.separator);
    at = writeCell(at, text, cells[cell], cells[cell + 1], Lines.separator);
  }
  return at;
}

export function writeScannedRows(
  text: Span<u8>,
  cells: Span<i32>,
  isPlain: Span<u8>,
  delimiter: u8,
  width: i32,
  rows: i32,
  suffixes: Span<u32>,
  selected: Span<u8>,
  out: Span<u8>,
): i32 {
  const copiesRows = delimiter === TAB && Lines.separator === TAB;
  let at = out.address(0);
  for (Lines.open(addedBytes()); Lines.advance(rows, selected); ) {
    appendAdded();
    fetchSuffixes(suffixes);
    for (let line = 0, start = Lines.first; line < Lines.count; line++, start += Lines.stride) {
      const own = cells.from(2 * lineRows[line] * width);
      if (copiesRows && isPlain[lineRows[line]]) {
        at = inline.always(copyLine(at, text.address(own[0]), own[2 * width - 1] - own[0]));
      } else {
        at = writeCells(at, text, own, width);
      }
      at = inline.always(finishLine(at, line, start));
    }
  }
  return i32(at - out.address(0));
}

/** Writes the lines without their first separators. */
function finishLines(out: usize): usize {
  let at = out;
  for (let line = 0, count = Lines.count, start = Lines.first + 1; line < count; line++, start += Lines.stride) {
    at = inline.always(finishLine(at, line, start));
  }
  return at;
}

/**
 * `values` holds the columns one after another. One whose `firstLabels` entry is not negative holds codes, counted from
 * that entry, of the finished cells that `labelOffsets` bounds in `labelText`. No row has more of that text than
 * `mostLabelBytes`.
 */
export function writeColumnRows(
  values: Span<f64>,
  firstLabels: Span<i32>,
  labelOffsets: Span<i32>,
  labelText: Span<u8>,
  mostLabelBytes: i32,
  width: i32,
  rows: i32,
  suffixes: Span<u32>,
  selected: Span<u8>,
  out: Span<u8>,
): i32 {
  let at = out.address(0);
  for (Lines.open(NUMBER_BYTES * width + mostLabelBytes + addedBytes()); Lines.advance(rows, selected); ) {
    for (let column = 0; column < width; column++) {
      const own = values.from(column * rows);
      if (firstLabels[column] < 0) appendNumbers(own, ALL_DIGITS);
      else appendLabels(own, labelOffsets.from(firstLabels[column]), labelText);
    }
    appendAdded();
    fetchSuffixes(suffixes);
    at = finishLines(at);
  }
  return i32(at - out.address(0));
}

/** The bytes that `writeColumnRows` needs for the cells that hold codes. */
export function labelBytes(
  values: Span<f64>,
  firstLabels: Span<i32>,
  labelOffsets: Span<i32>,
  width: i32,
  rows: i32,
): f64 {
  let bytes: i64 = 0;
  for (let column = 0; column < width; column++) {
    if (firstLabels[column] < 0) continue;
    const offsets = labelOffsets.from(firstLabels[column]);
    for (let index = column * rows, end = index + rows; index < end; index++) {
      const bounds = offsets.from(smallWhole(values[index]));
      bytes += bounds[1] - bounds[0];
    }
  }
  return f64(bytes);
}

/** Finishes entries as the cells of an output, which `offsets` bounds from its first on. Returns the longest one's bytes. */
export function finishLabels(entries: Span<u8>, count: i32, separator: u8, offsets: Span<i32>, cells: Span<u8>): i32 {
  let longest = 0;
  for (let i = 0, start = 4; i < count; i++) {
    const end = start + lengthOfEntry(entries.address(start - 4));
    offsets[i + 1] = i32(writeCell(cells.address(offsets[i]), entries, start, end, separator) - cells.address(0));
    longest = max(longest, offsets[i + 1] - offsets[i]);
    start = end + 4;
  }
  return longest;
}
