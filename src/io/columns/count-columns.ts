import { choice } from "../../core/check/options.js";
import { DiscreteFdrError, refuse } from "../../core/errors.js";
import { warnOnce } from "../table/make-table.js";
import { isCount, isNumber } from "../table/number-text.js";
import type { Table } from "../table/types.js";
import { dataColumns } from "./data-columns.js";
import { type ColumnChoice, columnsNamed, findColumns, isVcf, listColumns, typedColumns } from "./find-column.js";
import { isOutcomeName, isTotalName, simplify } from "./names.js";
import { isPlainlyTotal, namedOrder, plainOrder, possibleOrders, totalsMessage } from "./totals.js";

/** For each test, how many columns it reads, and the sets of names that leave no doubt, without and with totals. */
const TESTS = {
  fisher: { count: 4, flag: "‹--columns›", names: ["a b c d"], withTotals: ["x1 n1 x2 n2"] },
  binomial: {
    count: 2,
    flag: "‹--columns›",
    names: ["refcount altcount", "x y"],
    withTotals: ["x n", "refcount totalcount"],
  },
  "versus-rest": { count: 2, flag: "‹--versus-rest›", names: ["x y"], withTotals: [] },
};

export type CountTest = keyof typeof TESTS;

export const namedCountColumns = (table: Table, test: CountTest): number[] | undefined =>
  columnsNamed(table, TESTS[test].names);

export const hasUsualNames = (table: Table, test: CountTest, indexes: number[]): boolean =>
  TESTS[test].names.includes(indexes.map((index) => simplify(table.columns[index])).join(" "));

function cannotTell(table: Table, test: CountTest, cause: string, advice = ""): DiscreteFdrError {
  const { count, flag } = TESTS[test];
  const message = `Cannot tell which ${count} columns of ${table.name} to test: ${cause}. Choose them with ${flag}.`;
  return new DiscreteFdrError("ambiguous-columns", `${message}${advice} Its columns: ${listColumns(table)}.`);
}

function onlyCountColumns(table: Table, test: CountTest): number[] {
  const { count } = TESTS[test];
  const counts = dataColumns(table, isCount);
  const found = counts.length < count ? dataColumns(table, isNumber) : counts;
  if (found.length === count) return found;
  throw cannotTell(table, test, `${found.length} of them could hold counts`, adviceOn(table, test, found));
}

function adviceOn(table: Table, test: CountTest, found: number[]): string {
  if (test === "fisher" && found.length === 2)
    return ` To test each row against the rest of its column, give ‹--versus-rest› ${typedColumns(table, found)}.`;
  return found.length > 3 && looksLikeSamples(table, found) ? " For a matrix of samples, use the counts command." : "";
}

/** Each count followed by its total. */
function columnsWithTotals(table: Table, test: CountTest): number[] {
  const usual = columnsNamed(table, TESTS[test].withTotals);
  if (usual) return usual;
  const found = onlyCountColumns(table, test);
  const named = namedOrder(table, found);
  const orders = named ? [named] : possibleOrders(table, found);
  if (orders.length === 1) return orders[0];
  throw cannotTell(
    table,
    test,
    `${orders.length > 0 ? "several ways" : "no way"} to pair them would keep each count within its total`,
  );
}

/**
 * The columns that a test reads: those chosen, those with its usual names, or the only ones that hold counts.
 * `withTotals` says whether they are counts with their totals; left out, a guess that might be is refused.
 *
 * @example
 * countColumns(table, "binomial", ["ref", 7]); // [5, 6]
 */
export function countColumns(table: Table, test: CountTest, choices?: ColumnChoice[], withTotals?: boolean): number[] {
  const { count, flag } = TESTS[choice("test", test, Object.keys(TESTS) as CountTest[], "fisher")];
  if (choices && choices.length !== count) refuse(`${flag} needs ${count} columns here, but has ${choices.length}.`);
  if (!choices && isVcf(table)) {
    const advice =
      "To compare its samples, use the command proportions. To test one, write its AD as two columns, as bcftools query does.";
    throw new DiscreteFdrError(
      "ambiguous-columns",
      `${table.name} is a VCF, whose counts are not in columns of their own. ${advice}`,
    );
  }
  const known = choices
    ? findColumns(table, choices)
    : withTotals
      ? columnsWithTotals(table, test)
      : namedCountColumns(table, test);
  const found = known ?? onlyCountColumns(table, test);
  if (!known && withTotals === undefined) refuseNamedTotals(table, test, found);
  if (test === "fisher" && !withTotals && (known ? areReplicates : looksLikeSamples)(table, found)) {
    const message = `${table.name} looks like a count matrix of four samples, but each row was read as a 2×2 table. To compare groups of samples, use the counts command.`;
    warnOnce(table.warnings, { code: "count-matrix", message });
  }
  return found;
}

function refuseNamedTotals(table: Table, test: CountTest, found: number[]): void {
  const order = namedOrder(table, found) ?? plainOrder(table, found);
  if (order) throw new DiscreteFdrError("ambiguous-columns", totalsMessage(table, test, found, order, "by name"));
  const totals = found.filter((index) => isPlainlyTotal(table.columns[index]));
  if (totals.length > 0 && totals.length < found.length)
    throw cannotTell(table, test, `${listColumns(table, totals)} is named as a total`);
}

function areCells(names: string[]): boolean {
  return (
    names.some((name) => isOutcomeName(name) || isTotalName(name)) ||
    names.every((name) => /^[a-z]_?[0-2]{2}$/i.test(name))
  );
}

const stemsOf = (names: string[]): string[] => [
  ...new Set(names.map((name) => name.replace(/\d+|(?<=[a-z_.-])[A-D]$|(?<=[_.-])[a-d]$/g, ""))),
];

/** Whether columns are named as two conditions' replicates are. */
function areReplicates(table: Table, indexes: number[]): boolean {
  const names = indexes.map((index) => table.columns[index]);
  const stems = stemsOf(names);
  return !areCells(names) && stems.length === 2 && stems.every((stem) => simplify(stem).length > 1);
}

/** Whether columns are numbered as samples are, or belong to genes, while nothing marks them as a table's cells. */
export function looksLikeSamples(table: Table, indexes: number[]): boolean {
  const names = indexes.map((index) => table.columns[index]);
  const hasGenes =
    /^gene/i.test(table.columns[0]) || /^(ENS[A-Z]*[GT]\d|AT\dG\d|FBgn\d|WBGene\d)/.test(table.preview[0]?.[0]);
  return !areCells(names) && ((table.hasHeader && stemsOf(names).length <= 2) || hasGenes);
}
