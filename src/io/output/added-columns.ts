import { DiscreteFdrError } from "../../core/errors.js";
import { NUMBER_BYTES, type Scanner } from "../table/scanner.js";
import { type FinishedLabels, finishLabels } from "./finished-labels.js";

/** Row i holds `labels[values[i]]`. Code 0 is a missing cell. Keep the same labels from batch to batch. */
export interface CodedColumn {
  values: Float64Array;
  labels: string[];
}

/** With `logs` (natural), a value below the range of doubles is printed from its logarithm. */
export type AddedColumn = Float64Array | Uint8Array | { values: Float64Array; logs: Float64Array } | CodedColumn;

export const ALL_DIGITS = 17;

/** How added numbers are printed. */
export interface Style {
  separator: string;
  /** Significant digits. With `ALL_DIGITS`, the fewest that read back as the same double. */
  digits: number;
}

const lastLabels = new WeakMap<Scanner, { texts: (string[] | undefined)[]; finished: FinishedLabels }>();

/** Returns the most bytes that the texts take of a row. */
function useLabels(scanner: Scanner, separator: string, added: AddedColumn[]): number {
  const texts = added.map((column) => ("labels" in column ? column.labels : undefined));
  if (!texts.some(Boolean)) return 0;
  let last = lastLabels.get(scanner);
  if (
    last?.finished.separator !== separator ||
    last.texts.length !== texts.length ||
    last.texts.some((own, j) => own !== texts[j])
  )
    last = { texts, finished: finishLabels(scanner, "added label", texts, separator) };
  lastLabels.set(scanner, last);
  const {
    cells: [firstLabels, offsets, text],
    mostBytes,
  } = last.finished;
  const firsts = scanner.scratch("first added labels", Int32Array, added.length);
  firsts.view().set(firstLabels);
  scanner.kernels.useAddedLabels(firsts, offsets, text, mostBytes);
  return mostBytes;
}

/**
 * Makes these the columns that the scanner's writing kernels add, and returns the most bytes that they take of a row.
 * The last `annotations` of them follow a row's suffix, and are never rounded.
 */
export function useAdded(
  scanner: Scanner,
  { separator, digits }: Style,
  added: AddedColumn[],
  rows: number,
  annotations = 0,
): number {
  const values = scanner.scratch("values", Float64Array, rows * added.length);
  const logs = scanner.scratch("logs", Float64Array, rows * added.length);
  const hasLogs = scanner.scratch("has logs", Uint8Array, added.length);
  for (const [j, column] of added.entries()) {
    const arrays = "logs" in column ? [column.values, column.logs] : ["labels" in column ? column.values : column];
    hasLogs.view()[j] = arrays.length - 1;
    for (const [k, array] of arrays.entries()) {
      if (array.length < rows)
        throw new DiscreteFdrError("unequal-lengths", `Added column ${j} has ${array.length} rows of ${rows}.`);
      (k === 0 ? values : logs).view().set(array.subarray(0, rows), j * rows);
    }
  }
  scanner.kernels.useAdded(separator.charCodeAt(0), digits, added.length, annotations, rows, values, logs, hasLogs);
  return NUMBER_BYTES * added.length + useLabels(scanner, separator, added);
}
