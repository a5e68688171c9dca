import { Span } from "../memory/span";
import { appendNumbers, appendProbabilities, NUMBER_BYTES, useSeparator } from "./lines";

/** The numbers that are written after each row's own cells. */
class Added {
  static digits: i32 = 0;
  static columns: i32 = 0;
  static rows: i32 = 0;
  static values: Span<f64> = changetype<Span<f64>>(0);
  static logs: Span<f64> = changetype<Span<f64>>(0);
  static hasLogs: Span<u8> = changetype<Span<u8>>(0);
}

/** `values` holds the columns one after another. `logs` is laid out alike, and read where `hasLogs` says. */
export function useAdded(
  separator: u8,
  digits: i32,
  columns: i32,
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
}

/** The most that they take of a line. */
export function addedBytes(): i32 {
  return NUMBER_BYTES * Added.columns;
}

export function appendAdded(): void {
  for (let column = 0; column < Added.columns; column++) {
    const values = Added.values.from(column * Added.rows);
    if (Added.hasLogs[column]) appendProbabilities(values, Added.logs.from(column * Added.rows), Added.digits);
    else appendNumbers(values, Added.digits);
  }
}
