import { wholeNumber } from "../../core/check/options.js";
import { refuse } from "../../core/errors.js";
import { LAWS } from "../../core/laws/table.js";
import { type ColumnChoice, countColumns, labelColumns } from "../../io/index.js";
import { filled } from "../filled.js";
import type { Analysis } from "./analysis.js";
import { checkLength, columnsLine, columnsOption, ONE_TABLE, openOneTable, pinColumns } from "./columns.js";
import { ODDS_RATIO } from "./effects.js";
import { checkTotals, keepTotals, type TotalSettings, totalOptions } from "./filter.js";
import { CONFIDENCE_OPTION, type IntervalSettings, intervalEffects, intervalsOf } from "./intervals.js";
import { findTables, refuseForStrata, strataCount, strataRows, tablesOf } from "./strata.js";
import { columnTotals, genesAlone, tablesVersusRest } from "./versus-rest.js";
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

  check(settings) {
    const { columns, versusRest, totals } = settings;
    checkLength("columns", columns, 4 * strataCount(settings));
    if (strataCount(settings) > 1) refuseForStrata(settings);
    checkLength("versusRest", versusRest, 2);
    checkLength("totals", totals, 2);
    checkTotals(settings);
    for (const total of totals ?? []) wholeNumber("totals", total, 0);
    if (versusRest && (columns || settings.withTotals))
      refuse(`Give option ‹${columns ? "columns" : "withTotals"}› or option ‹versusRest›, not both.`);
    if (totals && !versusRest) refuse("Option ‹totals› needs option ‹versusRest›.");
  },

  checkShard({ versusRest, totals }) {
    if (versusRest && !totals)
      refuse("A shard does not show the totals that --versus-rest needs. Give those of all shards as --totals X,Y.");
  },

  async open(settings, sources, run) {
    const { versusRest } = settings;
    const file = await openOneTable(settings, sources, run);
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
      effects: [ODDS_RATIO, ...intervalEffects(settings)],
      groupNames: totals ? [a, b] : [`${a}/${b}`, `${c}/${d}`],
      shape: strata > 1 ? [strata] : undefined,
      places: labelColumns(file),
      notes: async () => ({ lines, fields: { totals }, warnings: table.warnings }),
    };
  },

  read(batch, { indexes, totals }, settings) {
    const cells = totals ? tablesVersusRest(batch, indexes, totals) : separateCounts(batch, indexes, settings);
    if (strataCount(settings) > 1) return strataRows(batch, cells, settings);
    const [, b, c, d] = cells;
    const a = keepTotals(settings, cells[0], c, batch.scratch("kept"));
    const ratios = (): Float64Array =>
      filled(batch.scratch("effect"), (call, out) => call.oddsRatios(a, b, c, d, batch.length, out));
    return { columns: { a, b, c, d }, effects: () => [ratios(), ...intervalsOf(() => [a, b, c, d], settings)] };
  },
};
