// What every stage of one run shares, and the pass over a table's blocks that they are made of.
import { recycle } from "../io/buffers.js";
import { type Keep, keptTable, type Store } from "../io/store.js";
import type { Table, TableBlock } from "../io/table/types.js";
import { inOrder } from "../threads/ordered.js";
import type { Worker } from "../threads/worker.js";
import type { FileOperations } from "./worker/operations.js";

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

/** The table, made ready for as many passes as the run has. */
export const keepForRun = (table: Table, run: Run): Table => (run.isOnePass ? table : keptTable(table, run.keep));

/** One pass over a table that reports progress and can be cancelled. */
export async function* blocksOf(table: Table, stage: string, run: Run): AsyncGenerator<TableBlock> {
  for await (const block of table.blocks()) {
    checkpoint(run, stage, block.progress);
    yield block;
  }
}

/** The prepare stage: what one of an analysis's `steps` gives for each batch, in order. */
export async function* prepare<Result>(
  table: Table,
  [analysis, step]: [analysis: string, step: string],
  argument: unknown,
  stage: string,
  run: Run,
): AsyncGenerator<Result> {
  const { workers } = run;
  await Promise.all(
    workers.map((worker) => worker.call("beginStep", { layout: table.layout, analysis, step, argument }, true)),
  );
  for await (const { results, spent } of inOrder(workers, blocksOf(table, stage, run), (worker, block) =>
    worker.call("runStep", block),
  )) {
    recycle(spent);
    yield* results as Result[];
  }
}
