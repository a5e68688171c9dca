// What the caller and a worker say to each other about a job on files. All of it is plain data.

import type { Model, TestName } from "../../api/index.js";
import type { ResultTable, RowResults } from "../../core/classes/results.js";
import type { TinyValues } from "../../core/procedures/underflow.js";
import type { Style } from "../../io/output/added-columns.js";
import type { ParquetField } from "../../io/output/column-types.js";
import type { SITE_OPERATIONS } from "../../io/sites/operations.js";
import type { TableBlock, TableLayout } from "../../io/table/types.js";
import type { rangeRows } from "../analyses/methylation/range-rows.js";
import type { Settings } from "../analyses/settings.js";
import type { PartitionOperations } from "./partition.js";

/** What a worker needs of a job. */
export interface JobPlan {
  settings: Settings;
  plan: unknown;
  origins: number[];
  test: TestName;
  testOptions: object;
  layout: TableLayout;
}

export interface OutputPlan {
  kind: "table" | "bed" | "dmr" | "parquet";
  style: Style;
  onlyDiscoveries?: boolean;
  /** For methylation: the least size of the difference in a row that is written. */
  minDifference?: number;
  /** For `dmr`: the most bases between two neighbours of a run. */
  dmrGap?: number;
  /** Not for `dmr`, whose lines are finished on the caller's thread. */
  isCompressed?: boolean;
  /** For Parquet. `writeResults` finds them. */
  fields?: ParquetField[];
}

export interface WritePlan {
  outputs: OutputPlan[];
  /** With `classOfId`, for the row ids of this worker. Without it, results come with each block or from a model. */
  classes?: { table: ResultTable; classOfId: Uint32Array; rows: number };
  tiny?: TinyValues;
  /** For the viewer. */
  views?: unknown;
}

export interface BlockToWrite {
  block: TableBlock;
  firstRow: number;
  /** What the count stage kept for the block's rows. */
  rowIds?: Uint8Array;
  /** Or else their results, and further columns. */
  byRow?: { results: RowResults; extra: Float64Array[] };
  /** A buffer for each output. */
  spares: Uint8Array[];
}

/** Buffers go back to the caller, whose pool they came from. */
export interface Answer<Result> {
  result: Result;
  spent: unknown[];
}

/** What the prepare stage may ask of every batch. */
export type Step = "batchMoments" | "batchTotals" | "columnTypes" | "summaryNames" | "variantsByTest";

export type FileOperations = PartitionOperations &
  typeof SITE_OPERATIONS & {
    beginStep(task: { layout: TableLayout; step: Step; argument: unknown }): void;
    runStep(block: TableBlock): Answer<unknown[]>;
    rangeRows: typeof rangeRows;
    beginJob(job: JobPlan): void;
    /** Gives the row ids, as bytes. */
    countBlock(block: TableBlock): Answer<Uint8Array>;
    /** Gives the bytes of each of the law's columns, and each row's label in the column `groupBy`. */
    readBlock(task: {
      block: TableBlock;
      groupBy?: number;
    }): Answer<{ columns: Uint8Array[]; groups: (string | null)[] }>;
    takeTinyLogs(nothing: undefined): number[];
    /** The model then gives the results that are written. */
    openModel(bytes: Uint8Array): Pick<Model, "labels" | "inputs">;
    beginWriting(plan: WritePlan): Promise<void>;
    writeBlock(task: BlockToWrite): Answer<Uint8Array[]>;
    endViewing(nothing: undefined): unknown;
  };
