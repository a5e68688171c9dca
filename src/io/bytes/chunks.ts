import { concatenate as concatenateArrays } from "../../core/concatenate.js";

/** Pieces of a stream, each valid until the next is asked for. */
export type Chunks = AsyncIterable<Uint8Array>;

/** So many bytes show what a stream holds. */
const START_BYTES = 64;

export const concatenate = (parts: Uint8Array[]): Uint8Array<ArrayBuffer> =>
  concatenateArrays(Uint8Array, parts).values;

/** `signature` has a character for each byte. */
export function hasBytes(bytes: Uint8Array, signature: string, offset = 0): boolean {
  return [...signature].every((character, i) => bytes[offset + i] === character.charCodeAt(0));
}

/** Passes a stream through the transform that `choose` picks from its first bytes. */
export async function* byFirstBytes(chunks: Chunks, choose: (start: Uint8Array, all: Chunks) => Chunks): Chunks {
  const rest = chunks[Symbol.asyncIterator]();
  let start: Uint8Array = new Uint8Array();
  async function* all(): Chunks {
    yield start;
    yield* { [Symbol.asyncIterator]: () => rest };
  }
  try {
    while (start.length < START_BYTES) {
      const { done, value: chunk } = await rest.next();
      if (done) break;
      // A short chunk must outlive the request for the next.
      start = start.length === 0 && chunk.length >= START_BYTES ? chunk : concatenate([start, chunk]);
    }
    yield* choose(start, all());
  } finally {
    await rest.return?.();
  }
}
