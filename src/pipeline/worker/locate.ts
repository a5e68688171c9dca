import { DiscreteFdrError } from "../../core/errors.js";
import type { Batch } from "../../io/index.js";
import type { BlockBatch } from "../../io/table/batch.js";

/** An error of the API, which knows a row of a batch, as one that names the file, the line and the cells at `origins`. */
export function locate(error: unknown, origins: number[], batch: Batch, firstRow = 0): unknown {
  if (!(error instanceof DiscreteFdrError) || error.row === undefined) return error;
  const row = error.row - firstRow;
  const { name, columns } = (batch as BlockBatch).layout;
  const cells = origins.map((column) => `${columns[column]} = ${batch.text(row, column)}`);
  const cause = error.message.replace(/^Column \S+, row \d+, is [^:]*: /, "").replace(/\brow \d+ \(.*?\)/, "this");
  return new DiscreteFdrError(error.code, `${name}, line ${batch.line(row)} (${cells.join(", ")}): ${cause}`, error);
}

/** Runs `work` on the rows of a batch, so that an error names its place in the file. */
export function located<T>(origins: number[], batch: Batch, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw locate(error, origins, batch);
  }
}
