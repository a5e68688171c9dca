import { show } from "../../core/check/options.js";
import { DiscreteFdrError, refuse } from "../../core/errors.js";
import { isMissing } from "../table/number-text.js";
import type { Table } from "../table/types.js";
import { simplify } from "./names.js";

/** A name in any case, or a number counted from 1. */
export type ColumnChoice = string | number;

const LISTED_COLUMNS = 30;

export const indexesWhere = (table: Table, test: (name: string, index: number) => boolean): number[] =>
  table.columns.flatMap((name, index) => (test(name, index) ? [index] : []));

/** Columns as a message lists them. */
export function listColumns(table: Table, indexes: number[] = [...table.columns.keys()]): string {
  const listed = indexes.slice(0, LISTED_COLUMNS).map((index) => `${index + 1} ${show(table.columns[index])}`);
  return listed.join(", ") + (indexes.length > LISTED_COLUMNS ? ", …" : "");
}

/** Columns as a flag takes them: by name where that is safe to type, and otherwise by number. */
export function typedColumns(table: Table, indexes: number[]): string {
  const isSafe = (name: string): boolean =>
    table.hasHeader && /^[a-z_][\w.]*$/i.test(name) && table.columns.indexOf(name) === table.columns.lastIndexOf(name);
  return indexes.map((index) => (isSafe(table.columns[index]) ? table.columns[index] : index + 1)).join(",");
}

/** The share of a column's first cells that pass `test`, among those that are not missing; NaN if all are. */
export function shareOf(table: Table, index: number, test: (cell: string) => boolean): number {
  const cells = table.preview.map((row) => row[index]).filter((cell) => !isMissing(cell));
  return cells.filter(test).length / cells.length;
}

/** The one column whose name passes `test`, if there is any. */
function onlyColumn(table: Table, test: (name: string) => boolean): number | undefined {
  const matches = indexesWhere(table, test);
  if (matches.length < 2) return matches[0];
  const message = `${table.name} has several columns of the same name: ${listColumns(table, matches)}. Choose by number.`;
  throw new DiscreteFdrError("ambiguous-columns", message);
}

export const hasColumns = (table: Table, ...names: string[]): boolean =>
  names.every((name) => table.columns.some((other) => simplify(other) === name));

/** The columns of the first set of names, without case or punctuation, that the table has in full. */
export const columnsNamed = (table: Table, sets: string[]): number[] | undefined =>
  sets
    .map((set) => set.split(" "))
    .find((names) => hasColumns(table, ...names))
    ?.map((name) => onlyColumn(table, (other) => simplify(other) === name) as number);

/** The first column of each of these names, or the `usual` places if one is lacking. */
export function columnsOr(table: Table, names: string[], usual: number[]): number[] {
  const own = table.columns.map(simplify);
  return hasColumns(table, ...names) ? names.map((name) => own.indexOf(name)) : usual;
}

/** The index of a column. An exact name comes first, then a name in another case, then a number. */
export function findColumn(table: Table, choice: ColumnChoice): number {
  const fold = (name: string): string => name.normalize().trim().replace(/^#/, "").toLowerCase();
  const named =
    typeof choice === "string"
      ? (onlyColumn(table, (name) => name === choice) ?? onlyColumn(table, (name) => fold(name) === fold(choice)))
      : undefined;
  const index = named ?? (/^\s*\d+\s*$/.test(String(choice)) ? Number(choice) - 1 : -1);
  if (table.columns[index] !== undefined) return index;
  const known = table.hasHeader
    ? `Its columns: ${listColumns(table)}.`
    : `It has ${table.columns.length}, and no header: choose by number.`;
  throw new DiscreteFdrError("unknown-column", `${table.name} has no column ${show(choice)}. ${known}`, {
    value: choice,
  });
}

export function findColumns(table: Table, choices: ColumnChoice[]): number[] {
  const indexes = choices.map((choice) => findColumn(table, choice));
  const repeated = indexes.find((index, i) => indexes.indexOf(index) < i);
  if (repeated === undefined) return indexes;
  refuse(`Column ${listColumns(table, [repeated])} of ${table.name} is chosen twice.`);
}

/** By its header, or by the line above a header that was not taken for one. */
export const isVcf = ({ columns, preamble }: Table): boolean =>
  /^#?CHROM,POS,ID,REF,ALT,QUAL,FILTER,INFO/.test(columns.join()) || /^##fileformat=VCF/.test(preamble[0] ?? "");
