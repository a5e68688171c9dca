import { DiscreteFdrError } from "../../core/errors.js";
import type { Batch } from "../../io/index.js";
import type { BlockBatch } from "../../io/table/batch.js";
import { openBatch } from "../../io/table/make-table.js";
import type { BatchRows } from "../analyses/analysis.js";
import { analysisOf } from "../analyses/table.js";
import type { JobPlan } from "./messages.js";

/** A job's batches, as one worker reads them. */
export interface JobReader extends JobPlan {
  batch: BlockBatch;
  read(batch: Batch): BatchRows;
}

export const readerOf = (job: JobPlan): JobReader => ({
  ...job,
  batch: openBatch(job.layout),
  read: (batch) => analysisOf(job.settings.job).read(batch, job.plan, job.settings),
});

/** An error of the API, which knows a row of a batch, as one that names the file, the line and the cells at `origins`. */
export function locate(error: unknown, origins: number[], batch: Batch, firstRow = 0): unknown {
  if (!(error instanceof DiscreteFdrError) || error.row === undefined) return error;
  const row = error.row - firstRow;
  const { name, columns, delimiter } = (batch as BlockBatch).layout;
  // Joined sites and their regions have no line in any file.
  const place =
    !delimiter && columns[0] === "chr"
      ? `${batch.text(row, 0)}:${batch.text(row, 1)}${columns[2] === "end" ? `-${batch.text(row, 2)}` : ""}${columns[3] === "name" ? ` ${batch.text(row, 3)}` : ""}`
      : `line ‹${batch.line(row)}›`;
  const cells = origins.map((column) => `${columns[column]} = ${batch.text(row, column)}`);
  return new DiscreteFdrError(
    error.code,
    `${name}, ${place} (${cells.join(", ")}): ${error.reason ?? error.message}`,
    error,
  );
}

/** Runs `work` on the rows of a batch, so that an error names its place in the file. */
export function located<T>(origins: number[], batch: Batch, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw locate(error, origins, batch);
  }
}
