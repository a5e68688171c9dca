import { show } from "../../core/check/options.js";
import { packBlock, packedTable, textColumn } from "../table/column-table.js";
import { warnOnce } from "../table/make-table.js";
import type { Batch, Table, TableBlock } from "../table/types.js";
import { SUMMARY_ROW } from "./formats.js";

/** The names of a batch's summary rows. */
export const summaryNames = (gene: number, batch: Batch): string[] =>
  batch.labels(gene).labels.filter((name) => SUMMARY_ROW.test(name));

/** The table without the rows of these names. `counts` are the columns that will be read as counts. */
export function withoutRows(table: Table, gene: number, names: string[], counts: number[]): Promise<Table> {
  async function* blocks(): AsyncGenerator<TableBlock> {
    for await (const batch of table.batches()) {
      const kept = [...Array(batch.length).keys()].filter((row) => !names.includes(batch.text(row, gene)));
      const columns = table.columns.map((_, column) => {
        if (!counts.includes(column)) return textColumn(kept.map((row) => batch.text(row, column)));
        const values = batch.counts(column);
        return { values: kept.map((row) => values[row]) };
      });
      if (kept.length > 0) yield packBlock(columns, batch.progress);
    }
  }
  const message = `${table.name}: dropped ${names.map(show).join(", ")}, where the reads of no gene are counted.`;
  warnOnce(table.warnings, { code: "summary-rows", message });
  return packedTable(table.name, table.columns, blocks, table.warnings);
}
