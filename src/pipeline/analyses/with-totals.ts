// The counts of `fisher` and `binomial`, which a file may give with their totals.
import type { Option } from "../../core/check/option.js";
import { text } from "../../core/wasm/generated/text.js";
import { output } from "../../core/wasm/workspace.js";
import { checkSeparateCounts } from "../../io/columns/totals-by-data.js";
import { type Batch, countColumns, type Table } from "../../io/index.js";
import { checkpoint, type Run } from "../run.js";
import type { Settings } from "./analysis.js";

export interface CountSettings extends Settings {
  /** Left out, counts are separate, but a file that may have totals is refused. */
  withTotals?: boolean;
  probability?: number;
}

export const withTotalsOption = (columns: string): Option => ({
  label: "Counts with their totals",
  help: `the columns are ${columns}, where n includes x`,
  kind: "flag",
  isNegatable: true,
  fallback: false,
});

export async function findCounts(
  table: Table,
  test: "fisher" | "binomial",
  { columns, withTotals, probability = 0.5 }: CountSettings,
  run: Run,
): Promise<number[]> {
  const indexes = countColumns(table, test, columns, withTotals);
  if (withTotals !== undefined) return indexes;
  await checkSeparateCounts(table, {
    test,
    indexes,
    isChosen: columns !== undefined,
    expectsBalance: test === "binomial" && Math.abs(probability - 0.5) <= 0.1,
    onProgress: (fraction) => checkpoint(run, "Checking", fraction),
  });
  return indexes;
}

/** A batch's counts, none of which includes another. */
export function separateCounts(batch: Batch, indexes: number[], { withTotals }: CountSettings): Float64Array[] {
  const counts = indexes.map((index) => batch.counts(index));
  for (let total = 1; withTotals && total < counts.length; total += 2) {
    const [x, n] = counts.slice(total - 1);
    counts[total] = batch.scratch(`rest ${total}`);
    const row = text.run(({ call }) => call.subtractCounts(x, n, batch.length, output(counts[total])));
    if (row >= 0) throw batch.error("invalid-count", row, indexes[total - 1], `it is above its total, ${n[row]}`);
  }
  return counts;
}
