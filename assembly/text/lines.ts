// biome-ignore-all lint/correctness/noPrecisionLoss: these literals are 64-bit integers
// Cells are printed a column at a time, onto the lines of a few rows. Each loop then does one thing, and no row waits
// for the one before it. Every cell follows a separator.
import { allocate } from "../memory/arena";
import { Span } from "../memory/span";
import { ALL_DIGITS, preparePrinting, printNumber, printProbability, smallWhole } from "./print-number";
import { copySixteen, copyText } from "./write-cell";

export const MOST_LINES: i32 = 256;
/** Wide lines are fewer, so that they stay in cache. */
const ALL_LINES_BYTES: i32 = 1 << 17;
/** `NUMBER_BYTES` of the host. */
export const NUMBER_BYTES: i32 = 32;
/** Printing and copying write past the end of a text. */
const SLACK: i32 = 48;

/** The row of each line, and where its text ends so far. */
export const lineRows = changetype<Span<i32>>(memory.data(4 * MOST_LINES, 16));
const LINE_ENDS = memory.data(4 * MOST_LINES, 16);
export const lineEnds = changetype<Span<u32>>(LINE_ENDS);
const gathered = changetype<Span<f64>>(memory.data(8 * MOST_LINES, 16));

export class Lines {
  static separator: u8 = 0;
  static count: i32 = 0;
  /** Where the first line starts, and the distance to the next. */
  static first: usize = 0;
  static stride: usize = 0;
  private static room: i32 = 0;
  private static nextRow: i32 = 0;

  /** Makes room for lines of up to so many bytes, and goes before row 0. */
  static open(bytes: i32): void {
    preparePrinting();
    // An odd number of cache lines apart, the lines do not compete for the cache.
    Lines.stride = ((bytes + SLACK + 63) & ~63) | 64;
    Lines.room = max(1, min(MOST_LINES, ALL_LINES_BYTES / i32(Lines.stride)));
    Lines.first = allocate(u64(Lines.stride) * Lines.room);
    Lines.nextRow = 0;
  }

  /** Starts empty lines for the next rows, or for the next of those `selected`. False if none is left. */
  static advance(rows: i32, selected: Span<u8>): bool {
    const room = Lines.room;
    let count = 0;
    let row = Lines.nextRow;
    for (let at = Lines.first, stride = Lines.stride; row < rows && count < room; row++) {
      if (changetype<usize>(selected) !== 0 && selected[row] === 0) continue;
      lineRows[count] = row;
      lineEnds[count++] = u32(at);
      at += stride;
    }
    Lines.nextRow = row;
    Lines.count = count;
    return count > 0;
  }
}

const RECENT_BITS: i32 = 13;
/** An entry is a double, then a separator and the text, and in its last byte their length. */
const ENTRY_BYTES: i32 = 32;
const LONGEST_ENTRY: usize = 23;
const RECENT_BYTES: i32 = ENTRY_BYTES << RECENT_BITS;
/** Larger whole numbers are positions or the like, and would only push the others out. */
const MOST_RECURRING: f64 = 9999.0;

/** Counts and their ratios recur, and copying is quicker than printing. One table has all digits, and one has fewer. */
const recent = memory.data(2 * RECENT_BYTES, 64);
let roundedDigits = 0;

/** An empty entry has the bits of 0, so the one where 0 belongs must not. */
function forget(table: usize): void {
  memory.fill(table, 0, RECENT_BYTES);
  store<u64>(table, 1);
}

export function useSeparator(separator: u8): void {
  if (separator === Lines.separator) return;
  forget(recent);
  roundedDigits = 0;
  Lines.separator = separator;
}

function recentTable(digits: i32): usize {
  if (digits === ALL_DIGITS) return recent;
  if (digits !== roundedDigits) forget(recent + RECENT_BYTES);
  roundedDigits = digits;
  return recent + RECENT_BYTES;
}

function entryOf(table: usize, bits: u64): usize {
  return table + usize((bits * 0x9e3779b97f4a7c15) >> (64 - RECENT_BITS)) * ENTRY_BYTES;
}

function copyEntryText(target: usize, source: usize): void {
  copySixteen(target, source);
  store<u64>(target, load<u64>(source, 16), 16);
}

/** A column's value for each line. */
function valuesOfLines(column: Span<f64>): Span<f64> {
  const count = Lines.count;
  if (lineRows[count - 1] - lineRows[0] === count - 1) return column.from(lineRows[0]);
  for (let line = 0; line < count; line++) gathered[line] = column[lineRows[line]];
  return gathered;
}

/** Appends values from a line on, for as long as they were printed lately. Returns where it stopped. */
function appendRecent(values: Span<f64>, from: i32, table: usize): i32 {
  let line = usize(from) << 2;
  for (const end = usize(Lines.count) << 2; line < end; line += 4) {
    const bits = load<u64>(values.address(0) + 2 * line);
    const entry = inline.always(entryOf(table, bits));
    if (load<u64>(entry) !== bits) break;
    const at = load<u32>(line, LINE_ENDS);
    store<u32>(line, at + load<u8>(entry, 31), LINE_ENDS);
    inline.always(copyEntryText(at, entry + 8));
  }
  return i32(line >> 2);
}

/** Appends a column of numbers. */
export function appendNumbers(column: Span<f64>, digits: i32): void {
  const values = valuesOfLines(column);
  const table = recentTable(digits);
  const separator = Lines.separator;
  for (let line = 0, count = Lines.count; line < count; line++) {
    if (!(values[line] > MOST_RECURRING)) line = appendRecent(values, line, table);
    if (line === count) break;
    const value = values[line];
    const at = usize(lineEnds[line]);
    store<u8>(at, separator);
    const end = inline.always(printNumber(at + 1, value, digits));
    lineEnds[line] = u32(end);
    if (value > MOST_RECURRING || end - at > LONGEST_ENTRY) continue;
    const entry = inline.always(entryOf(table, reinterpret<u64>(value)));
    store<f64>(entry, value);
    inline.always(copyEntryText(entry + 8, at));
    store<u8>(entry, end - at, 31);
  }
}

/** Appends a column of probabilities. One below the range of doubles is printed from its logarithm. */
export function appendProbabilities(column: Span<f64>, logs: Span<f64>, digits: i32): void {
  for (let line = 0; line < Lines.count; line++) {
    store<u8>(lineEnds[line], Lines.separator);
    lineEnds[line] = u32(printProbability(lineEnds[line] + 1, column[lineRows[line]], logs[lineRows[line]], digits));
  }
}

/** Appends a column of codes. `offsets` bounds their finished cells in `text`. */
export function appendLabels(column: Span<f64>, offsets: Span<i32>, text: Span<u8>): void {
  const codes = valuesOfLines(column);
  const separator = Lines.separator;
  for (let line: usize = 0, end = usize(Lines.count) << 2; line < end; line += 4) {
    const bounds = offsets.address(smallWhole(load<f64>(codes.address(0) + 2 * line)));
    const start = load<i32>(bounds);
    const at = load<u32>(line, LINE_ENDS);
    store<u8>(at, separator);
    store<u32>(line, inline.always(copyText(at + 1, text.address(start), load<i32>(bounds, 4) - start)), LINE_ENDS);
  }
}
