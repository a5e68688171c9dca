import { createTally, type Tally, type Tests } from "../index.js";
import type { ColumnChoice } from "../io/index.js";
import { holdRows } from "./hold.js";
import { type Control, type Job, walk } from "./job.js";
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

export interface StudyOptions {
  /** Keep every row in memory, for results that a tally cannot give. */
  hold?: boolean;
  /** The column of group labels for the weighted procedure. It implies `hold`. */
  groupBy?: ColumnChoice;
}

/** One pass over the job's rows. The tally's labels hold the job's settings. */
export async function tallyJob(job: Job, control: Control = {}): Promise<Tally> {
  const tally = createTally(job.test, { ...job.testOptions, labels: settingsToLabels(job.settings) });
  for await (const batch of walk(job.table, "Counting", control)) {
    const { columns } = job.read(batch);
    try {
      tally.add(columns);
    } catch (error) {
      throw locate(error, job, batch);
    }
  }
  return tally;
}

/** The first pass. */
export async function studyJob(job: Job, options: StudyOptions = {}, control: Control = {}): Promise<Study> {
  if (job.tests) return { job, rows: job.tests.length, input: job.tests };
  if (options.hold || options.groupBy !== undefined) return holdRows(job, options.groupBy, control);
  const tally = await tallyJob(job, control);
  return { job, rows: tally.rows, input: tally };
}
