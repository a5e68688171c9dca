// Analyses that follow from a law alone: each of its columns is a column of the file, or a parameter given as a flag.

import type { TestName } from "../../api/index.js";
import type { Option } from "../../core/check/option.js";
import { lawOf } from "../../core/laws/table.js";
import { findColumns } from "../../io/columns/find-column.js";
import { filled } from "../filled.js";
import type { Analysis, Settings } from "./analysis.js";
import { checkLength, columnsLine, columnsOption, ONE_TABLE, openedColumns, openOneTable } from "./columns.js";
import { foldChange, type Signs } from "./effects.js";

type Columns = Record<string, Float64Array>;

interface About {
  description: string;
  example: string;
  /** The one-sided alternative that looks for a rise. */
  upAlternative: Signs["upAlternative"];
  /** The law's columns that the effect compares, the baseline first. */
  compared: [string, string];
  effect(columns: Columns, values: Float64Array): Float64Array;
}

function lawAnalysis(
  test: TestName,
  { description, example, upAlternative, compared, effect }: About,
): Analysis<Settings, number[]> {
  const law = lawOf(test);
  const names = Object.keys(law.columns);
  const isParameter = (name: string): boolean => law.columns[name].kind === "parameter";
  const parameterOption = (name: string): [string, Option] => [
    name,
    { label: law.columns[name].label, help: `one ${name} for all rows, in place of its column`, kind: "number" },
  ];
  const constant = (settings: Settings, name: string): number => (settings as unknown as Record<string, number>)[name];
  const inFile = (settings: Settings): string[] => names.filter((name) => constant(settings, name) === undefined);
  return {
    ...ONE_TABLE,
    title: law.title,
    description,
    roles: names.map((name) => law.columns[name].label),
    options: {
      columns: columnsOption(names, "the columns, if they have other names than these"),
      ...Object.fromEntries(names.filter(isParameter).map(parameterOption)),
      ...law.options,
    },
    examples: [`${test} ${example} -o result.tsv`],
    shardExample: `${test} ${example}`,
    test: () => test,
    check: (settings) => checkLength("columns", settings.columns, inFile(settings).length),

    async open(settings, sources, run) {
      const table = await openOneTable(settings, sources, run);
      const indexes = findColumns(table, settings.columns ?? inFile(settings));
      const nameOf = (name: string): string => table.columns[indexes[inFile(settings).indexOf(name)]] ?? name;
      return {
        ...openedColumns(table, settings, indexes, [columnsLine(table, inFile(settings), indexes)]),
        effects: [foldChange(upAlternative)],
        groupNames: [nameOf(compared[0]), nameOf(compared[1])],
      };
    },

    read(batch, indexes, settings) {
      const columns: Columns = {};
      for (const name of names) {
        const index = indexes[inFile(settings).indexOf(name)];
        if (index === undefined) columns[name] = batch.scratch(name).fill(constant(settings, name));
        else columns[name] = isParameter(name) ? batch.numbers(index) : batch.counts(index);
      }
      return { columns, effects: () => [effect(columns, batch.scratch("effect"))] };
    },
  };
}

export const negativeBinomial = lawAnalysis("negative-binomial", {
  description: "the exact negative binomial test on two sums with known sizes in each row",
  example: "sums.tsv --columns control,treated --size1 12 --size2 18",
  upAlternative: "less",
  compared: ["x1", "x2"],
  effect: ({ x1, x2, size1, size2 }, values) =>
    filled(values, (call, out) => call.log2RateRatios(x1, size1, x2, size2, values.length, out)),
});

export const poisson = lawAnalysis("poisson", {
  description: "the exact Poisson test of a count against its known mean in each row",
  example: "events.tsv --columns observed,expected --alternative greater",
  upAlternative: "greater",
  compared: ["mean", "x"],
  effect: ({ x, mean }, values) =>
    filled(values, (call, out) => call.log2FoldChanges(mean, x, values.length, 0.5, out)),
});
