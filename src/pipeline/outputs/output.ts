// What every kind of output is given, and gives.
import type { ResultTable, RowResults } from "../../core/classes/results.js";
import type { Batch } from "../../io/table/types.js";
import type { BatchRows } from "../analyses/analysis.js";

/** Valid until the next batch. */
export interface DecidedBatch extends BatchRows {
  batch: Batch;
  /** In the whole table. A worker's own count of a text's rows skips the blocks of the others. */
  firstRow: number;
  /** Valid until results are looked up again. */
  results(): RowResults;
  /** If the results come from classes. */
  rowIds?: Uint32Array;
  /** Further columns. */
  extra: Float64Array[];
}

/** What an output is told of the classes, if the results come from them. */
export interface ClassLookup {
  table: ResultTable;
  /** The rows that were tested. */
  rows: number;
  /** The ids that this worker's rows may have. */
  idCount: number;
  /** Valid until the next call. */
  read(rowIds: Uint32Array): RowResults;
  rejected(rowIds: Uint32Array): Uint8Array;
}

/** The bytes that it gives are valid until it is called again. */
export interface OutputWriter {
  rows(decided: DecidedBatch): Uint8Array;
  endBlock?(): Uint8Array;
}

/** The output that gives data in place of bytes. The views depend on the pipeline, so a worker is handed this one. */
export interface BlockViewer<Part = unknown> {
  add(decided: DecidedBatch): void;
  end(): Part;
}

export type OpenViewer = (plan: never) => BlockViewer | Promise<BlockViewer>;
