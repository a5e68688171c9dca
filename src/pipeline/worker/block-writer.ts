// The worker's side of the write stage: from a block of rows and their results to the bytes of each output.

import type { Batch as Columns, Model } from "../../api/index.js";
import { emptyDecisions, pickIndex } from "../../core/classes/expand.js";
import { rowIdMerger } from "../../core/classes/merge.js";
import { ResultReader, type ResultTable, type RowResults } from "../../core/classes/results.js";
import { DiscreteFdrError } from "../../core/errors.js";
import { ByteList, pooledCopy } from "../../io/buffers.js";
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

/** With `copies`, they are in pooled buffers. Plain p-values stand in for their logarithms, and are copied once. */
export function sliceResults(results: RowResults, start: number, end: number, copies = false): RowResults {
  const part = <T extends Float64Array | Uint8Array>(column: T): T =>
    (copies ? pooledCopy(column.subarray(start, end)) : column.subarray(start, end)) as T;
  const { p, logP, adjusted, rejected } = results;
  const own = part(p);
  return {
    p: own,
    logP: logP === p ? own : part(logP),
    adjusted: adjusted && part(adjusted),
    rejected: part(rejected),
  };
}

/** Without `classOfId`, the rows have the ids of the table. */
function lookupOf(table: ResultTable, rows: number, classOfId?: Uint32Array): ClassLookup {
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

export interface BlockWriter {
  /** Gives the bytes of each output. */
  write(task: BlockToWrite): Uint8Array[];
  viewer?: BlockViewer;
}

export async function openBlockWriter(
  job: JobReader,
  plan: WritePlan,
  model: Model | undefined,
  helpers: Helpers,
): Promise<BlockWriter> {
  const { outputs, classes, tiny = model?.tiny, views } = plan;
  const lookup = classes
    ? lookupOf(classes.table, classes.rows, classes.classOfId)
    : model && lookupOf(model.results, model.summary.m);
  const writers: OutputWriter[] = await Promise.all(
    outputs.map((output) => OUTPUTS[output.kind](job, output, lookup, tiny)),
  );
  const viewer = views ? await helpers.openViewer?.(views as never) : undefined;

  /** The batch starts at row `start` of its block. */
  function decide({ byRow, firstRow }: BlockToWrite, batch: Batch, start: number, kept?: Uint32Array): DecidedBatch {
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
      : located(job.origins, batch, () => (model as Model).rowIdsOf(read.columns as Columns));
    return { ...common, rowIds, extra: [], results: () => own((lookup as ClassLookup).read(rowIds)) };
  }

  function* decideBatches(task: BlockToWrite, rowIds: Uint32Array | undefined): Generator<DecidedBatch> {
    let start = 0;
    for (const batch of job.batch.batchesOf(task.block)) {
      yield decide(task, batch, start, rowIds);
      start += batch.length;
    }
  }

  function write(task: BlockToWrite): Uint8Array[] {
    const { block, spares } = task;
    const lists = spares.map((spare) => new ByteList(spare));
    let rowIds = task.rowIds && new Uint32Array(task.rowIds.buffer, task.rowIds.byteOffset, task.rowIds.length / 4);
    let isViewed = false;
    // Where only discoveries are written, the other sites leave the block before any of their effects is computed.
    if (rowIds && block.labels && outputs.every(({ onlyDiscoveries }) => onlyDiscoveries)) {
      if (viewer) for (const decided of decideBatches(task, rowIds)) viewer.add(decided);
      isViewed = true;
      const rejected = (lookup as ClassLookup).rejected(rowIds);
      rowIds = pickIndex(rowIds, keepRows(block, job.layout.columns.length, rejected));
    }
    for (const decided of decideBatches(task, rowIds)) {
      for (const [i, writer] of writers.entries()) lists[i].append(writer.rows(decided));
      if (!isViewed) viewer?.add(decided);
    }
    for (const [i, list] of lists.entries()) {
      const end = writers[i].endBlock?.();
      if (end) list.append(end);
      if (!outputs[i].isCompressed) continue;
      const compressed = helpers.compress?.(list.bytes) as Uint8Array;
      list.length = 0;
      list.append(compressed);
    }
    return lists.map(({ bytes }) => bytes);
  }

  return { write, viewer };
}
