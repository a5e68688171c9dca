import { views } from "../../core/wasm/generated/views.js";
import { output, updated } from "../../core/wasm/workspace.js";
import type { CountedInput, Decision } from "../../pipeline/index.js";
import { LargestRows } from "../top-rows.js";
import { RowLister } from "./row-lister.js";
import { RowPlotter } from "./row-plots.js";
import { type RowPlots, type RowViews, SCATTERS } from "./types.js";
import { viewedBatches } from "./viewed-batches.js";

/** The most rows that a report lists in full, and the most discoveries that it lists of a longer input. */
export const MOST_LISTED = 100_000;
/** However few the discoveries are. */
const LEAST_LISTED = 1000;

const withDots = (rows: Float64Array, plots: RowPlots): Float64Array =>
  Float64Array.from(
    new Set([rows, ...SCATTERS.map((name) => plots[name]?.row ?? [])].flatMap((own) => [...own])),
  ).sort();

/**
 * The plots of the rows, and the rows for the table. With `listsAll` that takes one pass. Without, a second one lists
 * the discoveries and the rows of the dots, in memory that does not grow with the input.
 */
export async function viewRows(
  counted: CountedInput,
  decision: Decision,
  listsAll: boolean = counted.rows <= MOST_LISTED,
): Promise<{ views: RowViews; keys: Uint32Array }> {
  const hasAdjusted = "byClass" in decision ? decision.byClass.hasAdjusted : decision.byRow.adjusted !== undefined;
  const plotter = new RowPlotter(counted);
  const best = new LargestRows(Math.min(MOST_LISTED, Math.max(LEAST_LISTED, decision.summary.discoveries)));
  const counts = new Float64Array(3);
  let lister = listsAll ? new RowLister(counted.job, counted.rows, hasAdjusted) : undefined;

  for await (const viewed of viewedBatches(counted, decision, "Plotting")) {
    const { batch, heights, rejected, effects = null } = viewed;
    const { length } = batch;
    plotter.add(viewed);
    views.run((w) => w.call.markChanges(rejected, effects, length, w.reserve(Uint8Array, length), updated(counts)));
    lister?.add(viewed);
    if (lister) continue;
    const scores = batch.scratch("scores");
    views.run(({ call }) => call.discoveriesFirst(heights, rejected, length, output(scores)));
    best.add(scores, batch.firstRow);
  }
  const plots = plotter.plots();
  if (!lister) {
    lister = new RowLister(counted.job, withDots(best.rows(), plots), hasAdjusted);
    for await (const viewed of viewedBatches(counted, decision, "Listing")) lister.add(viewed);
  }
  const { listed, decisions, keys } = lister;
  return { views: { plots, directions: { up: counts[0], down: counts[1] }, listed, decisions }, keys };
}
