// What every kind of output is given, and gives.
import type { ResultTable, RowResults } from "../../core/classes/results.js";
import type { Batch } from "../../io/table/types.js";
import type { BatchRows } from "../analyses/analysis.js";

/** Valid until the next batch. */
export interface DecidedBatch extends BatchRows {
  batch: Batch;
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
}

/** The bytes that it gives are valid until it is called again. */
export interface OutputWriter {
  rows(decided: DecidedBatch): Uint8Array;
  endBlock?(): Uint8Array;
}
