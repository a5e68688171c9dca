// Adjusted values below the range of doubles, as logarithms. They are few, and follow from the p-value alone.
import { rowsAbove } from "../classes/procedure-input.js";
import type { TestedClasses } from "../classes/tested-classes.js";
import type { FdrSummary } from "./summary.js";
import { PROCEDURES } from "./table.js";

/** Up to here a p-value can have an adjusted value that underflows, or decide another's. */
export const TINY_P = 1e-290;

/** Natural logarithms: of distinct p-values, ascending, and of their adjusted values. */
export interface TinyValues {
  logP: number[];
  logAdjusted: number[];
}

/** Each tiny p-value of the classes as its logarithm, with its number of rows. */
function tinyClasses(tested: TestedClasses): [log: number, rows: number][] {
  if (rowsAbove(tested, TINY_P) === tested.size) return [];
  const logs = tested.logP();
  const found: [number, number][] = [];
  for (let i = 0; i < logs.length; i++) if (tested.p[i] < TINY_P) found.push([logs[i], tested.counts[i]]);
  return found;
}

/**
 * It takes the classes or, for p-values from a file, the logarithm of each one below `TINY_P`. Undefined if there are
 * none, or if the method would need the null laws that far out.
 */
export function logAdjustedValues(summary: FdrSummary, source: TestedClasses | number[]): TinyValues | undefined {
  const { adjustLogs } = PROCEDURES[summary.method];
  if (!adjustLogs) return undefined;
  const tiny = Array.isArray(source) ? source.map((log) => [log, 1]) : tinyClasses(source);
  const rowsUpTo = new Map<number, number>();
  let rows = 0;
  for (const [log, count] of tiny.sort(([first], [second]) => first - second || 0)) {
    rows += count;
    rowsUpTo.set(log, rows);
  }
  const logs = Float64Array.from(rowsUpTo.keys());
  adjustLogs(logs, Float64Array.from(rowsUpTo.values()), summary);
  // A p-value of exactly 0 takes its rank, but needs no entry.
  const first = Number(rowsUpTo.has(Number.NEGATIVE_INFINITY));
  if (logs.length === first) return undefined;
  return { logP: [...rowsUpTo.keys()].slice(first), logAdjusted: [...logs.subarray(first)] };
}
