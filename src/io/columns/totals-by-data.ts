// What a whole file says on whether some of a test's columns are totals. A rare event also stays below its complement,
// so that alone proves nothing. But a count that often comes within chance of its neighbour would sometimes pass it.
import { DiscreteFdrError, warning } from "../../core/errors.js";
import { text } from "../../core/wasm/generated/text.js";
import { updated } from "../../core/wasm/workspace.js";
import { warnOnce } from "../table/make-table.js";
import type { Table } from "../table/types.js";
import { type CountTest, hasUsualNames } from "./count-columns.js";
import { isOutcomeName } from "./names.js";
import { MOST_BAD_SHARE, namedOrder, pairsOf, possibleOrders, totalsMessage } from "./totals.js";

/** The sums of `compareCounts`. */
const [ROWS, ABOVE, NEAR, FAR, SHARES] = [0, 1, 2, 3, 4];
export const COMPARISON_SUMS = 5;

/** Where one row in twelve of separate counts comes near, about a sixth as many pass: 30 rows leave a chance of 1%. */
const LEAST_NEAR_SHARE = 1 / 12;
const SURE_ROWS = 30;
const SUGGESTIVE_ROWS = 2;
const ONE_SIDED_ROWS = 20;
const CONSTANT_ROWS = 8;

export interface TotalsQuestion {
  test: CountTest;
  indexes: number[];
  isChosen: boolean;
  /** The null hypothesis has the two counts about equal. */
  expectsBalance?: boolean;
  onProgress(fraction: number): void;
}

interface Reading {
  order: number[];
  isNamed: boolean;
  /** For each count and its total. */
  sums: Float64Array[];
}

const holds = ({ sums, isNamed }: Reading): boolean =>
  sums.every((own) => own[ABOVE] <= (isNamed ? MOST_BAD_SHARE * own[ROWS] : 0));

const totalOf = (sums: Float64Array[], place: number): number => sums.reduce((total, own) => total + own[place], 0);

const comesNear = (sums: Float64Array[], rows: number): boolean =>
  sums.every((own) => own[FAR] > 0) && totalOf(sums, NEAR) >= Math.max(rows, LEAST_NEAR_SHARE * totalOf(sums, ROWS));

export const hasCountAbove = (sums: Float64Array): boolean => sums[ABOVE] > 0;

export const showsTotal = (sums: Float64Array): boolean => !hasCountAbove(sums) && comesNear([sums], SURE_ROWS);

function hasConstantTotals({ preview }: Table, { order }: Reading): boolean {
  const isConstant = (index: number): boolean => preview.every((cells) => cells[index] === preview[0][index]);
  return preview.length >= CONSTANT_ROWS && pairsOf(order).every(([x, n]) => isConstant(n) && !isConstant(x));
}

/** The readings that no row contradicts. It stops as soon as `isOpen` holds for none. */
async function weigh(
  table: Table,
  readings: Reading[],
  isOpen: (reading: Reading) => boolean,
  onProgress: (fraction: number) => void,
): Promise<Reading[]> {
  let open = readings;
  if (open.length === 0) return open;
  for await (const batch of table.batches()) {
    onProgress(batch.progress);
    for (const { order, sums } of open) {
      for (const [pair, columns] of pairsOf(order).entries()) {
        const [x, n] = columns.map((column) => batch.counts(column));
        text.run(({ call }) => call.compareCounts(x, n, batch.length, updated(sums[pair])));
      }
    }
    open = open.filter(isOpen);
    if (open.length === 0) break;
  }
  return open;
}

/** Stops where the columns could as well be counts with their totals, and warns where the signs are weaker. */
export async function checkSeparateCounts(table: Table, question: TotalsQuestion): Promise<void> {
  const { test, indexes, isChosen, expectsBalance } = question;
  const named = namedOrder(table, indexes);
  const areCalledSeparate =
    !named && (hasUsualNames(table, test, indexes) || indexes.every((index) => isOutcomeName(table.columns[index])));
  const readings = (named ? [named] : possibleOrders(table, indexes)).map(
    (order): Reading => ({
      order,
      isNamed: order === named,
      sums: pairsOf(order).map(() => new Float64Array(COMPARISON_SUMS)),
    }),
  );
  // Tables of rare events under plain names are common, and are not read twice.
  const isOpen = (reading: Reading): boolean =>
    holds(reading) && (!areCalledSeparate || comesNear(reading.sums, SURE_ROWS));
  const isOneSided = ({ sums: [own] }: Reading): boolean =>
    expectsBalance === true && own[ROWS] >= ONE_SIDED_ROWS && own[SHARES] >= own[ROWS] / 4;
  const signs: [(reading: Reading) => boolean, reason: string, stops: boolean][] = [
    [({ isNamed }) => isNamed, "by name", true],
    [({ sums }) => comesNear(sums, SURE_ROWS), "as the counts often come close but never pass", !areCalledSeparate],
    [isOneSided, "as the other count is never the larger", !isChosen],
    [({ sums }) => comesNear(sums, SUGGESTIVE_ROWS), "as the counts come close but never pass", false],
    [(reading) => hasConstantTotals(table, reading), "being the same in row after row", false],
  ];
  const left = await weigh(table, readings, isOpen, question.onProgress);
  for (const [shows, reason, stops] of signs) {
    const order = left.find(shows)?.order;
    if (!order) continue;
    const message = totalsMessage(table, test, indexes, order, reason);
    if (stops) throw new DiscreteFdrError("ambiguous-columns", message);
    warnOnce(table.warnings, warning("possible-totals", message));
    return;
  }
}
