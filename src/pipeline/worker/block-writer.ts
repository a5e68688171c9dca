// The worker's side of the write stage: from a block of rows and their results to the bytes of each output.

import type { Batch as Columns, Model } from "../../api/index.js";
import { emptyDecisions, pickIndex } from "../../core/classes/expand.js";
import { rowIdMerger } from "../../core/classes/merge.js";
import { ResultReader, type RowResults } from "../../core/classes/results.js";
import { DiscreteFdrError } from "../../core/errors.js";
import { ByteList } from "../../io/buffers.js";
import { keepRows } from "../../io/table/column-table.js";
import type { Batch } from "../../io/table/types.js";
import { once } from "../once.js";
import { bedWriter } from "../outputs/bed.js";
import type { BlockViewer, ClassLookup, DecidedBatch, OpenViewer, OutputWriter } from "../outputs/output.js";
import { runsWriter } from "../outputs/runs.js";
import { tableWriter } from "../outputs/table.js";
import { type JobReader, located } from "./job-reader.js";
import type { BlockToWrite, OutputPlan, WritePlan } from "./messages.js";

const OUTPUTS = {
  table: tableWriter,
  bed: bedWriter,
  dmr: runsWriter,
  parquet: async (job: JobReader, plan: OutputPlan) => (await import("../outputs/parquet.js")).parquetWriter(job, plan),
};

/** What a worker is handed by the program that starts it. */
export interface Helpers {
  /** The pieces that it gives must be valid one after another. */
  compress?(bytes: Uint8Array): Uint8Array;
  openViewer?: OpenViewer;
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
  const merged = (rowIds: Uint32Array): Uint32Array => merge?.(rowIds.slice()) ?? rowIds;
  function rejected(rowIds: Uint32Array): Uint8Array {
    const decisions = emptyDecisions(rowIds.length, false);
    reader.write(merged(rowIds), decisions);
    return decisions.rejected;
  }
  return {
    table,
    rows,
    idCount: (classOfId ?? table.encodedP).length,
    read: (rowIds) => reader.read(merged(rowIds)),
    rejected,
  };
}

export const changedFile = (name: string): DiscreteFdrError =>
  new DiscreteFdrError("changed-file", `${name} changed while it was being read.`);

export class BlockWriter {
  viewer: BlockViewer | undefined;
  private readonly lookup: ClassLookup | undefined;
  private writers: OutputWriter[] = [];

  constructor(
    private readonly job: JobReader,
    private readonly plan: WritePlan,
    private readonly model: Model | undefined,
    private readonly helpers: Helpers,
  ) {
    if (plan.classes) this.lookup = lookupOf(plan.classes);
    else if (model) this.lookup = lookupOf({ table: model.results, rows: model.summary.m });
  }

  async open(): Promise<void> {
    const { job, plan, lookup } = this;
    const tiny = plan.tiny ?? this.model?.tiny;
    this.writers = await Promise.all(plan.outputs.map((output) => OUTPUTS[output.kind](job, output, lookup, tiny)));
    if (plan.views) this.viewer = await this.helpers.openViewer?.(plan.views as never);
  }

  write(task: BlockToWrite): Uint8Array[] {
    const { block, spares } = task;
    const lists = spares.map((spare) => new ByteList(spare));
    let rowIds = task.rowIds && new Uint32Array(task.rowIds.buffer, task.rowIds.byteOffset, task.rowIds.length / 4);
    let { viewer } = this;
    // Where only discoveries are written, the other sites leave the block before any of their effects is computed.
    if (rowIds && block.labels && this.plan.outputs.every(({ onlyDiscoveries }) => onlyDiscoveries)) {
      if (viewer) for (const decided of this.decideBatches(task, rowIds)) viewer.add(decided);
      viewer = undefined;
      const rejected = (this.lookup as ClassLookup).rejected(rowIds);
      rowIds = pickIndex(rowIds, keepRows(block, this.job.layout.columns.length, rejected));
    }
    for (const decided of this.decideBatches(task, rowIds)) {
      for (const [i, writer] of this.writers.entries()) lists[i].append(writer.rows(decided));
      viewer?.add(decided);
    }
    for (const [i, list] of lists.entries()) {
      const end = this.writers[i].endBlock?.();
      if (end) list.append(end);
      if (!this.plan.outputs[i].isCompressed) continue;
      const compressed = this.helpers.compress?.(list.bytes) as Uint8Array;
      list.length = 0;
      list.append(compressed);
    }
    return lists.map(({ bytes }) => bytes);
  }

  private *decideBatches(task: BlockToWrite, rowIds: Uint32Array | undefined): Generator<DecidedBatch> {
    let start = 0;
    for (const batch of this.job.batch.batchesOf(task.block)) {
      yield this.decide(task, rowIds, batch, start);
      start += batch.length;
    }
  }

  /** The batch starts at row `start` of its block. */
  private decide(
    { byRow, firstRow }: BlockToWrite,
    kept: Uint32Array | undefined,
    batch: Batch,
    start: number,
  ): DecidedBatch {
    const { job, lookup } = this;
    const end = start + batch.length;
    const read = job.read(batch);
    const common = { ...read, batch, firstRow: firstRow + start, effects: once(read.effects) };
    if (end > (byRow?.results.p.length ?? kept?.length ?? end)) throw changedFile(job.layout.name);
    const own = (results: RowResults): RowResults =>
      read.p && read.logP ? { ...results, p: read.p(), logP: read.logP() } : results;
    if (byRow) {
      const extra = byRow.extra.map((column) => column.subarray(start, end));
      return { ...common, extra, results: () => own(sliceResults(byRow.results, start, end)) };
    }
    const rowIds = kept
      ? kept.subarray(start, end)
      : located(job.origins, batch, () => (this.model as Model).rowIdsOf(read.columns as Columns));
    return { ...common, rowIds, extra: [], results: () => own((lookup as ClassLookup).read(rowIds)) };
  }
}
