// The count, merge and test stages of a job on files.
import type { FdrOptions, Tests } from "../api/index.js";
import { TestedClasses } from "../core/classes/tested-classes.js";
import { checkFdrOptions } from "../core/procedures/options.js";
import { recycle } from "../io/buffers.js";
import type { Kept } from "../io/store.js";
import type { Job } from "./analyses/analysis.js";
import { type Merged, mergePartitions, openPartitions, type TestControl } from "./classes.js";
import { checkpoint, overBlocks } from "./run.js";
import type { JobPlan } from "./worker/messages.js";

/** What the first pass leaves of each block of the table. */
export interface CountedBlock {
  rows: number;
  /** Those of the worker that counted it. Absent where the rows are loaded. */
  rowIds?: Kept;
}

/** All that a procedure needs to know of a job's rows. Keep it to try other procedures without reading again. */
export interface CountedInput {
  job: Job;
  rows: number;
  /** Tested classes, unless the rows are loaded. */
  input: TestedClasses | Tests | Float64Array;
  blocks: CountedBlock[];
  /** With tested classes: for each worker, the class of each of its ids. */
  classOfId?: Uint32Array[];
  /** With loaded rows: each one's label in the column `groupBy`. */
  groups?: (string | null)[];
  /** From `collectTinyLogs`. */
  tinyLogs: number[];
}

export const planOf = ({ settings, plan, origins, test, testOptions, table }: Job): JobPlan => ({
  settings,
  plan,
  origins,
  test,
  testOptions,
  layout: table.layout,
});

export const beginJob = (job: Job): Promise<unknown> =>
  Promise.all(job.run.workers.map((worker) => worker.call("beginJob", planOf(job), true)));

export const takeTinyLogs = async ({ run }: Job): Promise<number[]> =>
  (await Promise.all(run.workers.map((worker) => worker.call("takeTinyLogs", undefined)))).flat();

/** One pass, in which each worker counts some of the blocks. With `test`, their classes are tested too. */
export async function countBlocks(
  job: Job,
  countsOrientations: boolean,
  test?: TestControl,
): Promise<[Merged, CountedBlock[]]> {
  const { run, shape } = job;
  const { workers } = run;
  const spec = { test: job.test, options: job.testOptions, shape, countsOrientations };
  await Promise.all([openPartitions(workers, spec), beginJob(job)]);
  const blocks: CountedBlock[] = [];
  for await (const rowIds of overBlocks(job.table, "Counting", run, (worker, block) =>
    worker.call("countBlock", block),
  )) {
    if (!run.isOnePass) blocks.push({ rows: rowIds.length / 4, rowIds: run.keep(rowIds) });
    recycle(rowIds);
  }
  checkpoint(run, "Merging");
  return [await mergePartitions(workers, spec, test), blocks];
}

/**
 * The first pass, and the p-values of its classes. `options` tells which procedure comes first. Orientations are needed
 * for the weighted one, and take a little longer.
 */
export async function countRows(job: Job, countsOrientations = true, options: FdrOptions = {}): Promise<CountedInput> {
  const onProgress = (fraction: number): void => checkpoint(job.run, "Testing", fraction);
  const [merged, blocks] = await countBlocks(job, countsOrientations, {
    settings: checkFdrOptions(options),
    onProgress,
  });
  const input = new TestedClasses(merged.nulls, merged.list, merged.encoded);
  return { job, rows: merged.rows, input, blocks, classOfId: merged.classOfId, tinyLogs: await takeTinyLogs(job) };
}
