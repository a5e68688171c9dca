import type { RowResults } from "../../core/classes/results.js";
import { views } from "../../core/wasm/generated/views.js";
import { output } from "../../core/wasm/workspace.js";
import type { Batch } from "../../io/index.js";
import { type CountedInput, type Decision, keyedBatches, resultsByKey } from "../../pipeline/index.js";
import { significances } from "../grid.js";
import { effectOf } from "./effect.js";

/** A batch with all that the views show of its rows. Valid until the next. */
export interface ViewedBatch extends RowResults {
  batch: Batch;
  keys?: Uint32Array;
  /** −log10 p. */
  heights: Float64Array;
  /** One column for each of the job's `effects`. */
  allEffects: Float64Array[];
  /** The one that has a direction, on its scale. */
  effects?: Float64Array;
}

export function log2Of(values: Float64Array, logs: Float64Array): Float64Array {
  views.run(({ call }) => call.log2Values(values, logs.length, output(logs)));
  return logs;
}

export async function* viewedBatches(
  counted: CountedInput,
  decision: Decision,
  stage: string,
): AsyncGenerator<ViewedBatch> {
  const resultsOf = resultsByKey(decision);
  const effect = effectOf(counted.job);
  for await (const read of keyedBatches(counted, stage)) {
    const { batch, keys } = read;
    const results = { ...resultsOf(read), ...(read.logP && { logP: read.logP() }) };
    const allEffects = read.effects();
    const given = effect && allEffects[effect.index];
    const effects = given && effect.isRatio ? log2Of(given, batch.scratch("log effects")) : given;
    const heights = significances(results.logP, batch.scratch("heights"));
    yield { ...results, batch, keys, heights, allEffects, effects };
  }
}
