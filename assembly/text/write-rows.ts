// In both kernels `values` holds its columns one after the other, and the result is the number of bytes written.
import { addresses, prefetch } from "../memory/fetch";
import { Span } from "../memory/span";
import { LINE_FEED, TAB } from "./ascii";
import { preparePowers } from "./powers-of-ten";
import { printNumber, printProbability } from "./print-number";
import { copyText, writeCell } from "./write-cell";

/** Endings are brought into cache for this many rows at a time. */
const ROWS_AHEAD: i32 = 256;

/** Prints the first value of each column. `logs` is laid out as `values`, and read where `hasLogs` says. */
export function printColumns(
  start: usize,
  separator: u8,
  columns: i32,
  rows: i32,
  values: Span<f64>,
  logs: Span<f64>,
  hasLogs: Span<u8>,
): usize {
  let at = start;
  for (let column = 0, index = 0; column < columns; column++, index += rows) {
    const value = values[index];
    store<u8>(at++, separator);
    const needsLog = hasLogs[column] && value < f64.MIN_NORMAL_VALUE;
    at = needsLog ? printProbability(at, value, logs[index]) : printNumber(at, value);
  }
  return at;
}

function prefetchEndings(endings: Span<u32>, rows: i32): void {
  addresses.copy(endings, rows);
  prefetch(rows);
  for (let row = 0; row < rows; row++) addresses[row] += load<u8>(addresses[row]);
  prefetch(rows);
}

/** Copies 64 bytes however short the ending is, which spares a branch that cannot be predicted. */
function copyEnding(at: usize, ending: usize): usize {
  const length = i32(load<u8>(ending));
  if (ASC_FEATURE_SIMD && length < 64) {
    v128.store(at, v128.load(ending, 1));
    v128.store(at, v128.load(ending, 17), 16);
    v128.store(at, v128.load(ending, 33), 32);
    v128.store(at + 47, v128.load(ending, 48));
    return at + usize(length);
  }
  return copyText(at, ending + 1, length);
}

/** Writes scanned rows, each with `added` numbers and, if there are endings, the one at its address. */
export function writeRows(
  text: Span<u8>,
  cells: Span<i32>,
  isPlain: Span<u8>,
  delimiter: u8,
  width: i32,
  rows: i32,
  separator: u8,
  added: i32,
  values: Span<f64>,
  logs: Span<f64>,
  hasLogs: Span<u8>,
  endings: Span<u32>,
  out: Span<u8>,
): i32 {
  preparePowers();
  const copiesRows = delimiter === TAB && separator === TAB;
  const hasEndings = changetype<usize>(endings) !== 0;
  let at = out.address(0);
  for (let row = 0; row < rows; row++) {
    if (hasEndings && (row & (ROWS_AHEAD - 1)) === 0) prefetchEndings(endings.from(row), min(ROWS_AHEAD, rows - row));
    const own = cells.from(2 * row * width);
    if (copiesRows && isPlain[row]) {
      at = inline.always(copyText(at, text.address(own[0]), own[2 * width - 1] - own[0]));
    } else {
      for (let cell = 0; cell < 2 * width; cell += 2) {
        if (cell > 0) store<u8>(at++, separator);
        at = writeCell(at, text, own[cell], own[cell + 1], separator);
      }
    }
    at = inline.always(printColumns(at, separator, added, rows, values.from(row), logs.from(row), hasLogs));
    if (hasEndings) at = inline.always(copyEnding(at, endings[row]));
    store<u8>(at++, LINE_FEED);
  }
  return i32(at - out.address(0));
}

/**
 * Writes columns as tab-separated rows. A column whose `firstLabels` entry is not negative holds codes, counted from
 * that entry, of the texts that `labelOffsets` bounds in `labelText`.
 */
export function writeColumns(
  values: Span<f64>,
  width: i32,
  rows: i32,
  firstLabels: Span<i32>,
  labelOffsets: Span<i32>,
  labelText: Span<u8>,
  out: Span<u8>,
): i32 {
  preparePowers();
  let at = out.address(0);
  for (let row = 0; row < rows; row++) {
    for (let column = 0, index = row; column < width; column++, index += rows) {
      if (firstLabels[column] < 0) {
        at = printNumber(at, values[index]);
      } else {
        const bounds = labelOffsets.from(firstLabels[column] + i32(values[index]));
        at = inline.always(copyText(at, labelText.address(bounds[0]), bounds[1] - bounds[0]));
      }
      store<u8>(at++, TAB);
    }
    store<u8>(at - 1, LINE_FEED);
  }
  return i32(at - out.address(0));
}
