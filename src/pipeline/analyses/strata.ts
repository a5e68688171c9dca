// Several 2×2 tables in a row, for the Mantel-Haenszel test.

import type { FisherOptions } from "../../api/index.js";
import { concatenate } from "../../core/concatenate.js";
import { refuse } from "../../core/errors.js";
import { findColumns } from "../../io/columns/find-column.js";
import type { Batch, Table } from "../../io/index.js";
import { filled } from "../filled.js";
import type { Run } from "../run.js";
import type { BatchRows, Settings } from "./analysis.js";
import { filtersTotals, keepTotals, type TotalSettings } from "./filter.js";
import type { IntervalSettings } from "./intervals.js";
import { type CountSettings, findCounts } from "./with-totals.js";

export const strataCount = ({ columns = [] }: Settings): number => Math.max(1, Math.round(columns.length / 4));

export const tablesOf = <T>(cells: T[]): T[][] =>
  Array.from({ length: cells.length / 4 }, (_, k) => cells.slice(4 * k, 4 * k + 4));

/** Refuses the options that only a single table takes. */
export function refuseForStrata({ oddsRatio = 1, minOddsRatio, confidence }: FisherOptions & IntervalSettings): void {
  const [name] =
    Object.entries({ oddsRatio: oddsRatio !== 1, minOddsRatio, confidence }).find(([, value]) => value) ?? [];
  if (name) refuse(`Option ‹${name}› is for one table a row, not for strata.`);
}

/** The columns of each stratum in turn, each checked as a single table's are. */
export async function findTables(table: Table, settings: CountSettings, run: Run): Promise<number[]> {
  if (!settings.columns) return findCounts(table, "fisher", settings, run);
  const indexes = findColumns(table, settings.columns);
  for (const columns of tablesOf(settings.columns)) await findCounts(table, "fisher", { ...settings, columns }, run);
  return indexes;
}

/** `cells` has a, b, c and d of one stratum after another. The filter is on a + c over all strata. */
export function strataRows(batch: Batch, cells: Float64Array[], settings: TotalSettings): BatchRows {
  const { length } = batch;
  const others = batch.scratch("others").fill(0);
  for (let i = 2; filtersTotals(settings) && i < cells.length; i += 2)
    filled(others, (call, out) => call.addColumns(others, cells[i], length, out));
  const kept = cells.with(0, keepTotals(settings, cells[0], others, batch.scratch("kept")));
  const ratios = (): Float64Array =>
    filled(batch.scratch("effect"), (call, out) =>
      call.commonOddsRatios(concatenate(Float64Array, kept).values, kept.length / 4, length, out),
    );
  return { columns: { strata: tablesOf(kept).map(([a, b, c, d]) => ({ a, b, c, d })) }, effects: () => [ratios()] };
}
