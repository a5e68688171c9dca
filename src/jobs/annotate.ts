import { type AddedColumn, type Batch, createRowWriter } from "../io/index.js";
import { rows } from "../wasm/generated/rows.js";
import { output } from "../wasm/workspace.js";
import type { Decision, RowResults } from "./decide.js";
import { type Control, type Job, walk } from "./job.js";
import { locate } from "./locate.js";
import { reusedColumn } from "./reused-column.js";

/** Valid until the next batch. */
export interface AnnotatedBatch extends RowResults {
  batch: Batch;
  effects: Float64Array[];
}

/** The second pass. */
export async function* annotatedBatches(
  job: Job,
  decision: Decision,
  control: Control = {},
): AsyncIterable<AnnotatedBatch> {
  for await (const batch of walk(job.table, "Annotating", control)) {
    const { columns, effects, logP } = job.read(batch);
    let results: RowResults;
    try {
      results = decision.annotate(columns, batch);
    } catch (error) {
      throw locate(error, job, batch);
    }
    yield {
      batch,
      effects: effects(),
      p: results.p,
      adjusted: results.adjusted,
      rejected: results.rejected,
      get logP() {
        return logP?.() ?? results.logP;
      },
    };
  }
}

export interface ResultOptions {
  format?: "tsv" | "csv";
  /** Further columns, each with a value for every row of the job. */
  extra?: Record<string, Float64Array>;
}

export interface ResultWriter {
  header(): Uint8Array;
  /** A view of a buffer that the next batch overwrites. */
  rows(annotated: AnnotatedBatch): Uint8Array;
}

/** Writes the input's columns, the effect sizes, `p` and `log10_p` (unless they were the input), `p_adjusted` and `rejected`. */
export function createResultWriter(job: Job, { format, extra = {} }: ResultOptions = {}): ResultWriter {
  const addsP = job.test !== "p-values";
  const names = [
    ...job.effectNames,
    ...(addsP ? ["p", "log10_p"] : []),
    "p_adjusted",
    "rejected",
    ...Object.keys(extra),
  ];
  const writer = createRowWriter(job.table, names, { format });
  const [log10Column, blankColumn, decisionColumn] = [reusedColumn(), reusedColumn(), reusedColumn()];

  function pColumns({ p, logP }: AnnotatedBatch): AddedColumn[] {
    const log10P = log10Column(p.length);
    rows.run((w) => w.call.log10Cells(logP, p.length, output(log10P)));
    return [{ values: p, logs: logP }, log10P];
  }

  return {
    header: () => writer.header(),
    rows(annotated) {
      const { batch, effects, p, adjusted, rejected } = annotated;
      const decisions = decisionColumn(batch.length);
      rows.run((w) => w.call.decisionCells(rejected, p, batch.length, output(decisions)));
      return writer.rows(batch, [
        ...effects,
        ...(addsP ? pColumns(annotated) : []),
        adjusted ?? blankColumn(batch.length).fill(Number.NaN),
        decisions,
        ...Object.values(extra).map((column) => column.subarray(batch.firstRow, batch.firstRow + batch.length)),
      ]);
    },
  };
}

/** The whole result, as the command writes it. Copy a chunk to keep it. */
export async function* resultBytes(
  job: Job,
  decision: Decision,
  options: ResultOptions = {},
  control: Control = {},
): AsyncIterable<Uint8Array> {
  const writer = createResultWriter(job, options);
  yield writer.header();
  for await (const annotated of annotatedBatches(job, decision, control)) yield writer.rows(annotated);
}
