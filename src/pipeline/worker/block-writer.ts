// The worker's side of the write stage: from a block of rows and their results to the bytes of each output.
import type { Batch as Columns, Model } from "../../api/index.js";
import { rowIdMerger } from "../../core/classes/merge.js";
import { ResultReader, type ResultTable, type RowResults } from "../../core/classes/results.js";
import { DiscreteFdrError } from "../../core/errors.js";
import type { TinyValues } from "../../core/procedures/underflow.js";
import { ByteList } from "../../io/buffers.js";
import type { Style } from "../../io/output/added-columns.js";
import { BATCH_ROWS } from "../../io/table/scanner.js";
import type { Batch, TableBlock } from "../../io/table/types.js";
import type { BatchRows } from "../analyses/analysis.js";
import { bedWriter } from "../outputs/bed.js";
import type { Field } from "../outputs/parquet.js";
import { runsWriter } from "../outputs/runs.js";
import { tableWriter } from "../outputs/table.js";
import { located } from "./locate.js";
import type { JobReader } from "./operations.js";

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

const OUTPUTS = {
  table: tableWriter,
  bed: bedWriter,
  dmr: runsWriter,
  parquet: async (job: JobReader, plan: OutputPlan) => (await import("../outputs/parquet.js")).parquetWriter(job, plan),
};

export interface OutputPlan {
  kind: keyof typeof OUTPUTS;
  style: Style;
  onlyDiscoveries?: boolean;
  /** For methylation: the least size of the difference in a row that is written. */
  minDifference?: number;
  /** For `dmr`: the most bases between two neighbours of a run. */
  dmrGap?: number;
  /** Not for `dmr`, whose lines are finished on the caller's thread. */
  isCompressed?: boolean;
  /** For Parquet. `writeResults` finds them. */
  fields?: Field[];
}

export interface WritePlan {
  outputs: OutputPlan[];
  /** With `classOfId`, for the row ids of this worker. Without it, results come with each block or from a model. */
  classes?: { table: ResultTable; classOfId: Uint32Array; rows: number };
  tiny?: TinyValues;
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

export interface WrittenBlock {
  outputs: Uint8Array[];
  spent: Uint8Array[];
}

/** The pieces that it gives must be valid one after another. */
export type Compress = (bytes: Uint8Array) => Uint8Array;

export function once<T>(compute: () => T): () => T {
  let value: T | undefined;
  return () => {
    value ??= compute();
    return value;
  };
}

export const sliceResults = (results: RowResults, start: number, end: number, copies = false): RowResults =>
  Object.fromEntries(
    Object.entries(results).map(([name, column]) => [name, column?.[copies ? "slice" : "subarray"](start, end)]),
  ) as unknown as RowResults;

/** Without `classOfId`, the rows have the ids of the table. */
function lookupOf({
  table,
  rows,
  classOfId,
}: Pick<ClassLookup, "table" | "rows"> & { classOfId?: Uint32Array }): ClassLookup {
  const reader = new ResultReader(table);
  const merge = classOfId && rowIdMerger(classOfId, table.idShift);
  const read = (rowIds: Uint32Array): RowResults => reader.read(merge?.(rowIds.slice()) ?? rowIds);
  return { table, rows, idCount: (classOfId ?? table.encodedP).length, read };
}

export const changedFile = (name: string): DiscreteFdrError =>
  new DiscreteFdrError("changed-file", `${name} changed while it was being read.`);

export class BlockWriter {
  private readonly lookup: ClassLookup | undefined;
  private writers: OutputWriter[] = [];
  private readonly room = new Uint32Array(BATCH_ROWS);

  constructor(
    private readonly job: JobReader,
    private readonly plan: WritePlan,
    private readonly model: Model | undefined,
    private readonly compress: Compress | undefined,
  ) {
    if (plan.classes) this.lookup = lookupOf(plan.classes);
    else if (model) this.lookup = lookupOf({ table: model.results, rows: model.summary.m });
  }

  async open(): Promise<void> {
    const { job, plan, lookup } = this;
    const tiny = plan.tiny ?? this.model?.tiny;
    this.writers = await Promise.all(plan.outputs.map((output) => OUTPUTS[output.kind](job, output, lookup, tiny)));
  }

  write(task: BlockToWrite): WrittenBlock {
    const { block, firstRow, rowIds, spares } = task;
    const lists = spares.map((spare) => new ByteList(spare));
    this.job.batch.firstRow = firstRow;
    for (const batch of this.job.batch.batchesOf(block)) {
      const decided = this.decide(task, batch, batch.firstRow - firstRow);
      for (const [i, writer] of this.writers.entries()) lists[i].append(writer.rows(decided));
    }
    for (const [i, list] of lists.entries()) {
      const end = this.writers[i].endBlock?.();
      if (end) list.append(end);
      if (!this.plan.outputs[i].isCompressed) continue;
      const compressed = (this.compress as Compress)(list.bytes);
      list.length = 0;
      list.append(compressed);
    }
    return { outputs: lists.map(({ bytes }) => bytes), spent: rowIds ? [block.bytes, rowIds] : [block.bytes] };
  }

  /** The batch starts at row `start` of its block. */
  private decide({ rowIds: kept, byRow }: BlockToWrite, batch: Batch, start: number): DecidedBatch {
    const { job, lookup } = this;
    const end = start + batch.length;
    const read = job.read(batch);
    const common = { ...read, batch, effects: once(read.effects) };
    if (end > (byRow?.results.p.length ?? (kept ? kept.length / 4 : end))) throw changedFile(job.layout.name);
    if (byRow) {
      const extra = byRow.extra.map((column) => column.subarray(start, end));
      return { ...common, extra, results: () => sliceResults(byRow.results, start, end) };
    }
    const rowIds = kept
      ? new Uint32Array(kept.buffer, kept.byteOffset + 4 * start, batch.length)
      : located(job.origins, batch, () =>
          (this.model as Model).rowIdsOf(read.columns as Columns, this.room.subarray(0, batch.length)),
        );
    return { ...common, rowIds, extra: [], results: () => (lookup as ClassLookup).read(rowIds) };
  }
}
