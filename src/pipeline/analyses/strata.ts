// Several 2×2 tables in a row, for the Mantel-Haenszel test.
import type { FisherOptions } from "../../api/index.js";
import { DiscreteFdrError } from "../../core/errors.js";
import { rows } from "../../core/wasm/generated/rows.js";
import { output } from "../../core/wasm/workspace.js";
import { findColumns } from "../../io/columns/find-column.js";
import type { Batch, Table } from "../../io/index.js";
import { reusedColumn } from "../reused-column.js";
import type { Run } from "../run.js";
import type { BatchRows, Settings } from "./analysis.js";
import { filtersTotals, type TotalSettings, totalFilter } from "./filter.js";
import type { IntervalSettings } from "./intervals.js";
import { type CountSettings, findCounts } from "./with-totals.js";

export const strataCount = ({ columns = [] }: Settings): number => Math.max(1, Math.round(columns.length / 4));

export const tablesOf = <T>(cells: T[]): T[][] =>
  Array.from({ length: cells.length / 4 }, (_, k) => cells.slice(4 * k, 4 * k + 4));

/** Refuses the options that only a single table takes. */
export function refuseForStrata({ oddsRatio = 1, minOddsRatio, confidence }: FisherOptions & IntervalSettings): void {
  const [name] =
    Object.entries({ oddsRatio: oddsRatio !== 1, minOddsRatio, confidence }).find(([, value]) => value) ?? [];
  if (name) throw new DiscreteFdrError("invalid-option", `Option ${name} is for one table a row, not for strata.`);
}

/** The columns of each stratum in turn, each checked as a single table's are. */
export async function findTables(table: Table, settings: CountSettings, run: Run): Promise<number[]> {
  if (!settings.columns) return findCounts(table, "fisher", settings, run);
  const indexes = findColumns(table, settings.columns);
  for (const columns of tablesOf(settings.columns)) await findCounts(table, "fisher", { ...settings, columns }, run);
  return indexes;
}

/** `cellsOf` gives a, b, c and d of one stratum after another. The filter is on a + c over all strata. */
export function strataReader(
  cellsOf: (batch: Batch) => Float64Array[],
  settings: TotalSettings,
): (batch: Batch) => BatchRows {
  const keep = totalFilter(settings);
  const isFiltered = filtersTotals(settings);
  const [sumColumn, ratioColumn] = [reusedColumn(), reusedColumn()];
  return (batch) => {
    const { length } = batch;
    const cells = cellsOf(batch);
    const strata = tablesOf(cells).map(([a, b, c, d]) => ({ a, b, c, d }));
    if (isFiltered) {
      const others = sumColumn(length).fill(0);
      for (let i = 2; i < cells.length; i += 2)
        rows.run((w) => w.call.addColumns(others, cells[i], length, output(others)));
      strata[0].a = keep(cells[0], others);
    }
    const effects = (): Float64Array[] =>
      rows.run((workspace) => {
        const all = workspace.reserve(Float64Array, cells.length * length);
        for (const [i, column] of cells.with(0, strata[0].a).entries()) all.view().set(column, i * length);
        const ratios = ratioColumn(length);
        workspace.call.commonOddsRatios(all, strata.length, length, output(ratios));
        return [ratios];
      });
    return { columns: { strata }, effects };
  };
}
