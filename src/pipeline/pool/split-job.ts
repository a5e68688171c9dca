// One job on several threads, by the stages of ../classes.ts. Rows and results travel in chunks, so nothing here needs
// shared memory.
import { hasAdjusted } from "../../api/fdr.js";
import { testByName } from "../../api/tests/by-name.js";
import { checkInput } from "../../api/tests/run-test.js";
import { isColumn } from "../../core/check/columns.js";
import { DiscreteFdrError } from "../../core/errors.js";
import type { Rows } from "../../core/laws/rows.js";
import { lawOf } from "../../core/laws/table.js";
import { checkFdrOptions, type FdrOptions, type FdrSettings } from "../../core/procedures/options.js";
import { PROCEDURES } from "../../core/procedures/table.js";
import { recycleAll } from "../../io/buffers.js";
import { inOrder } from "../../threads/ordered.js";
import { inOwnTurns, ownTurn } from "../../threads/turns.js";
import { mergePartitions, openPartitions } from "../classes.js";
import type { PartitionSpec } from "../worker/partition.js";
import { chunksOf, copyChunk, emptyResults, roomForResults } from "./chunks.js";
import type { Report } from "./progress.js";
import type { PoolInto, PoolJob, PoolResult } from "./request.js";
import type { PoolWorker } from "./worker/serve.js";

const LEAST_ROWS = 20_000;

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

/** Leaves each worker with the results for its row ids. */
async function decide(
  { spec, settings }: Split,
  workers: PoolWorker[],
  report: Report,
): Promise<Omit<PoolResult, "p" | "rejected">> {
  report("testing");
  const onProgress = (share: number): void => report("testing", share);
  const { nulls, list: counted, encoded, classOfId } = await mergePartitions(workers, spec, { settings, onProgress });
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

/** Undefined if a row is bad: only the synchronous call knows which fault it would name first. */
export async function runSplit(
  split: Split,
  into: PoolInto,
  workers: PoolWorker[],
  report: Report,
): Promise<PoolResult | undefined> {
  const { spec, rows, settings } = split;
  const chunks = chunksOf(rows, workers.length);
  const rowIds: Uint32Array[] = [];
  report("reading");
  await openPartitions(workers, spec);
  try {
    for await (const counted of inOrder(workers, inOwnTurns(chunks), (worker, chunk) =>
      worker.call("countChunk", copyChunk(rows, chunk)),
    )) {
      recycleAll(counted.rows);
      report("reading", rowIds.push(counted.rowIds) / chunks.length);
    }
  } catch (error) {
    if (error instanceof DiscreteFdrError && error.row !== undefined) return undefined;
    throw error;
  }

  const [summary, results] = await Promise.all([
    decide(split, workers, report),
    emptyResults(rows.length, hasAdjusted(settings), into),
  ]);
  let done = 0;
  const writing = inOrder(workers, rowIds, (worker, own) =>
    worker.call("writeChunk", { rowIds: own, results: roomForResults(own.length) }),
  );
  for await (const written of inOwnTurns(writing)) {
    // After an abort the arrays are the caller's again.
    report.throwIfAborted();
    for (const name of ["p", "adjusted", "rejected"] as const)
      results[name]?.set(written.results[name], chunks[done].start);
    recycleAll(written);
    report("writing", ++done / chunks.length);
  }
  return { ...summary, ...results };
}
