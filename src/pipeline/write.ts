// The caller's side of the write stage.
import { recycle, takeBytes } from "../io/buffers.js";
import { headerLine } from "../io/output/row-writer.js";
import type { TableBlock } from "../io/table/types.js";
import { inOrder } from "../threads/ordered.js";
import type { Job } from "./analyses/analysis.js";
import type { CountedInput } from "./count.js";
import type { Decision } from "./decide.js";
import { RunJoiner } from "./outputs/runs.js";
import { addedNames } from "./outputs/table.js";
import { blocksOf } from "./run.js";
import { type BlockToWrite, changedFile, type OutputPlan, sliceResults } from "./worker/block-writer.js";
import { planOf } from "./worker/operations.js";

/** Without it, the results come from the model that the workers have opened. */
export interface Decided {
  counted: CountedInput;
  decision: Decision;
  /** With loaded rows: further columns, each with a value for every row. */
  extra?: Record<string, Float64Array>;
}

/** The first line of the result table. */
export const resultHeader = (job: Job, separator: string, extra?: object): string =>
  headerLine(job.table.columns, addedNames(job, extra), separator);

/** A later pass over the blocks, each with what the first one left of it. */
async function* decidedBlocks(
  job: Job,
  stage: string,
  decided?: Decided,
): AsyncGenerator<Omit<BlockToWrite, "spares">> {
  let [index, firstRow] = [0, 0];
  const withResults = async (
    block: TableBlock,
    { counted, decision, extra = {} }: Decided,
  ): Promise<Omit<BlockToWrite, "spares">> => {
    if (index >= counted.blocks.length) throw changedFile(job.table.name);
    const { rows, rowIds } = counted.blocks[index++];
    const [start, end] = [firstRow, firstRow + rows];
    firstRow = end;
    if ("byClass" in decision) return { block, firstRow: start, rowIds: await rowIds?.() };
    const results = sliceResults(decision.byRow, start, end, true);
    return {
      block,
      firstRow: start,
      byRow: { results, extra: Object.values(extra).map((all) => all.slice(start, end)) },
    };
  };
  for await (const block of blocksOf(job.table, stage, job.run))
    yield decided ? await withResults(block, decided) : { block, firstRow };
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
  const { counted, decision, extra } = decided ?? {};
  const opened = await Promise.all(plans.map((plan) => openOutput(job, plan, extra)));
  const outputs = opened.map(({ plan }) => plan);
  const joiners = opened.map(({ joiner }) => joiner);
  await Promise.all(
    workers.map((worker, i) => {
      const classOfId = counted?.classOfId?.[i];
      const classes =
        classOfId && decision && "byClass" in decision
          ? { table: decision.byClass, classOfId, rows: decision.summary.m }
          : undefined;
      return worker.call("beginWriting", { job: planOf(job), plan: { outputs, classes, tiny: decision?.tiny } }, true);
    }),
  );
  if (joiners.some((joiner) => joiner?.start)) yield joiners.map((joiner) => joiner?.start?.() ?? new Uint8Array());
  let sizes = outputs.map(() => 0);
  const written = inOrder(workers, decidedBlocks(job, "Writing", decided), (worker, task) =>
    worker.call("writeBlock", { ...task, spares: sizes.map(takeBytes) }),
  );
  for await (const { outputs: parts, spent } of written) {
    for (const bytes of spent) recycle(bytes);
    sizes = parts.map((part, i) => Math.max(sizes[i], part.buffer.byteLength));
    yield parts.map((part, i) => joiners[i]?.add(part) ?? part);
  }
  if (joiners.some(Boolean)) yield joiners.map((joiner) => joiner?.end() ?? new Uint8Array());
}
