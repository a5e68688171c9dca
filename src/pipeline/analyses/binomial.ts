import { LAWS } from "../../core/laws/table.js";
import { rows } from "../../core/wasm/generated/rows.js";
import { output } from "../../core/wasm/workspace.js";
import { labelColumns, openTable } from "../../io/index.js";
import { reusedColumn } from "../reused-column.js";
import { keepForRun } from "../run.js";
import { type Analysis, tableNotes } from "./analysis.js";
import { checkLength, columnsLine, columnsOption, ONE_TABLE, pinColumns } from "./columns.js";
import { checkTotals, type TotalSettings, totalFilter, totalOptions } from "./filter.js";
import { type CountSettings, findCounts, separateCounts, withTotalsOption } from "./with-totals.js";

export const binomial: Analysis<CountSettings & TotalSettings, number[]> = {
  ...ONE_TABLE,
  title: "Binomial, on two counts",
  description: "the exact binomial test on two counts in each row",
  roles: ["First count", "Second count"],
  options: {
    columns: columnsOption(["x", "y"], "the two counts, whose sum is n"),
    withTotals: withTotalsOption("x,n"),
    ...totalOptions("x + y"),
    ...LAWS.binomial.options,
  },
  examples: [
    "binomial counts.tsv --columns wild,mutant --min-total 1 --epsilon 0.8",
    "binomial ase.table --compare -o result.csv",
  ],
  shardExample: "binomial chr1.tsv --min-total 1",
  test: () => "binomial",

  check(settings) {
    checkLength("columns", settings.columns, 2);
    checkTotals(settings);
  },

  async open(settings, [[source]], run) {
    const table = keepForRun(await openTable(source, settings.read), run);
    const indexes = await findCounts(table, "binomial", settings, run);
    const [x, y] = indexes.map((index) => table.columns[index]);
    return {
      settings: { ...settings, columns: pinColumns(table, indexes, settings.columns) },
      table,
      plan: indexes,
      origins: indexes,
      effectNames: ["log2_fold_change"],
      groupNames: [x, settings.withTotals ? `the rest of ${y}` : y],
      places: labelColumns(table),
      notes: () => tableNotes(table, [columnsLine(table, ["x", settings.withTotals ? "n" : "y"], indexes)]),
    };
  },

  reader(indexes, settings) {
    const counts = separateCounts(indexes, settings);
    const keep = totalFilter(settings);
    const [sumColumn, changeColumn] = [reusedColumn(), reusedColumn()];
    return (batch) => {
      const [unfiltered, y] = counts(batch);
      const x = keep(unfiltered, y);
      const n = sumColumn(batch.length);
      rows.run((w) => w.call.addColumns(x, y, batch.length, output(n)));
      const effects = (): Float64Array[] => {
        const changes = changeColumn(batch.length);
        rows.run((w) => w.call.log2FoldChanges(x, y, batch.length, settings.probability ?? 0.5, output(changes)));
        return [changes];
      };
      return { columns: { x, n }, effects };
    };
  },
};
