// fzstd decodes blocks, but neither checks a frame's checksum nor bounds its memory, so the frames (RFC 8878) are walked here.
import { DiscreteFdrError } from "../../core/errors.js";
import { type Chunks, concatenate, hasBytes } from "./chunks.js";

/** fzstd allocates the whole window, however short the content. */
const MAX_WINDOW_BYTES = 2 ** 27;
/** fzstd copies the wrong bytes from further back than this. */
const MAX_DISTANCE = 2 ** 25;
const MAGIC = "\x28\xb5\x2f\xfd";
const REPEATED_BYTE_BLOCK = 1;

const isSkippable = (start: Uint8Array): boolean => start[0] >> 4 === 5 && hasBytes(start, "\x2a\x4d\x18", 1);

export const isZstd = (start: Uint8Array): boolean => hasBytes(start, MAGIC) || isSkippable(start);

const littleEndian = (bytes: Uint8Array): number => bytes.reduceRight((sum, byte) => 256 * sum + byte, 0);

/** Hands out a stream's bytes in pieces of any length. */
class Pieces {
  private rest: Uint8Array = new Uint8Array();

  constructor(
    private readonly chunks: AsyncIterator<Uint8Array>,
    private readonly damaged: (cause: string) => Error,
  ) {}

  async hasMore(): Promise<boolean> {
    while (this.rest.length === 0) {
      const { done, value } = await this.chunks.next();
      if (done) return false;
      this.rest = value;
    }
    return true;
  }

  async take(length: number): Promise<Uint8Array> {
    const piece = new Uint8Array(length);
    for (let at = 0; at < length; ) {
      if (!(await this.hasMore())) throw this.damaged("unexpected end of file");
      const part = this.rest.subarray(0, length - at);
      piece.set(part, at);
      at += part.length;
      this.rest = this.rest.subarray(part.length);
    }
    return piece;
  }
}

async function frameHeader(
  pieces: Pieces,
): Promise<{ bytes: Uint8Array; window: number; size: number; hasChecksum: boolean }> {
  const [flags] = await pieces.take(1);
  const isOneSegment = (flags & 32) !== 0;
  const sizeBytes = flags >> 6 === 0 ? Number(isOneSegment) : 2 ** (flags >> 6);
  const fields = await pieces.take(Number(!isOneSegment) + [0, 1, 2, 4][flags & 3] + sizeBytes);
  const size = littleEndian(fields.subarray(fields.length - sizeBytes));
  const window = isOneSegment ? size : 2 ** (10 + (fields[0] >> 3)) * (1 + (fields[0] & 7) / 8);
  return { bytes: Uint8Array.of(flags, ...fields), window, size, hasChecksum: (flags & 4) !== 0 };
}

/** The unpacked bytes of a zstd file, a block at a time. */
export async function* unzstd(name: string, stored: Chunks): Chunks {
  const [{ Decompress }, hashes] = await Promise.all([
    import("fzstd"),
    import("xxhash-wasm").then((module) => module.default()),
  ]);
  const damaged = (cause: string): Error =>
    new DiscreteFdrError("damaged-file", `${name} is a cut or damaged zstd file (${cause}).`);
  const pieces = new Pieces(stored[Symbol.asyncIterator](), damaged);
  while (await pieces.hasMore()) {
    const magic = await pieces.take(4);
    if (!isZstd(magic)) throw damaged("something else follows a frame");
    if (isSkippable(magic)) {
      for (let left = littleEndian(await pieces.take(4)); left > 0; left -= 2 ** 16)
        await pieces.take(Math.min(left, 2 ** 16));
      continue;
    }
    const { bytes, window, size, hasChecksum } = await frameHeader(pieces);
    const checkWindow = (content: number): void => {
      if (window <= MAX_WINDOW_BYTES && Math.min(window, content) <= MAX_DISTANCE) return;
      const message = `${name} needs a zstd window above the limit of 32 MiB, as from --long or --ultra. Unpack it first.`;
      throw new DiscreteFdrError("limit-exceeded", message);
    };
    checkWindow(size);
    let unpacked = 0;
    const hash = hashes.create64();
    const blocks: Uint8Array[] = [];
    const decoder = new Decompress((block) => blocks.push(block));
    let before = [magic, bytes];
    for (let isLast = false; !isLast; before = []) {
      const header = await pieces.take(3);
      isLast = (header[0] & 1) === 1;
      const body = await pieces.take(((header[0] >> 1) & 3) === REPEATED_BYTE_BLOCK ? 1 : littleEndian(header) >> 3);
      const checksum = await pieces.take(isLast && hasChecksum ? 4 : 0);
      try {
        decoder.push(concatenate([...before, header, body, checksum]), isLast);
      } catch (error) {
        throw damaged((error as Error).message);
      }
      for (const block of blocks) {
        hash.update(block);
        unpacked += block.length;
      }
      checkWindow(unpacked);
      if (checksum.length > 0 && Number(hash.digest() & 0xffffffffn) !== littleEndian(checksum))
        throw damaged("wrong checksum");
      yield* blocks.splice(0);
    }
  }
}
