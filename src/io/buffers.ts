// The first touch of fresh memory costs more than parsing it, so the buffers of blocks go round.

const SMALLEST_BITS = 12;
const MOST_IDLE_BYTES = 2 ** 26;

/** By the logarithm of their size. */
const idle: ArrayBuffer[][] = Array.from({ length: 33 }, () => []);
let idleBytes = 0;

const bitsFor = (length: number): number => Math.max(SMALLEST_BITS, 32 - Math.clz32(Math.max(0, length - 1)));

/** So many bytes of undefined content, at the start of a buffer that is the caller's to move or recycle. */
export function takeBytes(length: number): Uint8Array {
  const bits = bitsFor(length);
  const buffer = idle[bits].pop();
  idleBytes -= buffer?.byteLength ?? 0;
  return new Uint8Array(buffer ?? new ArrayBuffer(2 ** bits), 0, length);
}

/** Takes back a buffer from `takeBytes`, of this thread or another. */
export function recycle({ buffer }: ArrayBufferView): void {
  const bits = bitsFor(buffer.byteLength);
  if (buffer.byteLength !== 2 ** bits || idleBytes + buffer.byteLength > MOST_IDLE_BYTES) return;
  idleBytes += buffer.byteLength;
  idle[bits].push(buffer as ArrayBuffer);
}

export const bytesOf = (view: ArrayBufferView): Uint8Array =>
  new Uint8Array(view.buffer, view.byteOffset, view.byteLength);

/** Gathers bytes, in the buffer of `spare` for as long as they fit. */
export class ByteList {
  length = 0;
  private room: Uint8Array;

  constructor(spare: Uint8Array = takeBytes(0)) {
    this.room = new Uint8Array(spare.buffer);
  }

  get bytes(): Uint8Array {
    return this.room.subarray(0, this.length);
  }

  append(part: Uint8Array): this {
    if (this.length + part.length > this.room.length) {
      const larger = new Uint8Array(takeBytes(this.length + part.length).buffer);
      larger.set(this.bytes);
      recycle(this.room);
      this.room = larger;
    }
    this.room.set(part, this.length);
    this.length += part.length;
    return this;
  }
}

export const copyOf = (bytes: Uint8Array): Uint8Array => new ByteList(takeBytes(bytes.length)).append(bytes).bytes;
