import { type Chunks, concatenate } from "./chunks.js";

/** A file that can be read any number of times. */
export interface Source {
  /** For messages. */
  name: string;
  /** The stored bytes from the start. Each chunk is used up before the next is asked for, so a buffer may be reused. */
  open(): ReadableStream<Uint8Array>;
  /** The number of stored bytes, for progress and for `slice`. */
  size?: number;
  /** Random access. Without it, a Parquet file is held in memory. */
  slice?(start: number, end: number): Promise<ArrayBuffer>;
  /** A faster inflater than the portable one. It must read every member, and throw if the last is cut or anything but zeros follows it. */
  gunzip?(stored: Chunks): Chunks;
  /** A faster check than the portable one that no byte is above 127. */
  isAscii?(bytes: Uint8Array): boolean;
}

/** How far a pass has come, from 0 to 1, or NaN. */
export interface Meter {
  fraction: number;
}

const CHUNK_BYTES = 2 ** 17;

export function sourceFromBytes(bytes: Uint8Array, name = "input"): Source {
  return {
    name,
    size: bytes.length,
    slice: async (start, end) => new Uint8Array(bytes.subarray(start, end)).buffer,
    open() {
      let at = 0;
      return new ReadableStream({
        pull(controller) {
          if (at >= bytes.length) controller.close();
          else controller.enqueue(bytes.subarray(at, at + CHUNK_BYTES));
          at += CHUNK_BYTES;
        },
      });
    },
  };
}

export function sourceFromText(text: string, name = "input"): Source {
  return sourceFromBytes(new TextEncoder().encode(text), name);
}

/** A `File` gives its own name. */
export function sourceFromBlob(blob: Blob, name: string = (blob as File).name ?? "input"): Source {
  return {
    name,
    size: blob.size,
    slice: (start, end) => blob.slice(start, end).arrayBuffer(),
    open: () => blob.stream(),
  };
}

/** A file's bytes, up to `length` of them. */
export async function firstBytes(source: Source, length: number): Promise<Uint8Array<ArrayBuffer>> {
  const parts: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of storedChunks(source)) {
    parts.push(new Uint8Array(chunk.subarray(0, length - size)));
    size += chunk.length;
    if (size >= length) break;
  }
  return concatenate(parts);
}

export async function* storedChunks(source: Source, meter: Meter = { fraction: 0 }): Chunks {
  const reader = source.open().getReader();
  let bytes = 0;
  try {
    for (let next = await reader.read(); !next.done; next = await reader.read()) {
      bytes += next.value.length;
      meter.fraction = source.size ? Math.min(1, bytes / source.size) : Number.NaN;
      yield next.value;
    }
  } finally {
    // Cancelling a stream that has failed only repeats its error.
    await reader.cancel().catch(() => undefined);
  }
}

/** A file's name without its folders, in either kind of path. */
export const baseName = (path: string): string => path.replace(/^.*[\\/]/, "");
