import { DiscreteFdrError } from "../errors.js";
import { type ArrowVector, isArrowVector, numbersOfVector } from "./arrow.js";
import { show } from "./options.js";

/** A column that can be indexed. */
export type Values = ArrayLike<number | bigint | null | undefined>;

/** An array, a typed array or an Apache Arrow vector of numbers. NaN and `null` mark a missing row. */
export type Column = Values | ArrowVector;

/** One number for all rows, or one a row. */
export type Parameter = number | Column;

export function isColumn(value: unknown): value is Column {
  return Array.isArray(value) || (ArrayBuffer.isView(value) ? !(value instanceof DataView) : isArrowVector(value));
}

export function checkColumn(name: string, value: unknown): Values {
  if (isColumn(value)) return isArrowVector(value) ? numbersOfVector(name, value) : value;
  const message = `Column ${name} must be an array, a typed array or an Arrow vector of numbers, but is ${show(value)}.`;
  throw new DiscreteFdrError("invalid-column", message, { column: name });
}

/** The number of rows that the named columns share. */
export function commonLength(columns: [name: string, column: { length: number }][]): number {
  const [firstName, first] = columns[0];
  for (const [name, column] of columns) {
    if (column.length === first.length) continue;
    const message = `Column ${name} has ${column.length} rows, but column ${firstName} has ${first.length}.`;
    throw new DiscreteFdrError("unequal-lengths", message, { column: name });
  }
  return first.length;
}

/** The same, for columns by their names. */
export const sameLength = (columns: Record<string, { length: number }>): number =>
  commonLength(Object.entries(columns));

export function badValue(code: string, column: string, row: number, value: unknown, rule: string): DiscreteFdrError {
  const message = `Column ${column}, row ${row}, is ${show(value)}: ${rule}.`;
  return new DiscreteFdrError(code, message, { column, row, value, reason: `${rule}.` });
}

type Integers = Uint32Array | Int32Array | Uint16Array | Int16Array | Uint8Array | Int8Array;

const OTHER_INTEGERS = [Int32Array, Uint16Array, Int16Array, Uint8Array, Int8Array];

/** Whether the values are whole numbers of at most 32 bits by their type. */
export const isIntegers = (values: unknown): values is Integers =>
  values instanceof Uint32Array || OTHER_INTEGERS.some((type) => values instanceof type);

/** Fills `target` with the rows of `column` from `start` on. For many calls, pass what `checkColumn` gave. */
export function readRows(name: string, given: Column, start: number, target: Float64Array): void {
  const column = ArrayBuffer.isView(given) ? (given as Values) : checkColumn(name, given);
  if (ArrayBuffer.isView(column) && typeof column[start] === "number") {
    const numbers = column as Float64Array;
    target.set(target.length === numbers.length ? numbers : numbers.subarray(start, start + target.length));
    return;
  }
  for (let i = 0; i < target.length; i++) {
    const value = column[start + i];
    if (typeof value === "number") target[i] = value;
    else if (typeof value === "bigint") target[i] = Number(value);
    else if (value === null || value === undefined) target[i] = Number.NaN;
    else throw badValue("invalid-column", name, start + i, value, "it must be a number");
  }
}

/** The column as doubles. A Float64Array is returned as it is, so the result must not be changed. */
export function asDoubles(name: string, given: Column): Float64Array {
  const column = checkColumn(name, given);
  if (column instanceof Float64Array) return column;
  const doubles = new Float64Array(column.length);
  readRows(name, column, 0, doubles);
  return doubles;
}
