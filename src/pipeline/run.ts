// What every stage of one run shares, and the pass over a table's blocks that they are made of.

import { withProgress } from "../core/wasm/progress.js";
import { recycleAll } from "../io/buffers.js";
import type { Keep, Store } from "../io/store.js";
import { dealBlocks } from "../io/table/deal-blocks.js";
import { keptTable } from "../io/table/kept-table.js";
import type { Table, TableBlock } from "../io/table/types.js";
import type { Worker } from "../threads/worker.js";
import type { Answer, FileOperations, Step } from "./worker/messages.js";

export type FileWorker = Worker<FileOperations>;

export interface Control {
  signal?: AbortSignal;
  /** `fraction` is undefined for a stage of unknown length. */
  onProgress?(stage: string, fraction?: number): void;
}

export interface Run {
  /** They serve one job at a time. */
  workers: FileWorker[];
  /** For the whole run. */
  keep: Keep;
  /** For what can be freed sooner. */
  openStore(): Store;
  control: Control;
  /** Nothing is written from the rows afterwards, so nothing is kept for that. */
  isOnePass?: boolean;
}

export function checkpoint({ control }: Pick<Run, "control">, stage: string, fraction: number = Number.NaN): void {
  control.signal?.throwIfAborted();
  control.onProgress?.(stage, Number.isNaN(fraction) ? undefined : fraction);
}

/** Runs synchronous work as a stage, whose long kernels report progress and can be cancelled. */
export function asStage<T>(run: Pick<Run, "control">, stage: string, work: () => T): T {
  checkpoint(run, stage);
  return withProgress((done, total) => checkpoint(run, stage, done / total), work);
}

/** The table, made ready for as many passes as the run has. */
export const keepForRun = (table: Table, run: Run): Table => (run.isOnePass ? table : keptTable(table, run.keep));

/** One pass in which the workers take a table's blocks in turn. It reports progress, and can be cancelled. */
export async function* overBlocks<Result>(
  table: Table,
  stage: string,
  run: Run,
  work: (worker: FileWorker, block: TableBlock, index: number) => Promise<Answer<Result>>,
): AsyncGenerator<Result> {
  for await (const { result, spent } of dealBlocks(run.workers, table, async (worker, block, index) => {
    checkpoint(run, stage, block.progress);
    return work(worker, block, index);
  })) {
    recycleAll(spent);
    yield result;
  }
}

/** The prepare stage: what a step gives for each batch, in order. */
export async function* prepare<Result>(
  table: Table,
  step: Step,
  argument: unknown,
  stage: string,
  run: Run,
): AsyncGenerator<Result> {
  const task = { layout: table.layout, step, argument };
  await Promise.all(run.workers.map((worker) => worker.call("beginStep", task, true)));
  for await (const results of overBlocks(table, stage, run, (worker, block) => worker.call("runStep", block)))
    yield* results as Result[];
}
