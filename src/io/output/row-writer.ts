import { checkKeys, choice } from "../../core/check/options.js";
import { DiscreteFdrError } from "../../core/errors.js";
import { text } from "../../core/wasm/generated/text.js";
import type { BlockBatch, RowEnds } from "../table/batch.js";
import { MARGIN } from "../table/scanner.js";
import type { Batch, Table } from "../table/types.js";
import { type AddedColumn, ALL_DIGITS, type Style, useAdded } from "./added-columns.js";
import { MOST_SUFFIX_BYTES } from "./row-suffixes.js";

export type Format = "tsv" | "csv";

export interface RowWriter {
  header(): Uint8Array;
  /** The result is a view of a reused buffer: write or copy it before the batch is used again. */
  rows(batch: Batch, added: AddedColumn[]): Uint8Array;
}

/** An input column gives way to an added one of the same name. */
export function outputNames(columns: string[], added: string[]): string[] {
  const taken = new Set([...columns, ...added]);
  const own = columns.map((column) => {
    if (!added.includes(column)) return column;
    let name = `${column}_input`;
    while (taken.has(name)) name += "_input";
    return name;
  });
  return [...own, ...added];
}

export function headerLine(columns: string[], added: string[], separator: string): string {
  const cells = outputNames(columns, added).map((name) => {
    const safe = separator === "," && /^\s*[=+\-@]/.test(name) ? `'${name}` : name;
    return safe.includes(separator) || /["\r\n]/.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
  });
  return `${cells.join(separator)}\n`;
}

/** Each row ends in the added columns, its suffix and its annotations. With `selected`, only its rows are written. */
export function writeRows(
  batch: Batch,
  added: AddedColumn[],
  style: Style,
  ends: RowEnds = [null, null],
  annotations: AddedColumn[] = [],
): Uint8Array {
  const own = batch as BlockBatch;
  const bytes = useAdded(own.scanner, style, [...added, ...annotations], own.length, annotations.length);
  return own.write(style.separator, bytes + (ends[0] ? MOST_SUFFIX_BYTES : 0), ends);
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
  options: { format?: Format } = {},
): RowWriter {
  checkKeys(options, ["format"]);
  const separator = choice("format", options.format, ["tsv", "csv"], "tsv") === "csv" ? "," : "\t";
  return {
    header: () => new TextEncoder().encode(headerLine(table.columns, added, separator)),
    rows(batch, columns) {
      if (columns.length === added.length) return writeRows(batch, columns, { separator, digits: ALL_DIGITS });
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
