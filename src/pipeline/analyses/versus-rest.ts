import { rows } from "../../core/wasm/generated/rows.js";
import { output } from "../../core/wasm/workspace.js";
import { geneColumn } from "../../io/counts/formats.js";
import { withoutRows } from "../../io/counts/summary-rows.js";
import type { Batch, Table } from "../../io/index.js";
import { keepForRun, prepare, type Run } from "../run.js";

export const batchTotals = (indexes: number[], batch: Batch): number[] =>
  indexes.map((index) => rows.run((w) => w.call.columnTotal(batch.counts(index), batch.length)));

/** The rows in which HTSeq-count and STAR total the reads of no gene are neither tests nor part of the rest. */
export async function genesAlone(table: Table, indexes: number[], run: Run): Promise<Table> {
  const gene = geneColumn(table, indexes);
  if (gene === undefined) return table;
  const names = new Set<string>();
  for await (const found of prepare<string[]>(table, "summaryNames", gene, "Checking", run))
    for (const name of found) names.add(name);
  // Early HTSeq-count wrote this name without underscores, but alone it may be any category.
  if (names.size === Number(names.has("ambiguous"))) return table;
  return keepForRun(await withoutRows(table, gene, [...names], indexes), run);
}

/** Filtered rows count too: they are part of the rest. */
export async function columnTotals(table: Table, indexes: number[], run: Run): Promise<number[]> {
  let totals = indexes.map(() => 0);
  for await (const own of prepare<number[]>(table, "batchTotals", indexes, "Adding up", run))
    totals = totals.map((total, i) => total + own[i]);
  return totals;
}

/** A batch's a, b, c and d, where b and d are what the row leaves of the totals. */
export const tablesVersusRest = (batch: Batch, indexes: number[], totals: number[]): Float64Array[] =>
  indexes.flatMap((index, i) => {
    const [counts, rest] = [batch.counts(index), batch.scratch(`rest ${i}`)];
    const row = rows.run((w) => w.call.restOfTotal(counts, batch.length, totals[i], output(rest)));
    if (row >= 0) throw batch.error("invalid-count", row, index, `it is above the column's total, ${totals[i]}`);
    return [counts, rest];
  });
