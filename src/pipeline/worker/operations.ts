// The worker's side of a job on files. One set of operations serves one worker, a thread or the caller's own.

import { type Batch as Columns, loadModel, type Model } from "../../api/index.js";
import { checkRows } from "../../core/laws/rows.js";
import { lawOf } from "../../core/laws/table.js";
import { ByteList, bytesOf } from "../../io/buffers.js";
import { variantsByTest } from "../../io/columns/mixed-tests.js";
import { summaryNames } from "../../io/counts/summary-rows.js";
import { columnTypes } from "../../io/output/column-types.js";
import { SITE_OPERATIONS } from "../../io/sites/operations.js";
import type { BlockBatch } from "../../io/table/batch.js";
import { openBatch } from "../../io/table/make-table.js";
import { isMissing } from "../../io/table/number-text.js";
import type { Batch } from "../../io/table/types.js";
import { batchMoments } from "../analyses/methylation/batches.js";
import { rangeRows } from "../analyses/methylation/range-rows.js";
import { batchTotals } from "../analyses/versus-rest.js";
import { type BlockWriter, type Helpers, openBlockWriter } from "./block-writer.js";
import { type JobReader, located, readerOf } from "./job-reader.js";
import type { FileOperations, Step } from "./messages.js";
import { partitionWorker } from "./partition.js";
import { collectTinyLogs } from "./tiny-values.js";

const STEPS: Record<Step, (argument: never, batch: Batch) => unknown> = {
  batchMoments,
  batchTotals,
  columnTypes,
  summaryNames,
  variantsByTest,
};

/** A whole number is one label however many zeros follow its point. */
function groupsOf(batch: Batch, column: number): (string | null)[] {
  const { codes, labels } = batch.labels(column);
  const groups = labels.map((label) => (isMissing(label) ? null : label.replace(/^(-?\d+)\.0+$/, "$1")));
  return Array.from(codes, (code) => groups[code]);
}

export function fileOperations(helpers: Helpers = {}): FileOperations {
  const { operations, partition } = partitionWorker();
  const tinyLogs: number[] = [];
  let inUse: BlockBatch | undefined;
  let step: (batch: Batch) => unknown;
  let reader: JobReader;
  let writer: BlockWriter;
  let model: Model | undefined;

  function use(batch: BlockBatch): void {
    inUse?.scanner.giveBack();
    inUse = batch;
  }

  function columnsOf(batch: Batch): Columns {
    const read = reader.read(batch);
    collectTinyLogs(read, tinyLogs);
    return read.columns as Columns;
  }

  return {
    ...operations,
    ...SITE_OPERATIONS,
    rangeRows,

    beginStep({ layout, step: name, argument }) {
      use(openBatch(layout));
      step = (batch) => STEPS[name](argument as never, batch);
    },

    runStep: (block) => ({ result: Array.from((inUse as BlockBatch).batchesOf(block), step), spent: [block.bytes] }),

    beginJob(job) {
      tinyLogs.length = 0;
      reader = readerOf(job);
      use(reader.batch);
    },

    countBlock(block) {
      const all = new ByteList();
      for (const batch of reader.batch.batchesOf(block)) {
        const rows = partition().rowsOf(columnsOf(batch));
        const { buffer, byteOffset } = all.extend(4 * batch.length);
        located(reader.origins, batch, () =>
          partition().count(rows, new Uint32Array(buffer, byteOffset, batch.length)),
        );
      }
      return { result: all.bytes, spent: [block.bytes, block.prepared] };
    },

    readBlock({ block, groupBy }) {
      const lists: ByteList[] = [];
      const groups: (string | null)[][] = [];
      for (const batch of reader.batch.batchesOf(block)) {
        const { columns, computed } = checkRows(reader.test, columnsOf(batch), reader.testOptions);
        const own = columns
          .slice(0, lawOf(reader.test).rowOption ? -1 : undefined)
          .map(([, values]) => values as Float64Array);
        for (const [j, values] of (computed?.toArrays(own.length) ?? own).entries())
          lists[j] = (lists[j] ?? new ByteList()).append(bytesOf(values));
        if (groupBy !== undefined) groups.push(groupsOf(batch, groupBy));
      }
      return {
        result: { columns: lists.map(({ bytes }) => bytes), groups: groups.flat() },
        spent: [block.bytes, block.prepared],
      };
    },

    takeTinyLogs: () => tinyLogs.splice(0),

    openModel(bytes) {
      model = loadModel(bytes);
      return { labels: model.labels, inputs: model.inputs };
    },

    async beginWriting(plan) {
      writer = await openBlockWriter(reader, plan, model, helpers);
    },

    writeBlock: (task) => ({
      result: writer.write(task),
      spent: [task.block.bytes, task.block.prepared, task.rowIds, task.byRow?.results],
    }),
    endViewing: () => writer.viewer?.end(),
  };
}
