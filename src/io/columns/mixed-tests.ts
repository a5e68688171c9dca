// PLINK, like a tidied regression, gives a variant a row for each covariate or model, whose p-values answer different questions.
import { show } from "../../core/check/options.js";
import { DiscreteFdrError } from "../../core/errors.js";
import { warnOnce } from "../table/make-table.js";
import type { Batch, Table } from "../table/types.js";
import { indexesWhere } from "./find-column.js";
import { isPositionName, simplify } from "./names.js";

export interface TestColumns {
  test: number;
  variant: number;
}

const EXAMPLES_A_BATCH = 10;

export function testColumns(table: Table): TestColumns | undefined {
  const hasIntercept = (index: number): boolean =>
    table.preview.some((cells) => /^\(?intercept\)?$/i.test(cells[index]));
  const [test] = indexesWhere(
    table,
    (name, index) => simplify(name) === "test" || (simplify(name) === "term" && hasIntercept(index)),
  );
  const [variant] = [
    ...indexesWhere(table, (name) => /^(id|(snp|rs|marker|variant)(id|name)?)$/.test(simplify(name))),
    ...indexesWhere(table, isPositionName),
  ];
  return test === undefined || variant === undefined ? undefined : { test, variant };
}

/** Two tests of one variant, if the first rows have them side by side. */
export function mixedInPreview({ preview }: Table, { test, variant }: TestColumns): string[] | undefined {
  const at = preview.findIndex(
    (cells, row) => cells[variant] === preview[row + 1]?.[variant] && cells[test] !== preview[row + 1][test],
  );
  return at < 0 ? undefined : [preview[at][test], preview[at + 1][test]];
}

/** The tests of a batch, each with its first variants. */
export function variantsByTest({ test, variant }: TestColumns, batch: Batch): [test: string, variants: string[]][] {
  const { codes, labels } = batch.labels(test);
  return labels.map((label, code) => {
    const variants: string[] = [];
    for (
      let row = codes.indexOf(code);
      row >= 0 && variants.length < EXAMPLES_A_BATCH;
      row = codes.indexOf(code, row + 1)
    )
      variants.push(batch.text(row, variant));
    return [label, variants];
  });
}

/** Two tests of one of these variants, however the rows are sorted. */
export async function mixedAmong(
  table: Table,
  { test, variant }: TestColumns,
  known: Map<string, string>,
): Promise<string[] | undefined> {
  for await (const batch of table.batches()) {
    for (let row = 0; row < batch.length; row++) {
      const other = known.get(batch.text(row, variant));
      if (other !== undefined && other !== batch.text(row, test)) return [batch.text(row, test), other];
    }
  }
  return undefined;
}

/** Only a user who chose the column of p-values has them adjusted together. */
export function reportMixed(table: Table, { test }: TestColumns, tests: string[], p: number, isChosen: boolean): void {
  const found = `${table.name} has several tests a variant, such as ${tests.map(show).join(" and ")} in its column ${table.columns[test]}.`;
  const advice = `Keep the rows of one test (PLINK's hide-covar leaves out the covariates), or adjust them all together with ‹--column› ${table.columns[p]}.`;
  if (!isChosen) throw new DiscreteFdrError("mixed-tests", `${found} ${advice}`);
  warnOnce(table.warnings, { code: "mixed-tests", message: `${found} They are adjusted together.` });
}
