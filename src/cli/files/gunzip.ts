import { pipeline } from "node:stream";
import { MessageChannel } from "node:worker_threads";
import { createGunzip } from "node:zlib";

const CHUNK_BYTES = 2 ** 20;

/**
 * zlib takes fresh memory for every chunk, which would start a full garbage collection every 64 MiB. Moving a buffer to
 * a closed port frees it at once.
 */
async function* freedAfterUse(chunks: AsyncIterable<Uint8Array<ArrayBuffer>>): AsyncGenerator<Uint8Array> {
  const { port1: nowhere } = new MessageChannel();
  nowhere.close();
  let previous: ArrayBuffer | undefined;
  for await (const chunk of chunks) {
    // A stream may join waiting chunks in a buffer of its own, while zlib still fills the one before.
    if (chunk.buffer.byteLength === CHUNK_BYTES && chunk.buffer !== previous) {
      if (previous) nowhere.postMessage(null, [previous]);
      previous = chunk.buffer;
    }
    yield chunk;
  }
}

/** zlib ends without a word at zeros after a member, so what it left unread must be zeros too. */
export async function* gunzip(stored: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  const inflater = createGunzip({ chunkSize: CHUNK_BYTES });
  const chunks = stored[Symbol.asyncIterator]();
  let [size, filledSize] = [0, 0];
  const next = async (): Promise<IteratorResult<Uint8Array>> => {
    const result = await chunks.next();
    if (result.done) return result;
    const last = result.value.findLastIndex((byte) => byte !== 0);
    if (last >= 0) filledSize = size + last + 1;
    size += result.value.length;
    return result;
  };
  yield* freedAfterUse(pipeline({ [Symbol.asyncIterator]: () => ({ next }) }, inflater, () => {}));
  const consumed = inflater.bytesWritten;
  while (filledSize <= consumed) if ((await next()).done) return;
  throw new Error("it has zeros between its parts");
}
