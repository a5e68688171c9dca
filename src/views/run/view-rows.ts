// The caller's side of the views of rows.
import { rowsUpTo } from "../../core/classes/ranking.js";
import { TestedClasses } from "../../core/classes/tested-classes.js";
import { countAtMost } from "../../core/ties.js";
import { type Decided, type Viewing, writeResults } from "../../pipeline/index.js";
import type { ViewedPart } from "./block-viewer.js";
import { cutRows, joinTexts, joinValues } from "./row-lister.js";
import { RowPlotter } from "./row-plots.js";
import type { RowViews } from "./types.js";
import { type ViewPlan, viewPlanOf } from "./view-plan.js";

/** The most rows that a report lists in full, and the most discoveries that it lists of a longer input. */
const MOST_LISTED = 100_000;
/** However few the discoveries are. */
const LEAST_LISTED = 1000;

function merged(plan: ViewPlan, parts: ViewedPart[]): RowViews {
  const plotter = new RowPlotter(plan);
  plotter.merge(parts.map(({ plots }) => plots));
  const all = parts.flatMap(({ chunks }) => chunks).sort((first, second) => first.firstRow - second.firstRow);
  const chunks = plan.most ? cutRows(all, plan.most, plotter.dotRows()).chunks : all;
  const { rejected, adjusted, ...values } = joinValues(chunks);
  const [up, down] = [0, 1].map((i) => parts.reduce((sum, { counts }) => sum + counts[i], 0));
  return {
    plots: plotter.plots(),
    directions: { up, down },
    listed: { columns: plan.columns, range: plan.range, chunks: joinTexts(chunks), ...values },
    decisions: { rejected, adjusted },
  };
}

/** Where the discoveries are the smallest p-values, the classes tell beforehand which rows are the strongest. */
function boundOf({ counted: { input }, decision: { summary } }: Decided, most: number): number {
  const { discoveries, threshold, relabelling } = summary;
  if (discoveries < most || most === 0) return -1;
  const isRanked = input instanceof TestedClasses && !relabelling && rowsUpTo(input.ranking, threshold) === discoveries;
  if (!isRanked) return -Number.MIN_VALUE;
  const { values, cumulative } = input.ranking;
  // The slack covers the rounding of the logarithm, and p-values that doubles hold only roughly.
  return Math.max(-Number.MIN_VALUE, Math.min(300, -Math.log10(values[countAtMost(cumulative, most - 1)])) - 1e-6);
}

/** Asks the write stage for the views. Without `listsAll`, their memory does not grow with the input. */
export function viewingOf({ counted, decision }: Decided, listsAll: boolean = counted.rows <= MOST_LISTED): Viewing {
  const { discoveries } = decision.summary;
  const most = listsAll ? undefined : Math.min(MOST_LISTED, Math.max(LEAST_LISTED, discoveries));
  return { plan: viewPlanOf(counted.job, { most, bound: boundOf({ counted, decision }, most ?? 0) }) };
}

/** The plots of the rows, and the rows for the table. They take a pass of their own, unless one has made them. */
export async function viewRows(decided: Decided): Promise<RowViews> {
  const { viewing = viewingOf(decided) } = decided;
  if (!viewing.parts) for await (const _ of writeResults(decided.counted.job, [], { ...decided, viewing }));
  return merged(viewing.plan as ViewPlan, viewing.parts as ViewedPart[]);
}
