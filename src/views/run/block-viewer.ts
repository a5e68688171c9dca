// The worker's side of the views: one more output of the write stage, which gives data in place of bytes.
import { views } from "../../core/wasm/generated/views.js";
import { updated } from "../../core/wasm/workspace.js";
import { writeRows } from "../../io/output/row-writer.js";
import type { BlockViewer } from "../../pipeline/outputs/output.js";
import { significances } from "../grid.js";
import { cutRows, markedPlaces, type RowChunk, scoresOf, valuesAt } from "./row-lister.js";
import { log2Of, type PlotState, RowPlotter } from "./row-plots.js";
import type { ViewPlan } from "./view-plan.js";

/** What one worker saw of the rows. */
export interface ViewedPart {
  plots: PlotState;
  chunks: RowChunk[];
  /** The discoveries that went up, went down, and all. */
  counts: Float64Array;
}

const STYLE = { separator: "\t", digits: 6 };
/** So many rows may be listed beyond those that are needed, before the list is cut. */
const SPARE_ROWS = 150_000;

export function blockViewer(plan: ViewPlan): BlockViewer<ViewedPart> {
  const { effect, printed, most } = plan;
  const plotter = new RowPlotter(plan);
  const counts = new Float64Array(3);
  let chunks: RowChunk[] = [];
  let { bound } = plan;
  let added = 0;

  return {
    add({ batch, firstRow, ...decided }) {
      const { length } = batch;
      const results = decided.results();
      const { rejected, adjusted } = results;
      const logP = decided.logP?.() ?? results.logP;
      const allEffects = decided.effects();
      const given = effect && allEffects[effect.index];
      const effects = given && effect.isRatio ? log2Of(given, batch.scratch("log effects")) : given;
      const heights = significances(logP, batch.scratch("heights"));
      const marks = new Uint8Array(length);
      plotter.add(batch, { firstRow, heights, effects, marks });
      views.run((w) =>
        w.call.markChanges(rejected, effects ?? null, length, w.reserve(Uint8Array, length), updated(counts)),
      );

      const places = most ? markedPlaces(scoresOf(heights, rejected, heights), bound, marks) : undefined;
      if (places?.length === 0) return;
      const columns = printed.map((index) => allEffects[index]);
      chunks.push({
        ...valuesAt({ logP, rejected, adjusted, effects }, places),
        rowNumbers: places && new Float64Array(places).map((place) => firstRow + place),
        firstRow,
        text: writeRows(batch, columns, STYLE, [null, places ? marks : null], decided.annotations?.()).slice(),
      });
      added += places?.length ?? 0;
      if (!most || added < most + SPARE_ROWS) return;
      const cut = cutRows(chunks, most, plotter.dotRows());
      [chunks, bound, added] = [cut.chunks, Math.max(bound, cut.bound), 0];
    },

    end: () => ({ plots: plotter.state(), chunks, counts }),
  };
}
