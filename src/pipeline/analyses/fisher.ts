import { wholeNumber } from "../../core/check/options.js";
import { DiscreteFdrError } from "../../core/errors.js";
import { LAWS } from "../../core/laws/table.js";
import { rows } from "../../core/wasm/generated/rows.js";
import { output } from "../../core/wasm/workspace.js";
import { type ColumnChoice, countColumns, labelColumns, openTable } from "../../io/index.js";
import { reusedColumn } from "../reused-column.js";
import { keepForRun } from "../run.js";
import { type Analysis, tableNotes } from "./analysis.js";
import { checkLength, columnsLine, columnsOption, ONE_TABLE, pinColumns } from "./columns.js";
import { checkTotals, type TotalSettings, totalFilter, totalOptions } from "./filter.js";
import { CONFIDENCE_OPTION, type IntervalSettings, intervalNames, intervalsOf } from "./intervals.js";
import { findTables, refuseForStrata, strataCount, strataReader, tablesOf } from "./strata.js";
import { columnTotals, genesAlone, tablesVersusRest, VERSUS_REST_STEPS } from "./versus-rest.js";
import { type CountSettings, separateCounts, withTotalsOption } from "./with-totals.js";

interface FisherSettings extends CountSettings, TotalSettings, IntervalSettings {
  versusRest?: ColumnChoice[];
  totals?: number[];
}

export const fisher: Analysis<FisherSettings, { indexes: number[]; totals?: number[] }> = {
  ...ONE_TABLE,
  title: "Fisher's exact, on 2×2 tables",
  description: "Fisher's exact test on a 2×2 table [[a, b], [c, d]] in each row; Mantel-Haenszel on several",
  roles: ["a: first, yes", "b: first, no", "c: second, yes", "d: second, no"],
  options: {
    columns: columnsOption(["a", "b", "c", "d"], "the four counts, or four for each stratum"),
    withTotals: withTotalsOption("x1,n1,x2,n2"),
    versusRest: columnsOption(["x", "y"], "test each row against the rest of these two columns"),
    totals: {
      label: "Totals",
      help: "the totals for --versus-rest, if the file has only some rows",
      kind: "counts",
      placeholder: "x,y",
    },
    ...totalOptions("a + c"),
    ...LAWS.fisher.options,
    ...CONFIDENCE_OPTION,
  },
  examples: [
    "fisher tables.tsv --columns a,b,c,d -o result.tsv",
    "fisher genes.csv --versus-rest treated,untreated --method dbh-down",
    "fisher cohorts.tsv --columns a1,b1,c1,d1,a2,b2,c2,d2 --method discrete-holm",
  ],
  shardExample: "fisher chr1.tsv --columns a,b,c,d",
  test: (settings) => (strataCount(settings) > 1 ? "mantel-haenszel" : "fisher"),
  steps: VERSUS_REST_STEPS,

  check(settings) {
    const { columns, versusRest, totals } = settings;
    checkLength("columns", columns, 4 * strataCount(settings));
    if (strataCount(settings) > 1) refuseForStrata(settings);
    checkLength("versusRest", versusRest, 2);
    checkLength("totals", totals, 2);
    checkTotals(settings);
    for (const total of totals ?? []) wholeNumber("totals", total, 0);
    if (versusRest && (columns || settings.withTotals)) {
      const other = columns ? "columns" : "withTotals";
      throw new DiscreteFdrError("invalid-option", `Give option ${other} or option versusRest, not both.`);
    }
    if (totals && !versusRest) throw new DiscreteFdrError("invalid-option", "Option totals needs option versusRest.");
  },

  checkShard({ versusRest, totals }) {
    if (!versusRest || totals) return;
    const message =
      "A shard does not show the totals that --versus-rest needs. Give those of all shards as --totals X,Y.";
    throw new DiscreteFdrError("invalid-option", message);
  },

  async open(settings, [[source]], run) {
    const { versusRest } = settings;
    const file = keepForRun(await openTable(source, settings.read), run);
    const strata = strataCount(settings);
    const choices = versusRest ?? settings.columns;
    const indexes = versusRest ? countColumns(file, "versus-rest", versusRest) : await findTables(file, settings, run);
    const table = versusRest ? await genesAlone(file, indexes, run) : file;
    const totals = versusRest && (settings.totals ?? (await columnTotals(table, indexes, run)));
    const parts = settings.withTotals ? ["x1", "n1", "x2", "n2"] : ["a", "b", "c", "d"];
    const lines = totals
      ? [`${columnsLine(table, ["a", "c"], indexes)}, against the rest of ${totals.join(" and ")}`]
      : tablesOf(indexes).map((own) => columnsLine(table, parts, own));
    if (strata > 1) lines.push(`Exact Mantel-Haenszel test on ${strata} strata`);
    const [a, b, c, d] = indexes.map((index) => table.columns[index]);
    return {
      settings: { ...settings, [versusRest ? "versusRest" : "columns"]: pinColumns(file, indexes, choices) },
      table,
      plan: { indexes, totals },
      origins: indexes,
      effectNames: ["odds_ratio", ...intervalNames(settings)],
      groupNames: totals ? [a, b] : [`${a}/${b}`, `${c}/${d}`],
      shape: strata > 1 ? [strata] : undefined,
      places: labelColumns(file),
      notes: () => ({ ...tableNotes(table, lines), fields: { totals } }),
    };
  },

  reader({ indexes, totals }, settings) {
    const cells = totals ? tablesVersusRest(indexes, totals) : separateCounts(indexes, settings);
    if (strataCount(settings) > 1) return strataReader(cells, settings);
    const keep = totalFilter(settings);
    const ratioColumn = reusedColumn();
    return (batch) => {
      const [unfiltered, b, c, d] = cells(batch);
      const a = keep(unfiltered, c);
      const effects = (): Float64Array[] => {
        const ratios = ratioColumn(batch.length);
        rows.run((w) => w.call.oddsRatios(a, b, c, d, batch.length, output(ratios)));
        return [ratios, ...intervalsOf({ a, b, c, d }, settings)];
      };
      return { columns: { a, b, c, d }, effects };
    };
  },
};
