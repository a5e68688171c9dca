// A test takes counts that do not overlap, while many tools write a count beside its total.

import { numberOf } from "../table/number-text.js";
import type { Table } from "../table/types.js";
import { listColumns, typedColumns } from "./find-column.js";
import { includesByName, simplify } from "./names.js";

/** The ways in which two or four columns can be counts and their totals, each as places in the order x, n, x, n. */
const PAIRINGS: Record<number, number[][]> = {
  2: [
    [0, 1],
    [1, 0],
  ],
  4: [
    [0, 1, 2, 3],
    [1, 0, 3, 2],
    [0, 2, 1, 3],
    [2, 0, 3, 1],
  ],
};

/** A few bad rows do not overrule a name. */
export const MOST_BAD_SHARE = 0.1;

const ordersOf = (indexes: number[]): number[][] =>
  PAIRINGS[indexes.length].map((places) => places.map((place) => indexes[place]));

export const pairsOf = (order: number[]): [count: number, total: number][] =>
  order.flatMap((total, place) => (place % 2 === 1 ? [[order[place - 1], total]] : []));

const breaks = (order: number[]) => (cells: string[]) =>
  pairsOf(order).some(([count, total]) => numberOf(cells[count]) > numberOf(cells[total]));

/** The orders in which none of the first rows has a count above its total. */
export const possibleOrders = ({ preview }: Table, indexes: number[]): number[][] =>
  ordersOf(indexes).filter((order) => !preview.some(breaks(order)));

export const isPlainlyTotal = (name: string): boolean => /^(n|total|coverage|depth|trials)\d?$/.test(simplify(name));

/** The order in which the totals have names that mean nothing else, whatever the rows hold. */
export const plainOrder = ({ columns }: Table, indexes: number[]): number[] | undefined =>
  ordersOf(indexes).find((order) =>
    order.every((index, place) => isPlainlyTotal(columns[index]) === (place % 2 === 1)),
  );

/** The order in which the totals have such names, unless the first rows overrule them. */
export function namedOrder({ columns, preview }: Table, indexes: number[]): number[] | undefined {
  return ordersOf(indexes).find(
    (order) =>
      pairsOf(order).every(([count, total]) => includesByName(columns[total], columns[count])) &&
      preview.filter(breaks(order)).length <= MOST_BAD_SHARE * preview.length,
  );
}

/** `order` has each count followed by its total, as `--with-totals` takes them. */
export function totalsMessage(table: Table, test: string, indexes: number[], order: number[], reason: string): string {
  const totals = pairsOf(order).map(([, total]) => total);
  const found = `In ${table.name}, ${listColumns(table, totals)} could be ${totals.length > 1 ? "totals" : "a total"}, ${reason}, while the test takes counts that do not overlap.`;
  const flags =
    test === "versus-rest"
      ? `If they are two samples, give ‹--versus-rest› ${typedColumns(table, indexes)}.`
      : `For counts with their totals, give ‹--columns› ${typedColumns(table, order)} ‹--with-totals›. For separate counts, give ‹--columns› ${typedColumns(table, indexes)} ‹--no-with-totals›.`;
  return `${found} ${flags}`;
}
