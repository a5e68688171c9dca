import { type ArrowVector, hasNumbers, isArrowVector, numbersOfVector } from "../../core/check/arrow.js";
import { isColumn } from "../../core/check/columns.js";
import { DiscreteFdrError } from "../../core/errors.js";
import { ownTurn } from "../../threads/turns.js";
import type { Report } from "./progress.js";
import type { PoolInto, PoolJob, PoolResult } from "./request.js";
import type { PoolWorker } from "./worker/serve.js";
import type { ColumnPart } from "./worker/whole.js";

/** Copying this many values into a message takes a few milliseconds. */
const PIECE_VALUES = 2 ** 17;
/** What an inner array costs to copy, beyond its values. */
const ARRAY_COST = 16;
/** A list this short may hold long columns: samples or strata. */
const SHORT_LIST = 4096;
const DEEPEST = 4;

interface LongColumn {
  path: string[];
  column: unknown[];
}

/** A view is cloned with its whole buffer, and a Buffer's `slice` is a view. */
function copyOf(column: unknown[], start: number, end: number): unknown[] {
  if (ArrayBuffer.isView(column)) return Uint8Array.prototype.slice.call(column, start, end) as unknown as unknown[];
  return column
    .slice(start, end)
    .map((item) => (ArrayBuffer.isView(item) ? Uint8Array.prototype.slice.call(item) : item));
}

/** Group labels may be text. So may any column that the test does not read, and it refuses text in the others. */
function plainOfVector(name: string, vector: ArrowVector): ArrayLike<unknown> {
  if (name === "groups") return Array.from(vector);
  return hasNumbers(vector) ? numbersOfVector(name, vector) : Array.from(vector, String);
}

/** A copy of `value` without its long columns, which are added to `long`. */
function skeletonOf(value: unknown, path: string[], long: LongColumn[], budget: { values: number }): unknown {
  if (typeof value !== "object" || value === null || path.length > DEEPEST) return value;
  const inner = (part: unknown, key: string | number): unknown =>
    skeletonOf(part, [...path, String(key)], long, budget);
  if (!isColumn(value)) return Object.fromEntries(Object.entries(value).map(([key, part]) => [key, inner(part, key)]));
  const column = (isArrowVector(value) ? plainOfVector(path.at(-1) as string, value) : value) as unknown[];
  if (typeof column[0] === "object" && column[0] !== null && column.length <= SHORT_LIST) return column.map(inner);
  budget.values -= column.length + ARRAY_COST;
  if (budget.values >= 0 && !isColumn(column[0])) return copyOf(column, 0, column.length);
  long.push({ path, column });
  return copyOf(column, 0, 0);
}

function pieceEnd(column: unknown[], start: number): number {
  if (!isColumn(column[start])) return Math.min(column.length, start + PIECE_VALUES);
  let end = start;
  for (let values = 0; end < column.length && values < PIECE_VALUES; end++) {
    values += ((column[end] as unknown[] | undefined)?.length ?? 0) + ARRAY_COST;
  }
  return end;
}

/** Moves the results to the caller's arrays, piece by piece. */
export async function moveInto(analysis: PoolResult, into: PoolInto, report: Report): Promise<PoolResult> {
  const given = Object.entries(into).filter(([, target]) => target) as [keyof PoolInto, Float64Array][];
  for (const [name, target] of given) {
    for (let start = 0; start < target.length; start += PIECE_VALUES) {
      await ownTurn();
      report.throwIfAborted();
      target.set(analysis[name]?.subarray(start, start + PIECE_VALUES) ?? [], start);
    }
  }
  return { ...analysis, ...Object.fromEntries(given) };
}

/** Runs a job on one thread. Long columns go there piece by piece, so that copying them never holds the event loop. */
export async function runWhole(job: PoolJob, worker: PoolWorker, report: Report): Promise<PoolResult> {
  const long: LongColumn[] = [];
  try {
    report("reading");
    await worker.call("beginWhole", skeletonOf(job, [], long, { values: PIECE_VALUES }) as PoolJob, true);
    for (const [index, { path, column }] of long.entries()) {
      for (let start = 0, end = 0; start < column.length; start = end) {
        await ownTurn();
        end = pieceEnd(column, start);
        const piece: ColumnPart = { path, start, length: column.length, values: copyOf(column, start, end) };
        await worker.call("addPiece", piece, true);
        report("reading", (index + end / column.length) / long.length);
      }
    }
  } catch (error) {
    if ((error as Error | undefined)?.name !== "DataCloneError") throw error;
    throw new DiscreteFdrError(
      "invalid-argument",
      `The request must hold only numbers, text and arrays: ${(error as Error).message}`,
    );
  }
  return worker.call("analyzeWhole", undefined);
}
