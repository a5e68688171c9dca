// Analyses that follow from a law alone: each of its columns is a column of the file, or a parameter given as a flag.
import type { TestName } from "../../api/index.js";
import type { Option } from "../../core/check/option.js";
import { lawOf } from "../../core/laws/table.js";
import { rows } from "../../core/wasm/generated/rows.js";
import { output } from "../../core/wasm/workspace.js";
import { findColumns } from "../../io/columns/find-column.js";
import { labelColumns, openTable } from "../../io/index.js";
import { reusedColumn } from "../reused-column.js";
import { type Analysis, type Settings, tableNotes } from "./analysis.js";
import { checkLength, columnsLine, columnsOption, ONE_TABLE, pinColumns } from "./columns.js";

type Columns = Record<string, Float64Array>;

interface About {
  description: string;
  example: string;
  effectName: string;
  /** The law's columns that the effect compares, the baseline first. */
  compared: [string, string];
  effect(columns: Columns, values: Float64Array): void;
}

function lawAnalysis(
  test: TestName,
  { description, example, effectName, compared, effect }: About,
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

    async open(settings, [[source]]) {
      const table = await openTable(source, settings.read);
      const indexes = findColumns(table, settings.columns ?? inFile(settings));
      const nameOf = (name: string): string => table.columns[indexes[inFile(settings).indexOf(name)]] ?? name;
      return {
        settings: { ...settings, columns: pinColumns(table, indexes, settings.columns) },
        table,
        plan: indexes,
        origins: indexes,
        effectNames: [effectName],
        groupNames: [nameOf(compared[0]), nameOf(compared[1])],
        places: labelColumns(table),
        notes: () => tableNotes(table, [columnsLine(table, inFile(settings), indexes)]),
      };
    },

    reader(indexes, settings) {
      const [effectColumn, ...constants] = ["", ...names].map(reusedColumn);
      return (batch) => {
        const columns: Columns = {};
        for (const [i, name] of names.entries()) {
          const index = indexes[inFile(settings).indexOf(name)];
          if (index === undefined) columns[name] = constants[i](batch.length).fill(constant(settings, name));
          else columns[name] = isParameter(name) ? batch.numbers(index) : batch.counts(index);
        }
        const effects = (): Float64Array[] => {
          const values = effectColumn(batch.length);
          effect(columns, values);
          return [values];
        };
        return { columns, effects };
      };
    },
  };
}

export const negativeBinomial = lawAnalysis("negative-binomial", {
  description: "the exact negative binomial test on two sums with known sizes in each row",
  example: "sums.tsv --columns control,treated --size1 12 --size2 18",
  effectName: "log2_fold_change",
  compared: ["x1", "x2"],
  effect: ({ x1, x2, size1, size2 }, values) =>
    rows.run((w) => w.call.log2RateRatios(x1, size1, x2, size2, values.length, output(values))),
});

export const poisson = lawAnalysis("poisson", {
  description: "the exact Poisson test of a count against its known mean in each row",
  example: "events.tsv --columns observed,expected --alternative greater",
  effectName: "log2_fold_change",
  compared: ["mean", "x"],
  effect: ({ x, mean }, values) => rows.run((w) => w.call.log2FoldChanges(mean, x, values.length, 0.5, output(values))),
});
