import type { Column } from "../core/check/columns.js";
import { wholeNumber } from "../core/check/options.js";
import { views } from "../core/wasm/generated/views.js";
import { significances } from "./grid.js";
import { doublesOf } from "./volcano.js";

const BLOCK = 4096;

/** The rows of the `most` largest scores above −1, largest first and ties in row order. */
export function largestRows(scores: Float64Array, most: number): Float64Array {
  return views.run((workspace) => {
    const { call } = workspace;
    const [kept, rows] = [0, 1].map(() => workspace.reserve(Float64Array, 2 * most + BLOCK));
    let [count, bound] = [0, -1];
    for (let start = 0; start < scores.length && most > 0; start += BLOCK) {
      const block = scores.subarray(start, start + BLOCK);
      count = call.appendAbove(block, block.length, start, bound, kept, rows, count);
      if (count <= 2 * most) continue;
      call.sortCandidates(kept, rows, count);
      [count, bound] = [most, kept.view()[most - 1]];
    }
    call.sortCandidates(kept, rows, count);
    return rows.view(Math.min(count, most)).slice();
  });
}

/**
 * The rows with the smallest p-values, smallest first and ties in row order. In R, `head(order(p), count) - 1`.
 *
 * @example topRows(tests.logP, 10);
 */
export function topRows(logP: Column, count = 100): Uint32Array {
  const heights = significances(doublesOf("logP", logP));
  return new Uint32Array(largestRows(heights, Math.min(wholeNumber("count", count, 0), heights.length)));
}
