import type { BlockBatch } from "./batch.js";
import { isMissing } from "./number-text.js";
import { BATCH_ROWS } from "./scanner.js";
import type { Batch } from "./types.js";

const FORMS = {
  1: { pattern: /^\d+(,\d+)*$/, rule: "it must be a count, or several with commas between" },
  // A merged VCF has a dot for an allele that a sample's own file lacked.
  depths: { pattern: /^(\d+|\.)(,(\d+|\.))*$/, rule: "AD must be counts with commas between" },
  3: { pattern: /^\d+([/,])\d+\1\d+$/, rule: "it must be three counts, such as 12/40/48" },
};

export const isCountTriple = (cell: string): boolean => FORMS[3].pattern.test(cell);

/** Fills `values` with three columns from cells such as `2/1/3`, or with one that holds the sums of cells such as `4,1`. */
export function readCountLists(batch: Batch, column: number, form: keyof typeof FORMS, values: Float64Array): void {
  const parts = form === 3 ? 3 : 1;
  const { length, scanner, layout } = batch as BlockBatch;
  let left: Iterable<number> = values.subarray(0, length).keys();
  if (layout.delimiter) {
    const parsed = scanner.scratch("parsed", Float64Array, parts * BATCH_ROWS);
    const rows = scanner.scratch("rows", Int32Array, BATCH_ROWS);
    const text = scanner.scratch("text", Uint8Array, 0);
    const cells = [text, scanner.cells, layout.columns.length, column, length] as const;
    left = rows.view(scanner.kernels.parseCountLists(...cells, parts, parsed, rows));
    values.set(parsed.view(parts * length));
  }
  for (const row of left) {
    const cell = batch.text(row, column).trim();
    const isList = FORMS[form].pattern.test(cell) && !isMissing(cell);
    if (!isList && !isMissing(cell)) throw batch.error("invalid-count", row, column, FORMS[form].rule);
    const counts = isList ? cell.split(/[/,]/).map((count) => (count === "." ? 0 : Number(count))) : [Number.NaN];
    if (parts === 1) values[row] = counts.reduce((sum, count) => sum + count);
    else for (let part = 0; part < parts; part++) values[part * length + row] = counts[part] ?? Number.NaN;
  }
}
