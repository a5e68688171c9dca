import { mixedAmong, reportMixed, testColumns } from "../../io/columns/mixed-tests.js";
import { type PColumn, pColumn, type Table } from "../../io/index.js";
import { P_SCALES } from "../../io/table/types.js";
import { once } from "../once.js";
import { prepare, type Run } from "../run.js";
import type { Analysis, Settings } from "./analysis.js";
import { checkLength, columnsLine, ONE_TABLE, openedColumns, openOneTable } from "./columns.js";

/** The flag is `column`, and what is stored is `columns`. */
interface AdjustSettings extends Settings {
  column?: string;
  scale?: PColumn["scale"];
}

const MOST_EXAMPLES = 10_000;

/** A covariate's rows may begin anywhere, as those for sex do at the X chromosome. */
async function checkOneTest(table: Table, p: number, isChosen: boolean, run: Run): Promise<void> {
  const columns = testColumns(table);
  if (!columns || table.warnings.some(({ code }) => code === "mixed-tests")) return;
  const tests = new Set<string>();
  const examples = new Map<string, string>();
  for await (const found of prepare<[string, string[]][]>(table, "variantsByTest", columns, "Checking", run)) {
    for (const [test, variants] of found) {
      if (tests.has(test) && examples.size > MOST_EXAMPLES) continue;
      tests.add(test);
      for (const variant of variants) examples.set(variant, test);
    }
  }
  const mixed = tests.size > 1 ? await mixedAmong(table, columns, examples) : undefined;
  if (mixed) reportMixed(table, columns, mixed, p, isChosen);
}

export const adjust: Analysis<AdjustSettings, PColumn> = {
  ...ONE_TABLE,
  title: "None: the file has p-values",
  description: "error control on a column of p-values",
  roles: ["Column of p-values"],
  options: {
    column: { label: "Column", help: "the p-values, by name or 1-based number", kind: "text", placeholder: "p" },
    scale: {
      label: "It holds",
      help: "what the column holds, if its name does not say",
      kind: "choice",
      choices: P_SCALES,
    },
  },
  examples: [
    "adjust results.tsv --column pvalue --method bh",
    "adjust plink2.glm.linear --method storey --lambda smoother",
  ],
  shardExample: "adjust chr1.assoc --column P",
  test: () => "p-values",
  check: ({ columns }) => checkLength("columns", columns, 1),

  async open({ column, ...given }, sources, run) {
    const table = await openOneTable(given, sources, run);
    const columns = column === undefined ? given.columns : [column];
    const plan = pColumn(table, columns?.[0], given.scale);
    const { index, scale } = plan;
    await checkOneTest(table, index, columns !== undefined, run);
    const settings = { ...given, columns, scale };
    const line = columnsLine(table, [scale === "p" ? "p" : `${scale} p`], [index]);
    return { ...openedColumns(table, settings, [index], [line]), plan, effects: [] };
  },

  read(batch, column) {
    // The write stage copies the text, and mostly needs no number of it.
    const values = once(() => batch.pValues(column));
    const columns = {
      get p(): Float64Array {
        return values().p;
      },
    };
    return { columns, effects: () => [], logP: () => values().logP };
  },
};
