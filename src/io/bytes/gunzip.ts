import { DiscreteFdrError } from "../../core/errors.js";
import { type Chunks, concatenate, hasBytes } from "./chunks.js";
import type { Source } from "./source.js";

const OUTPUT_BYTES = 2 ** 17;
/** zlib's code for a 32 KiB window inside a gzip wrapper. */
const GZIP_WINDOW = 31;
const MOST_BGZIP_BYTES = 2 ** 16;
/** Of the empty member that ends a whole bgzip file. */
const END_MARKER_BYTES = 28;

export const isGzip = (start: Uint8Array): boolean => hasBytes(start, "\x1f\x8b");

const isBgzip = (start: Uint8Array): boolean => (start[3] & 4) !== 0 && hasBytes(start, "BC", 12);

/** Whether the last member is bgzip's, by the size in its header, and has content. Plain gzip may follow a bgzip file. */
function lacksEndMarker(tail: Uint8Array): boolean {
  for (let at = tail.indexOf(0x1f); at >= 0 && at < tail.length - END_MARKER_BYTES; at = tail.indexOf(0x1f, at + 1)) {
    if (at + tail[at + 16] + 256 * tail[at + 17] + 1 !== tail.length) continue;
    if (isBgzip(tail.subarray(at))) return tail.subarray(-4).some((byte) => byte !== 0);
  }
  return false;
}

/** Inflates with pako, because a browser's DecompressionStream refuses a file of several members. */
async function* inflateMembers(stored: Chunks): Chunks {
  const zlib = await import("pako");
  const stream = new zlib.ZStream();
  zlib.zlibInflateInit2(stream, GZIP_WINDOW);
  stream.output = new Uint8Array(OUTPUT_BYTES);
  let isBetweenMembers = false;
  let isInPadding = false;
  for await (const chunk of stored) {
    Object.assign(stream, { input: chunk, next_in: 0, avail_in: chunk.length });
    while (stream.avail_in > 0 || (stream.avail_out === 0 && !isBetweenMembers)) {
      // Tapes and some archivers pad a file with zeros. A crash leaves them where a block should be.
      isInPadding ||= isBetweenMembers && chunk[stream.next_in] === 0;
      if (isInPadding) {
        if (chunk.subarray(stream.next_in).some((byte) => byte !== 0))
          throw new Error("it has zeros between its parts");
        break;
      }
      Object.assign(stream, { next_out: 0, avail_out: OUTPUT_BYTES });
      const status = zlib.zlibInflate(stream, zlib.Z_NO_FLUSH);
      isBetweenMembers = status === zlib.Z_STREAM_END;
      if (isBetweenMembers) zlib.zlibInflateReset(stream);
      else if (status !== zlib.Z_OK && status !== zlib.Z_BUF_ERROR) throw new Error(stream.msg);
      yield stream.output.subarray(0, stream.next_out);
    }
  }
  if (!isBetweenMembers) throw new Error("unexpected end of file");
}

/** The inflated bytes of a gzip file that begins with `start`. */
export async function* gunzip(source: Source, start: Uint8Array, stored: Chunks): Chunks {
  const needsEndMarker = isBgzip(start);
  let tail = new Uint8Array();
  let readFailure: unknown;
  async function* watched(): Chunks {
    const chunks = stored[Symbol.asyncIterator]();
    for (;;) {
      const { done, value: chunk } = await chunks.next().catch((error: unknown) => {
        readFailure = error;
        throw error;
      });
      if (done) return;
      // A native inflater reads ahead, while the source may reuse its buffer.
      const own = new Uint8Array(chunk);
      if (needsEndMarker)
        tail = (own.length < MOST_BGZIP_BYTES ? concatenate([tail, own]) : own).subarray(-MOST_BGZIP_BYTES);
      yield own;
    }
  }
  try {
    yield* source.gunzip?.(watched()) ?? inflateMembers(watched());
    if (lacksEndMarker(tail)) throw new Error("bgzip's end marker is missing");
  } catch (error) {
    if (error instanceof DiscreteFdrError) throw error;
    const message = `${source.name} is a cut or damaged gzip file (${(error as Error).message}).`;
    throw readFailure ?? new DiscreteFdrError("damaged-file", message);
  }
}
