// The worker's side of a job on files. One set of operations serves one worker, a thread or the caller's own.
import { type Batch as Columns, loadModel, type Model } from "../../api/index.js";
import { ByteList, bytesOf } from "../../io/buffers.js";
import { columnTypes } from "../../io/output/column-types.js";
import { SITE_OPERATIONS } from "../../io/sites/operations.js";
import type { BlockBatch } from "../../io/table/batch.js";
import { openBatch } from "../../io/table/make-table.js";
import { BATCH_ROWS } from "../../io/table/scanner.js";
import type { Batch, Layout, TableBlock } from "../../io/table/types.js";
import type { Analysis, BatchRows, Job } from "../analyses/analysis.js";
import { analysisOf } from "../analyses/table.js";
import { type BlockToWrite, BlockWriter, type Compress, type WritePlan, type WrittenBlock } from "./block-writer.js";
import { located } from "./locate.js";
import { type PartitionOperations, partitionWorker } from "./partition.js";
import { collectTinyLogs } from "./tiny-values.js";

/** What a worker needs of a job, as plain data. */
export type JobPlan = Pick<Job, "settings" | "plan" | "origins" | "test"> & { layout: Layout };

export const planOf = ({ settings, plan, origins, test, table }: Job): JobPlan => ({
  settings,
  plan,
  origins,
  test,
  layout: table.layout,
});

/** A job's batches, as one worker reads them. */
export interface JobReader extends JobPlan {
  batch: BlockBatch;
  read(batch: Batch): BatchRows;
}

export const readerOf = (job: JobPlan): JobReader => ({
  ...job,
  batch: openBatch(job.layout),
  read: analysisOf(job.settings.job).reader(job.plan, job.settings),
});

export type FileOperations = PartitionOperations &
  typeof SITE_OPERATIONS & {
    beginStep(task: { layout: Layout; analysis: string; step: string; argument: unknown }): void;
    runStep(block: TableBlock): { results: unknown[]; spent: Uint8Array };
    beginCounting(job: JobPlan): void;
    /** Gives the row ids, as bytes in the block's buffer. */
    countBlock(block: TableBlock): Uint8Array;
    takeTinyLogs(nothing: undefined): number[];
    /** The model then gives the results that are written. */
    openModel(bytes: Uint8Array): Pick<Model, "labels" | "inputs">;
    beginWriting(task: { job: JobPlan; plan: WritePlan }): Promise<void>;
    writeBlock(task: BlockToWrite): WrittenBlock;
  };

export function fileOperations(compress?: Compress): FileOperations {
  const { operations, partition } = partitionWorker();
  const rowIds = new Uint32Array(BATCH_ROWS);
  let inUse: BlockBatch | undefined;
  let step: (batch: Batch) => unknown;
  let reader: JobReader;
  let writer: BlockWriter;
  let tinyLogs: number[] = [];
  let model: Model | undefined;

  function use(batch: BlockBatch): void {
    inUse?.scanner.giveBack();
    inUse = batch;
  }

  return {
    ...operations,
    ...SITE_OPERATIONS,

    beginStep({ layout, analysis, step: name, argument }) {
      use(openBatch(layout));
      const steps: Analysis["steps"] = { columnTypes, ...analysisOf(analysis).steps };
      step = (batch) => steps[name](argument as never, batch);
    },

    runStep: (block) => ({ results: Array.from((inUse as BlockBatch).batchesOf(block), step), spent: block.bytes }),

    beginCounting(job) {
      tinyLogs = [];
      reader = readerOf(job);
      use(reader.batch);
    },

    countBlock(block) {
      const all = new ByteList(block.bytes);
      for (const batch of reader.batch.batchesOf(block)) {
        const read = reader.read(batch);
        collectTinyLogs(read, tinyLogs);
        const rows = partition().rowsOf(read.columns as Columns);
        located(reader.origins, batch, () => partition().count(rows, rowIds));
        all.append(bytesOf(rowIds.subarray(0, batch.length)));
      }
      return all.bytes;
    },

    takeTinyLogs: () => tinyLogs.splice(0),

    openModel(bytes) {
      model = loadModel(bytes);
      return { labels: model.labels, inputs: model.inputs };
    },

    beginWriting({ job, plan }) {
      reader = readerOf(job);
      use(reader.batch);
      writer = new BlockWriter(reader, plan, model, compress);
      return writer.open();
    },

    writeBlock: (task) => writer.write(task),
  };
}
