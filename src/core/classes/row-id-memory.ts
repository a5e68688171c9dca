// Row ids are the one array with a place for each row that a caller cannot supply. The first touch of fresh memory is a
// tenth of a job, so those of a large result that has been garbage collected serve the next job.

const LEAST_ROWS = 2 ** 20;
const MOST_ROWS = 2 ** 25;

let lent: { buffer: ArrayBuffer; user: WeakRef<Uint32Array> } | undefined;

/** Of undefined content. A part of it must not outlive the whole. */
export function takeRowIds(rows: number): Uint32Array {
  // A weak reference holds on until the event loop turns, so there is never more than one.
  if (rows < LEAST_ROWS || rows > MOST_ROWS || lent?.user.deref()) return new Uint32Array(rows);
  const buffer = lent && lent.buffer.byteLength >= 4 * rows ? lent.buffer : new ArrayBuffer(4 * rows);
  const rowIds = new Uint32Array(buffer, 0, rows);
  lent = { buffer, user: new WeakRef(rowIds) };
  return rowIds;
}
