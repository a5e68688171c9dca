// Some results need every row in memory: a group or a local FDR for each, or a critical value for each rank.
import { Tests } from "../api/tests/tests.js";
import { tallyRows } from "../core/classes/tally-rows.js";
import { concatenate } from "../core/concatenate.js";
import { nullsOf } from "../core/laws/nulls.js";
import { storedRows, storedWidth } from "../core/laws/rows.js";
import { lawOf } from "../core/laws/table.js";
import { type ColumnChoice, findColumn } from "../io/index.js";
import { isMissing } from "../io/table/number-text.js";
import type { Job } from "./analyses/analysis.js";
import { beginJob, type CountedBlock, type CountedInput, takeTinyLogs } from "./count.js";
import { asStage, overBlocks } from "./run.js";
import { locate } from "./worker/job-reader.js";

/** Reads the file again, as far as the row of `error`, to name its line. */
async function locateInFile(error: unknown, job: Job): Promise<unknown> {
  const { row } = error as { row?: number };
  if (row === undefined) return error;
  for await (const batch of job.table.batches()) {
    if (row < batch.firstRow + batch.length) return locate(error, job.origins, batch, batch.firstRow);
  }
  return error;
}

/** A larger file may have more rows than memory holds. */
const MOST_LOADED_BYTES = 2 ** 31;

/** Whether the first rows show plain p-values that nearly all differ. Counting those into classes gains nothing. */
export function rowsHardlyRepeat({ test, table, origins }: Job, bytes = Infinity): boolean {
  const cells = table.preview.map((row) => row[origins[0]]).filter((cell) => !isMissing(cell) && Number(cell) !== 1);
  return (
    lawOf(test).isUniform === true &&
    bytes <= MOST_LOADED_BYTES &&
    cells.length - new Set(cells).size <= cells.length / 200
  );
}

/** Reads all rows into memory, and tests them in one call. */
export async function loadRows(job: Job, groupColumn?: ColumnChoice): Promise<CountedInput> {
  const { run, test, testOptions } = job;
  const groupBy = groupColumn === undefined ? undefined : findColumn(job.table, groupColumn);
  const nulls = nullsOf(test, testOptions, job.shape);
  const parts = Array.from({ length: storedWidth(nulls) }, (): Float64Array[] => []);
  const labels: (string | null)[][] = [];
  const blocks: CountedBlock[] = [];
  await beginJob(job);
  for await (const { columns, groups } of overBlocks(job.table, "Reading", run, (worker, block) =>
    worker.call("readBlock", { block, groupBy }),
  )) {
    for (const [j, { buffer, length }] of columns.entries()) parts[j].push(new Float64Array(buffer, 0, length / 8));
    labels.push(groups);
    blocks.push({ rows: (columns[0]?.length ?? 0) / 8 });
  }
  const columns = parts.map((list) => concatenate(Float64Array, list.splice(0)).values);
  try {
    const input = lawOf(test).isUniform
      ? columns[0]
      : asStage(run, "Testing", () => new Tests(tallyRows(nulls, storedRows(nulls, testOptions, columns))));
    const groups = groupBy === undefined ? undefined : labels.flat();
    return { job, rows: input.length, input, blocks, groups, tinyLogs: await takeTinyLogs(job) };
  } catch (error) {
    throw await locateInFile(error, job);
  }
}
