import { Span } from "../memory/span";
import {
  appendLabels,
  appendNumbers,
  appendProbabilities,
  Lines,
  lineEnds,
  MOST_LINES,
  NUMBER_BYTES,
  useSeparator,
} from "./lines";
import { ALL_DIGITS } from "./print-number";

/** Where each line's suffix belongs. */
export const suffixPlaces = changetype<Span<u32>>(memory.data(4 * MOST_LINES, 16));

/** The columns that are written after each row's own cells. */
class Added {
  static digits: i32 = 0;
  static columns: i32 = 0;
  /** The last columns, which follow the suffix. */
  static annotations: i32 = 0;
  static rows: i32 = 0;
  static values: Span<f64> = changetype<Span<f64>>(0);
  static logs: Span<f64> = changetype<Span<f64>>(0);
  static hasLogs: Span<u8> = changetype<Span<u8>>(0);
  /** It is 0 if no column holds codes. */
  static labelBytes: i32 = 0;
  static firstLabels: Span<i32> = changetype<Span<i32>>(0);
  static labelOffsets: Span<i32> = changetype<Span<i32>>(0);
  static labelText: Span<u8> = changetype<Span<u8>>(0);
}

/** `values` holds the columns one after another. `logs` is laid out alike, and read where `hasLogs` says. */
export function useAdded(
  separator: u8,
  digits: i32,
  columns: i32,
  annotations: i32,
  rows: i32,
  values: Span<f64>,
  logs: Span<f64>,
  hasLogs: Span<u8>,
): void {
  useSeparator(separator);
  Added.digits = digits;
  Added.columns = columns;
  Added.rows = rows;
  Added.values = values;
  Added.logs = logs;
  Added.hasLogs = hasLogs;
  Added.annotations = annotations;
  Added.labelBytes = 0;
}

/** Some of those columns hold codes, as for `writeColumnRows`. */
export function useAddedLabels(firstLabels: Span<i32>, offsets: Span<i32>, text: Span<u8>, mostBytes: i32): void {
  Added.firstLabels = firstLabels;
  Added.labelOffsets = offsets;
  Added.labelText = text;
  Added.labelBytes = mostBytes;
}

/** The most that they take of a line. */
export function addedBytes(): i32 {
  return NUMBER_BYTES * Added.columns + Added.labelBytes;
}

function appendColumn(column: i32, digits: i32): void {
  const values = Added.values.from(column * Added.rows);
  const firstLabel = Added.labelBytes > 0 ? Added.firstLabels[column] : -1;
  if (firstLabel >= 0) appendLabels(values, Added.labelOffsets.from(firstLabel), Added.labelText);
  else if (Added.hasLogs[column]) appendProbabilities(values, Added.logs.from(column * Added.rows), digits);
  else appendNumbers(values, digits);
}

export function appendAdded(): void {
  const firstAnnotation = Added.columns - Added.annotations;
  for (let column = 0; column < firstAnnotation; column++) appendColumn(column, Added.digits);
  suffixPlaces.copy(lineEnds, Lines.count);
  for (let column = firstAnnotation; column < Added.columns; column++) appendColumn(column, ALL_DIGITS);
}
