// The caller's side of the write stage.
import { takeBytes } from "../io/buffers.js";
import { headerLine } from "../io/output/row-writer.js";
import { loadKept } from "../io/store.js";
import type { Job } from "./analyses/analysis.js";
import { beginJob, type CountedInput } from "./count.js";
import type { Decision } from "./decide.js";
import { RunJoiner } from "./outputs/runs.js";
import { addedNames } from "./outputs/table.js";
import { overBlocks } from "./run.js";
import { changedFile, sliceResults } from "./worker/block-writer.js";
import type { BlockToWrite, OutputPlan } from "./worker/messages.js";

/** A request for the views of the rows. A full pass leaves what each worker saw in `parts`. */
export interface Viewing {
  plan: unknown;
  parts?: unknown[];
}

/** Without it, the results come from the model that the workers have opened. */
export interface Decided {
  counted: CountedInput;
  decision: Decision;
  /** With loaded rows: further columns, each with a value for every row. */
  extra?: Record<string, Float64Array>;
  viewing?: Viewing;
}

/** The first line of the result table. */
export const resultHeader = (job: Job, separator: string, extra?: object): string =>
  headerLine(job.table.columns, addedNames(job, extra), separator);

/** What the first pass left of a block, whose first row is `start`. */
async function resultsOf(
  { counted, decision, extra = {} }: Decided,
  index: number,
  start: number,
): Promise<Pick<BlockToWrite, "rowIds" | "byRow">> {
  if (index >= counted.blocks.length) throw changedFile(counted.job.table.name);
  const { rows, rowIds } = counted.blocks[index];
  if ("byClass" in decision) return { rowIds: rowIds && (await loadKept(rowIds)) };
  const results = sliceResults(decision.byRow, start, start + rows, true);
  return { byRow: { results, extra: Object.values(extra).map((all) => all.slice(start, start + rows)) } };
}

/** For an output whose blocks cannot just follow one another: makes the file's bytes of them, on the caller's thread. */
interface Joiner {
  start?(): Uint8Array;
  add(block: Uint8Array): Uint8Array;
  end(): Uint8Array;
}

async function openOutput(job: Job, plan: OutputPlan, extra?: object): Promise<{ plan: OutputPlan; joiner?: Joiner }> {
  if (plan.kind === "dmr") return { plan, joiner: new RunJoiner(plan.dmrGap) };
  if (plan.kind !== "parquet") return { plan };
  const { ParquetFile, parquetFields } = await import("./outputs/parquet.js");
  const fields = await parquetFields(job, extra);
  return { plan: { ...plan, fields }, joiner: new ParquetFile(fields) };
}

/** For one block after another, the bytes of each output. They are the caller's, to keep or recycle. */
export async function* writeResults(job: Job, plans: OutputPlan[], decided?: Decided): AsyncGenerator<Uint8Array[]> {
  const { workers } = job.run;
  const { counted, decision, extra, viewing } = decided ?? {};
  const opened = await Promise.all(plans.map((plan) => openOutput(job, plan, extra)));
  const outputs = opened.map(({ plan }) => plan);
  const joiners = opened.map(({ joiner }) => joiner);
  await beginJob(job);
  await Promise.all(
    workers.map((worker, i) => {
      const classOfId = counted?.classOfId?.[i];
      const classes =
        classOfId && decision && "byClass" in decision
          ? { table: decision.byClass, classOfId, rows: decision.summary.m }
          : undefined;
      return worker.call("beginWriting", { outputs, classes, tiny: decision?.tiny, views: viewing?.plan }, true);
    }),
  );
  if (joiners.some((joiner) => joiner?.start)) yield joiners.map((joiner) => joiner?.start?.() ?? new Uint8Array());
  let sizes = outputs.map(() => 0);
  let nextRow = 0;
  for await (const parts of overBlocks(
    job.table,
    plans.length > 0 ? "Writing" : "Plotting",
    job.run,
    async (worker, block, index) => {
      const start = nextRow;
      nextRow += counted?.blocks[index]?.rows ?? 0;
      const results = decided && (await resultsOf(decided, index, start));
      return worker.call("writeBlock", { block, firstRow: start, ...results, spares: sizes.map(takeBytes) });
    },
  )) {
    sizes = parts.map((part, i) => Math.max(sizes[i], part.buffer.byteLength));
    yield parts.map((part, i) => joiners[i]?.add(part) ?? part);
  }
  if (viewing) viewing.parts = await Promise.all(workers.map((worker) => worker.call("endViewing", undefined)));
  if (joiners.some(Boolean)) yield joiners.map((joiner) => joiner?.end() ?? new Uint8Array());
}
