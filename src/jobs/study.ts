import { createTally, type Tally, type TallyOptions, type TestName, type Tests } from "../index.js";
import type { Batch, ColumnChoice } from "../io/index.js";
import { holdRows } from "./hold.js";
import { type Control, type Job, type TestColumns, walk } from "./job.js";
import { locate } from "./locate.js";
import { settingsToLabels } from "./settings.js";

/** All that a procedure needs to know of a job's rows. Keep it to try other procedures without reading again. */
export interface Study {
  job: Job;
  rows: number;
  /** A tally, unless the rows are held. */
  input: Tally | Tests | Float64Array;
  /** Each row's label in the column `groupBy`. */
  groups?: string[];
}

/** A batch's arrays are reused as soon as the next batch is asked for. */
export type TallyStep = (batches: AsyncIterable<TestColumns>, test: TestName, options: TallyOptions) => Promise<Tally>;

export interface StudyOptions {
  tally?: TallyStep;
  /** Keep every row in memory, for results that a tally cannot give. */
  hold?: boolean;
  /** The column of group labels for the weighted procedure. It implies `hold`. */
  groupBy?: ColumnChoice;
}

export const tallyBatches: TallyStep = async (batches, test, options) => {
  const tally = createTally(test, options);
  for await (const columns of batches) tally.add(columns);
  return tally;
};

/** One pass over the job's rows. The tally's labels hold the job's settings. */
export async function tallyJob(job: Job, step: TallyStep = tallyBatches, control: Control = {}): Promise<Tally> {
  const pass = walk(job.table, "Counting", control)[Symbol.asyncIterator]();
  let batch: Batch | undefined;
  // It has no `return`, so a step that fails leaves its batch readable for the message.
  const batches: AsyncIterator<TestColumns> = {
    async next() {
      batch = undefined;
      const { done, value } = await pass.next();
      if (done) return { done, value: undefined };
      const { columns } = job.read(value);
      batch = value;
      return { value: columns };
    },
  };
  try {
    const options = { ...job.testOptions, labels: settingsToLabels(job.settings) };
    return await step({ [Symbol.asyncIterator]: () => batches }, job.test, options);
  } catch (error) {
    throw locate(error, job, batch);
  } finally {
    await pass.return?.();
  }
}

/** The first pass. */
export async function studyJob(job: Job, options: StudyOptions = {}, control: Control = {}): Promise<Study> {
  if (job.tests) return { job, rows: job.tests.length, input: job.tests };
  if (options.hold || options.groupBy !== undefined) return holdRows(job, options.groupBy, control);
  const tally = await tallyJob(job, options.tally, control);
  return { job, rows: tally.rows, input: tally };
}
