// The rows on the caller's thread, for views. A row's key gives its results under any procedure, without the file.

import { emptyDecisions, expandDecisions, type RowDecisions } from "../core/classes/expand.js";
import { rowIdMerger } from "../core/classes/merge.js";
import { ResultReader, type RowResults } from "../core/classes/results.js";
import { recycle } from "../io/buffers.js";
import type { Batch } from "../io/index.js";
import { loadKept } from "../io/store.js";
import { recycleBlock } from "../io/table/make-table.js";
import { workerIndexOf } from "../threads/ordered.js";
import type { BatchRows } from "./analyses/analysis.js";
import { type CountedInput, planOf } from "./count.js";
import type { Decision } from "./decide.js";
import { checkpoint } from "./run.js";
import { changedFile, sliceResults } from "./worker/block-writer.js";
import { readerOf } from "./worker/job-reader.js";

/** Valid until the next batch. */
export interface KeyedBatch extends BatchRows {
  batch: Batch;
  /** The row ids of the merged classes. Loaded rows need none. */
  keys?: Uint32Array;
}

export async function* keyedBatches(
  { job, input, blocks, classOfId = [] }: CountedInput,
  stage: string,
): AsyncGenerator<KeyedBatch> {
  const mergers = classOfId.map((own) => rowIdMerger(own, (input as { orientationBits: number }).orientationBits));
  const { batch: all, read } = readerOf(planOf(job));
  let index = 0;
  for await (const block of job.table.blocks()) {
    checkpoint(job.run, stage, block.progress);
    const { firstRow } = all;
    const { rows = 0, rowIds } = blocks[index] ?? {};
    const kept = rowIds && (await loadKept(rowIds));
    const keys = kept && mergers[workerIndexOf(index, mergers.length)](new Uint32Array(kept.buffer, 0, rows));
    for (const batch of all.batchesOf(block)) {
      const start = batch.firstRow - firstRow;
      if (start + batch.length > rows) throw changedFile(job.table.name);
      yield { ...read(batch), batch, keys: keys?.subarray(start, start + batch.length) };
    }
    recycleBlock(block);
    if (keys) recycle(keys);
    index++;
  }
  all.scanner.giveBack();
}

/** Gives the results of a batch, valid until the next are asked for. */
export function resultsByKey(decision: Decision): (keyed: KeyedBatch) => RowResults {
  if ("byRow" in decision)
    return ({ batch }) => sliceResults(decision.byRow, batch.firstRow, batch.firstRow + batch.length);
  const reader = new ResultReader(decision.byClass);
  return ({ keys }) => reader.read(keys as Uint32Array);
}

/** The decisions for the keys of all rows. They overwrite earlier ones, since fresh memory is slow to touch. */
export function decisionsByKey(decision: Decision, keys: Uint32Array, earlier: RowDecisions): RowDecisions {
  if ("byRow" in decision) return decision.byRow;
  const { adjustedValues, shift, alpha, hasAdjusted } = decision.byClass;
  const decisions = emptyDecisions(keys.length, hasAdjusted, earlier);
  expandDecisions({ rowIds: keys, shift }, adjustedValues, alpha, decisions);
  return decisions;
}
