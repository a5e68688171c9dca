import { choice as oneOf } from "../../core/check/options.js";
import { DiscreteFdrError, warning } from "../../core/errors.js";
import { warnOnce } from "../table/make-table.js";
import { isCount, isNumber, numberOf } from "../table/number-text.js";
import { P_SCALES, type PColumn, type Table } from "../table/types.js";
import { dataColumns } from "./data-columns.js";
import {
  type ColumnChoice,
  findColumn,
  hasColumns,
  indexesWhere,
  listColumns,
  shareOf,
  typedColumns,
} from "./find-column.js";
import { mixedInPreview, reportMixed, testColumns } from "./mixed-tests.js";
import { isAdjustedName, isOtherQuantityName, logarithmIn, rankOfPName } from "./p-names.js";

function scaleOf(table: Table, index: number): PColumn["scale"] {
  const name = table.columns[index];
  const logarithm = logarithmIn(name);
  if (!logarithm) return "p";
  // Older PLINK 2 and REGENIE write −log10 p under LOG10_P. The sign tells, and the other sign is then refused.
  const signed = table.preview.map((cells) => numberOf(cells[index])).find((value) => Math.abs(value) > 0);
  const isNegated =
    logarithm.isNegated || (signed === undefined ? !/^(log10_p|log\(P\)|ln.*)$/.test(name) : signed > 0);
  const sign = isNegated ? "-" : "";
  const isMetal = hasColumns(table, "markername", "allele1", "allele2");
  const base = logarithm.base ?? (isMetal ? "log10" : undefined);
  if (base) return `${sign}${base}` as PColumn["scale"];
  const cause = /log_?2/i.test(name)
    ? "to base 2, which are not read. Turn them into p-values first"
    : `but does not say to which base. Give ‹--scale› ${sign}log10 or ‹--scale› ${sign}ln`;
  const message = `Column ${listColumns(table, [index])} of ${table.name} holds logarithms, ${cause}.`;
  throw new DiscreteFdrError("ambiguous-scale", message);
}

/** The columns whose names make the strongest claim to be the p-values. One that is all missing comes last. */
export function namedPColumns(table: Table): number[] {
  const named = indexesWhere(table, (name) => rankOfPName(name) < Infinity);
  const filled = named.filter((index) => shareOf(table, index, isNumber) > 0);
  const candidates = filled.length > 0 ? filled : named;
  const best = candidates.reduce((least, index) => Math.min(least, rankOfPName(table.columns[index])), Infinity);
  return candidates.filter((index) => rankOfPName(table.columns[index]) === best);
}

/** Whether only its values speak for the column. A bare list of numbers needs no name. */
export const isPColumnGuessed = (table: Table): boolean =>
  namedPColumns(table).length === 0 && (table.hasHeader || table.columns.length > 1);

function onlyFractions(table: Table): number[] {
  if (table.columns.length === 1) return [0];
  const numeric = dataColumns(table, isNumber);
  const found = numeric.length === 1 ? numeric : numeric.filter((index) => shareOf(table, index, isCount) < 1);
  const fits = (cell: string): boolean => numberOf(cell) <= 1 || logarithmIn(table.columns[found[0]]) !== undefined;
  return found.length === 1 && shareOf(table, found[0], fits) > 0.5 ? found : [];
}

export function onlyPColumn(table: Table): number {
  const named = namedPColumns(table);
  const found = named.length > 0 ? named : onlyFractions(table);
  if (found.length !== 1) {
    const message = `Cannot tell which column of ${table.name} holds the p-values. Choose it with ‹--column›.`;
    const known =
      found.length > 1 ? `It could be: ${listColumns(table, found)}.` : `Its columns: ${listColumns(table)}.`;
    throw new DiscreteFdrError("ambiguous-columns", `${message} ${known}`);
  }
  const name = table.columns[found[0]];
  if (named.length > 0 || !(isAdjustedName(name) || isOtherQuantityName(name))) return found[0];
  const held = isAdjustedName(name) ? "values that are adjusted already" : "something else";
  const message = `${table.name} has no column of p-values: by its name, column ${listColumns(table, found)} holds ${held}.`;
  throw new DiscreteFdrError(
    "ambiguous-columns",
    `${message} To use it all the same, give ‹--column› ${typedColumns(table, found)}.`,
  );
}

/** Says what was taken where the file offered more than one column, or named none. */
function noteChoice(table: Table, index: number): void {
  const taken = `${table.name}: took column ${listColumns(table, [index])} for the p-values`;
  const others = indexesWhere(
    table,
    (name, other) => other !== index && rankOfPName(name) < Infinity && !logarithmIn(name),
  );
  const warn = (code: string, rest: string): void => warnOnce(table.warnings, warning(code, `${taken}, ${rest}.`));
  if (isPColumnGuessed(table))
    warn("guessed-p-column", `though no name says so. ‹--column› ${typedColumns(table, [index])} confirms it`);
  else if (others.length > 0)
    warn("main-p-column", `as the main one. ‹--column› chooses another: ${listColumns(table, others)}`);
}

/**
 * The column of p-values: the one chosen, the one named as the usual tools name it, or the only one of fractions.
 * Its scale follows its name unless it is given. A table with several tests a variant needs the choice, and gets a warning.
 */
export function pColumn(table: Table, choice?: ColumnChoice, scale?: PColumn["scale"]): PColumn {
  const index = choice === undefined ? onlyPColumn(table) : findColumn(table, choice);
  const tests = testColumns(table);
  const mixed = tests && mixedInPreview(table, tests);
  if (mixed) reportMixed(table, tests, mixed, index, choice !== undefined);
  if (choice === undefined) noteChoice(table, index);
  return { index, scale: scale === undefined ? scaleOf(table, index) : oneOf("scale", scale, P_SCALES, "p") };
}
