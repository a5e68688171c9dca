import { LAWS } from "../../core/laws/table.js";
import { filled } from "../filled.js";
import type { Analysis } from "./analysis.js";
import { checkLength, columnsLine, columnsOption, ONE_TABLE, openedColumns, openOneTable } from "./columns.js";
import { LOG2_FOLD_CHANGE } from "./effects.js";
import { checkTotals, keepTotals, type TotalSettings, totalOptions } from "./filter.js";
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

  async open(settings, sources, run) {
    const table = await openOneTable(settings, sources, run);
    const indexes = await findCounts(table, "binomial", settings, run);
    const [x, y] = indexes.map((index) => table.columns[index]);
    return {
      ...openedColumns(table, settings, indexes, [columnsLine(table, ["x", settings.withTotals ? "n" : "y"], indexes)]),
      effects: [LOG2_FOLD_CHANGE],
      groupNames: [x, settings.withTotals ? `the rest of ${y}` : y],
    };
  },

  read(batch, indexes, settings) {
    const { length } = batch;
    const { probability = 0.5 } = settings;
    const [unfiltered, y] = separateCounts(batch, indexes, settings);
    const x = keepTotals(settings, unfiltered, y, batch.scratch("kept"));
    return {
      columns: { x, n: filled(batch.scratch("n"), (call, out) => call.addColumns(x, y, length, out)) },
      effects: () => [
        filled(batch.scratch("effect"), (call, out) => call.log2FoldChanges(x, y, length, probability, out)),
      ],
    };
  },
};
