import { DiscreteFdrError } from "../../errors.js";
import { checkKeys, choice } from "../../input/options.js";
import { text } from "../../wasm/generated/text.js";
import { NUMBER_BYTES, quoted } from "../table/column-table.js";
import { MARGIN } from "../table/scanner.js";
import type { TextBatch } from "../table/text-batch.js";
import { type Batch, DELIMITERS, type Table } from "../table/types.js";

/** With `logs` (natural), a value below the range of doubles is printed from its logarithm. */
export type AddedColumn = Float64Array | Uint8Array | { values: Float64Array; logs: Float64Array };

export interface RowWriter {
  header(): Uint8Array;
  /** The result is a view of a reused buffer: write or copy it before the batch is used again. */
  rows(batch: Batch, added: AddedColumn[]): Uint8Array;
}

function headerLine(columns: string[], added: string[], separator: string): string {
  const taken = new Set([...columns, ...added]);
  const own = columns.map((column) => {
    if (!added.includes(column)) return column;
    let name = `${column}_input`;
    while (taken.has(name)) name += "_input";
    return name;
  });
  const cells = [...own, ...added].map((name) => {
    const safe = separator === "," && /^\s*[=+\-@]/.test(name) ? `'${name}` : name;
    return safe.includes(separator) || /["\r\n]/.test(safe) ? quoted(safe) : safe;
  });
  return `${cells.join(separator)}\n`;
}

function writeRows(batch: TextBatch, added: AddedColumn[], separator: string): Uint8Array {
  const { scanner, input, layout, length: rows } = batch;
  const width = layout.columns.length;
  const out = scanner.scratch("out", Uint8Array, 2 * batch.bytes + rows * (4 * width + NUMBER_BYTES * added.length));
  const values = scanner.scratch("values", Float64Array, rows * added.length);
  const logs = scanner.scratch("logs", Float64Array, rows * added.length);
  for (const [j, column] of added.entries()) {
    const arrays = "logs" in column ? [column.values, column.logs] : [column];
    for (const [k, array] of arrays.entries()) {
      if (array.length < rows)
        throw new DiscreteFdrError("unequal-lengths", `Added column ${j} has ${array.length} rows of ${rows}.`);
      (k === 0 ? values : logs).view().set(array.subarray(0, rows), j * rows);
    }
  }
  const hasLogs = Uint8Array.from(added, (column) => Number("logs" in column));
  const scanned = [
    input,
    scanner.cells,
    scanner.isPlain,
    DELIMITERS[layout.delimiter].charCodeAt(0),
    width,
    rows,
  ] as const;
  return out.view(
    scanner.kernels.writeRows(...scanned, separator.charCodeAt(0), added.length, values, logs, hasLogs, out),
  );
}

/**
 * Writes a table's cells as they were, followed by columns of numbers that read back to the same doubles.
 *
 * @example
 * const writer = createRowWriter(table, ["p"], { format: "csv" });
 * const parts = [writer.header()];
 * for await (const batch of table.batches()) parts.push(writer.rows(batch, [p]).slice());
 */
export function createRowWriter(
  table: Pick<Table, "columns">,
  added: string[],
  options: { format?: "tsv" | "csv" } = {},
): RowWriter {
  checkKeys(options, ["format"]);
  const separator = choice("format", options.format, ["tsv", "csv"], "tsv") === "csv" ? "," : "\t";
  return {
    header: () => new TextEncoder().encode(headerLine(table.columns, added, separator)),
    rows(batch, columns) {
      if (columns.length === added.length) return writeRows(batch as TextBatch, columns, separator);
      throw new DiscreteFdrError(
        "unequal-lengths",
        `The writer adds ${added.length} columns, but got ${columns.length}.`,
      );
    },
  };
}

/** A p-value as the writer prints it: `formatPValue(0, -915.12)` is about `3.7e-398`. */
export function formatPValue(p: number, logP: number): string {
  return text.run((workspace) => {
    const out = workspace.reserve(Uint8Array, 2 * MARGIN);
    return new TextDecoder().decode(out.view(workspace.call.printPValue(p, logP, out)));
  });
}
