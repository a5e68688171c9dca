import { isAscii } from "node:buffer";
import { refuse } from "../../core/errors.js";
import { recycleAll, takeBytes } from "../../io/buffers.js";
import type { Source } from "../../io/index.js";
import { fileError } from "../failure.js";
import { gunzip } from "./gunzip.js";
import { isStandardInput } from "./paths.js";
import { openStoredBytes, type StoredBytes } from "./stored-bytes.js";

const CHUNK_BYTES = 1 << 19;
/** Chunks double from this size, since a file is opened several times for its first lines alone. */
const FIRST_BYTES = 1 << 13;

/** Two buffers take turns, so a chunk is read while the one before is parsed. A chunk is valid until the next is asked for. */
async function* chunksOf(stored: StoredBytes): AsyncGenerator<Uint8Array> {
  const buffers = [takeBytes(CHUNK_BYTES), takeBytes(CHUNK_BYTES)];
  let reading = Promise.resolve(0);
  try {
    await stored.checkUnchanged();
    reading = stored.read(buffers[0].subarray(0, FIRST_BYTES), 0);
    for (let position = 0, length = await reading; length > 0; length = await reading) {
      const chunk = buffers[0].subarray(0, length);
      position += length;
      reading = stored.read(buffers.reverse()[0].subarray(0, position), position);
      // Nobody awaits this read if the consumer stops early.
      reading.catch(() => {});
      yield chunk;
    }
    await stored.checkUnchanged();
  } catch (error) {
    throw fileError("read", stored.name, error);
  } finally {
    reading.then(
      () => recycleAll(buffers),
      () => {},
    );
  }
}

function streamOf(chunks: AsyncGenerator<Uint8Array>): ReadableStream<Uint8Array> {
  const source: UnderlyingDefaultSource<Uint8Array> = {
    async pull(controller) {
      const { done, value } = await chunks.next();
      if (done) controller.close();
      else controller.enqueue(value);
    },
    cancel: () => chunks.return(undefined).then(() => {}),
  };
  return new ReadableStream(source, { highWaterMark: 0 });
}

async function sliceOf(stored: StoredBytes, start: number, end: number): Promise<ArrayBuffer> {
  await stored.checkUnchanged();
  const bytes = new Uint8Array(end - start);
  for (let filled = 0; filled < bytes.length; ) {
    const length = await stored.read(bytes.subarray(filled, filled + 2 ** 30), start + filled);
    if (length === 0) return bytes.buffer.slice(0, filled);
    filled += length;
  }
  return bytes.buffer;
}

function sourceOf(stored: StoredBytes): Source {
  return {
    name: stored.name,
    get size() {
      return stored.size;
    },
    open: () => streamOf(chunksOf(stored)),
    gunzip,
    isAscii,
    slice: stored.size === undefined ? undefined : (start, end) => sliceOf(stored, start, end),
  };
}

/** Opens lists of paths ("-" is standard input) for as long as `work` runs. */
export async function withSources<Result>(
  lists: string[][],
  work: (sources: Source[][]) => Promise<Result>,
): Promise<Result> {
  if (lists.flat().filter(isStandardInput).length > 1) refuse("Standard input can be only one of the inputs.");
  const opened: StoredBytes[] = [];
  try {
    for (const path of lists.flat()) opened.push(await openStoredBytes(path));
    const pipes = opened.filter((stored) => stored.drain);
    // One writer may fill them in any order. A failure shows again when the pipe is read.
    if (pipes.length > 1) for (const pipe of pipes) pipe.drain?.().catch(() => {});
    const sources = opened.map(sourceOf);
    return await work(lists.map((paths) => sources.splice(0, paths.length)));
  } catch (error) {
    // A file that was rewritten meanwhile explains whatever else went wrong.
    for (const stored of opened) await stored.checkUnchanged();
    throw error;
  } finally {
    for (const stored of opened) await stored.close();
  }
}
