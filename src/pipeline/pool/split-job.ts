// One job on several threads, by the stages of ../classes.ts. Rows and results travel in a few reused buffers, so
// nothing here needs shared memory.
import { hasAdjusted } from "../../api/fdr.js";
import { testByName } from "../../api/tests/by-name.js";
import { checkInput } from "../../api/tests/run-test.js";
import { isColumn } from "../../core/check/columns.js";
import { DiscreteFdrError } from "../../core/errors.js";
import type { Rows } from "../../core/laws/rows.js";
import { lawOf } from "../../core/laws/table.js";
import { checkFdrOptions, type FdrOptions, type FdrSettings } from "../../core/procedures/options.js";
import { PROCEDURES } from "../../core/procedures/table.js";
import { ownTurn } from "../../threads/turns.js";
import { workerUntil } from "../../threads/worker.js";
import { mergePartitions, openPartitions, testOnWorkers } from "../classes.js";
import type { PartitionSpec } from "../worker/partition.js";
import { chunkResults, chunkRows } from "./chunks.js";
import { emptyResults } from "./empty-results.js";
import type { Report } from "./progress.js";
import type { PoolInto, PoolJob, PoolResult } from "./request.js";
import type { PoolWorker } from "./worker/serve.js";

const LEAST_ROWS = 20_000;
/** A chunk has up to this many values. */
const CHUNK_VALUES = 5 * 2 ** 17;

export interface Split {
  spec: PartitionSpec;
  rows: Rows;
  settings: FdrSettings;
}

const hasRowOptions = ({ epsilon, groups, pi0 }: FdrOptions): boolean =>
  isColumn(epsilon) || isColumn(groups) || isColumn((pi0 as FdrOptions | undefined)?.epsilon);

/** The job's checked input, if it is large and needs only its classes. Plain p-values are faster without them. */
export function splitOf({ test, counts, testOptions, fdrOptions }: PoolJob): Split | undefined {
  const { law } = testByName(test);
  if (!law || lawOf(law).isUniform || hasRowOptions(fdrOptions)) return undefined;
  const { nulls, rows } = checkInput(law, counts, testOptions);
  if (rows.length < LEAST_ROWS) return undefined;
  const settings = checkFdrOptions(fdrOptions);
  // The row option travels with the rows.
  const { [lawOf(law).rowOption ?? ""]: _, ...options } = testOptions;
  const countsOrientations = PROCEDURES[settings.method].needsOrientations ?? false;
  return {
    spec: { test: law, options, shape: nulls.shape, countsOrientations, expectedRows: rows.length },
    rows,
    settings,
  };
}

type ChunkVisitor = (worker: PoolWorker, buffer: Float64Array, start: number, length: number) => Promise<Float64Array>;

/**
 * Gives a pass over the chunks, in which a chunk always meets the same worker. Each worker has two buffers, so that it
 * never waits for its next chunk. The visitor returns the buffer that came back.
 */
function chunkPasses(
  workers: PoolWorker[],
  rows: Rows,
): (visit: ChunkVisitor, onDone: (share: number) => void) => Promise<unknown> {
  const width = Math.max(5, rows.columns.length);
  const size = 4 * Math.ceil(Math.min(CHUNK_VALUES / width, rows.length / (4 * workers.length)) / 4);
  const buffers: Float64Array[] = [...workers, ...workers].map(() => new Float64Array(width * size));
  return (visit, onDone) => {
    let done = 0;
    const carry = async (_: unknown, lane: number): Promise<void> => {
      for (let start = lane * size; start < rows.length; start += buffers.length * size) {
        const length = Math.min(size, rows.length - start);
        buffers[lane] = await visit(workers[lane % workers.length], buffers[lane], start, length);
        done += length;
        onDone(done / rows.length);
      }
    };
    return Promise.all(buffers.map(carry));
  };
}

/** Leaves each worker with the results for its row ids. */
async function decide(
  { spec, settings }: Split,
  workers: PoolWorker[],
  report: Report,
): Promise<Omit<PoolResult, "p" | "rejected">> {
  report("testing");
  const merged = await mergePartitions(workers, spec);
  const encoded = await testOnWorkers(workers, merged, { settings, onProgress: (share) => report("testing", share) });
  const { nulls, list: counted, classOfId } = merged;
  const { summary, results, ...others } = await workers[0].call("decide", { nulls, counted, encoded, settings });
  const take = async (worker: PoolWorker, i: number): Promise<void> => {
    await ownTurn();
    // Copying large arrays and moving them is quicker than cloning them.
    const { encodedP, adjustedValues } = results;
    const copies = i < workers.length - 1 && { encodedP: encodedP.slice(), adjustedValues: adjustedValues.slice() };
    await worker.call("takeResults", { results: { ...results, ...copies }, classOfId: classOfId[i] });
  };
  await Promise.all(workers.map(take));
  return { ...summary, ...others };
}

/** Undefined if a row is bad: only a pass in order can name the first, as the synchronous call does. */
export async function runSplit(
  split: Split,
  into: PoolInto,
  workers: PoolWorker[],
  report: Report,
): Promise<PoolResult | undefined> {
  const { spec, rows, settings } = split;
  let hasBadRow = false;
  const pass = chunkPasses(
    workers.map((worker) => workerUntil(worker, () => hasBadRow)),
    rows,
  );
  report("reading");
  await openPartitions(workers, spec);
  await pass(
    async (worker, buffer, start, length) => {
      await ownTurn();
      return worker.call("countChunk", { start, rows: chunkRows(rows, start, length, buffer), buffer });
    },
    (share) => report("reading", share),
  ).catch((error) => {
    hasBadRow = error instanceof DiscreteFdrError && error.row !== undefined;
    if (!hasBadRow) throw error;
  });
  if (hasBadRow) return undefined;

  const deciding = decide(split, workers, report);
  const [summary, results] = await Promise.all([
    deciding,
    emptyResults(rows.length, hasAdjusted(settings), into, deciding),
  ]);
  await pass(
    async (worker, sent, start, length) => {
      const buffer = await worker.call("writeChunk", { start, buffer: sent });
      await ownTurn();
      // After an abort the arrays are the caller's again.
      report.throwIfAborted();
      const chunk = chunkResults(buffer, length);
      for (const name of ["p", "adjusted", "rejected"] as const) results[name]?.set(chunk[name], start);
      return buffer;
    },
    (share) => report("writing", share),
  );
  return { ...summary, ...results };
}
