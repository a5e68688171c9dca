// A chunk is a run of rows that travels to a worker, and whose results travel back, in pooled buffers.
import { isIntegers, readRows, type Values } from "../../core/check/columns.js";
import type { Rows } from "../../core/laws/rows.js";
import { takeArray } from "../../io/buffers.js";
import { ownTurn } from "../../threads/turns.js";

const CHUNK_VALUES = 5 * 2 ** 16;
const PAGE_BYTES = 4096;
const TOUCHED_A_TURN = 2 ** 21;

type Chunk = { start: number; length: number };
export type CopiedChunk = { rows: Rows; rowIds: Uint32Array };
export type ChunkResults = { p: Float64Array; adjusted: Float64Array; rejected: Uint8Array };

/** A length that is a power of two fills its buffers. */
export function chunksOf({ length: rows, columns }: Rows, workers: number): Chunk[] {
  const most = Math.min(CHUNK_VALUES / Math.max(5, columns.length), rows / (4 * workers));
  const size = 2 ** Math.floor(Math.log2(most));
  const starts = Array.from({ length: Math.ceil(rows / size) }, (_, i) => i * size);
  return starts.map((start) => ({ start, length: Math.min(size, rows - start) }));
}

/** Integers stay integers, which are quicker to count. */
function copyColumn(name: string, values: number | Values, { start, length }: Chunk): number | Values {
  if (typeof values === "number") return values;
  if (isIntegers(values)) {
    const copy = values instanceof Uint32Array ? takeArray(Uint32Array, length) : takeArray(Int32Array, length);
    copy.set(values.subarray(start, start + length));
    return copy;
  }
  const copy = takeArray(Float64Array, length);
  readRows(name, values, start, copy);
  return copy;
}

export const copyChunk = ({ columns }: Rows, chunk: Chunk): CopiedChunk => ({
  rows: { length: chunk.length, columns: columns.map(([name, values]) => [name, copyColumn(name, values, chunk)]) },
  rowIds: takeArray(Uint32Array, chunk.length),
});

export const roomForResults = (rows: number): ChunkResults => ({
  p: takeArray(Float64Array, rows),
  adjusted: takeArray(Float64Array, rows),
  rejected: takeArray(Uint8Array, rows),
});

/** The first write to a page is the slowest part of storing results, so it is done while the workers decide. */
async function touchedBuffer(length: number): Promise<ArrayBuffer> {
  const bytes = new Uint8Array(length);
  for (let at = 0; at < length; at += PAGE_BYTES) {
    if (at % TOUCHED_A_TURN === 0) await ownTurn();
    bytes[at] = 0;
  }
  return bytes.buffer;
}

/** Those of a job's results that are not given. */
export const emptyResults = async (
  rows: number,
  hasAdjusted: boolean,
  into: Partial<ChunkResults>,
): Promise<Omit<ChunkResults, "adjusted"> & Partial<ChunkResults>> => ({
  p: into.p ?? new Float64Array(await touchedBuffer(8 * rows)),
  rejected: into.rejected ?? new Uint8Array(await touchedBuffer(rows)),
  ...(hasAdjusted && { adjusted: into.adjusted ?? new Float64Array(await touchedBuffer(8 * rows)) }),
});
