// Some results need every row in memory: a group or a local FDR for each, or a critical value for each rank.
import { Tests } from "../api/tests/tests.js";
import { tallyRows } from "../core/classes/tally-rows.js";
import { concatenate } from "../core/concatenate.js";
import { nullsOf } from "../core/laws/nulls.js";
import { checkRows, storedRows, storedWidth } from "../core/laws/rows.js";
import { lawOf } from "../core/laws/table.js";
import { recycle } from "../io/buffers.js";
import { type Batch, type ColumnChoice, findColumn } from "../io/index.js";
import { isMissing } from "../io/table/number-text.js";
import type { Job } from "./analyses/analysis.js";
import type { CountedBlock, CountedInput } from "./count.js";
import { asStage } from "./decide.js";
import { blocksOf } from "./run.js";
import { locate } from "./worker/locate.js";
import { planOf, readerOf } from "./worker/operations.js";
import { collectTinyLogs } from "./worker/tiny-values.js";

/** Reads the file again, as far as the row of `error`, to name its line. */
async function locateInFile(error: unknown, job: Job): Promise<unknown> {
  const { row } = error as { row?: number };
  if (row === undefined) return error;
  for await (const batch of job.table.batches()) {
    if (row < batch.firstRow + batch.length) return locate(error, job.origins, batch, batch.firstRow);
  }
  return error;
}

/** A whole number is one label however many zeros follow its point. */
function groupsOf(batch: Batch, column: number): (string | null)[] {
  const { codes, labels } = batch.labels(column);
  const groups = labels.map((label) => (isMissing(label) ? null : label.replace(/^(-?\d+)\.0+$/, "$1")));
  return Array.from(codes, (code) => groups[code]);
}

/** Reads all rows into memory and tests them in one call, unless the job has its tests already. */
export async function loadRows(job: Job, groupBy?: ColumnChoice): Promise<CountedInput> {
  const { run, test, testOptions } = job;
  const labelColumn = groupBy === undefined ? undefined : findColumn(job.table, groupBy);
  const nulls = nullsOf(test, testOptions, job.shape);
  const pieces = Array.from({ length: job.tests ? 0 : storedWidth(nulls) }, (): Float64Array[] => []);
  const groups: (string | null)[][] = [];
  const tinyLogs: number[] = [];
  const blocks: CountedBlock[] = [];
  const { batch: all, read } = readerOf(planOf(job));
  for await (const block of blocksOf(job.table, "Reading", run)) {
    const { firstRow } = all;
    for (const batch of all.batchesOf(block)) {
      const own = read(batch);
      collectTinyLogs(own, tinyLogs);
      const columns = job.tests ? [] : checkRows(test, own.columns, testOptions).columns;
      for (const [j, list] of pieces.entries()) list.push((columns[j][1] as Float64Array).slice());
      if (labelColumn !== undefined) groups.push(groupsOf(batch, labelColumn));
    }
    blocks.push({ rows: all.firstRow - firstRow });
    recycle(block.bytes);
  }
  all.scanner.giveBack();

  const columns = pieces.map((list) => concatenate(Float64Array, list.splice(0)).values);
  try {
    const input =
      job.tests ??
      (lawOf(test).isUniform
        ? columns[0]
        : asStage(run, "Testing", () => new Tests(tallyRows(nulls, storedRows(nulls, testOptions, columns)))));
    return {
      job,
      rows: input.length,
      input,
      blocks,
      tinyLogs,
      groups: labelColumn === undefined ? undefined : groups.flat(),
    };
  } catch (error) {
    throw await locateInFile(error, job);
  }
}
