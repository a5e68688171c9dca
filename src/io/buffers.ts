// The first touch of fresh memory costs more than parsing it, so buffers that travel come from a pool, and
// arrays that stay are reused.
import { buffersIn } from "../threads/messages.js";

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
export function recycle({ buffer }: Pick<ArrayBufferView, "buffer">): void {
  const bits = bitsFor(buffer.byteLength);
  if (buffer.byteLength !== 2 ** bits || 2 ** bits > MOST_IDLE_BYTES) return;
  // Buffers that an earlier stage left give way, since the size that comes back is the one in use.
  for (let other = SMALLEST_BITS; other < idle.length && idleBytes + 2 ** bits > MOST_IDLE_BYTES; other++)
    while (other !== bits && idleBytes + 2 ** bits > MOST_IDLE_BYTES && idle[other].pop()) idleBytes -= 2 ** other;
  if (idleBytes + 2 ** bits > MOST_IDLE_BYTES) return;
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

  /** Adds so many bytes of undefined content, and gives them. */
  extend(length: number): Uint8Array {
    if (this.length + length > this.room.length) {
      const larger = new Uint8Array(takeBytes(this.length + length).buffer);
      larger.set(this.bytes);
      recycle(this.room);
      this.room = larger;
    }
    this.length += length;
    return this.room.subarray(this.length - length, this.length);
  }

  append(part: Uint8Array): this {
    this.extend(part.length).set(part);
    return this;
  }
}

export const copyOf = (bytes: Uint8Array): Uint8Array => new ByteList(takeBytes(bytes.length)).append(bytes).bytes;

export interface ArrayType<T> {
  new (buffer: ArrayBuffer, byteOffset: number, length: number): T;
  readonly BYTES_PER_ELEMENT: number;
}

/** `takeBytes` for an array of another type. */
export const takeArray = <T>(type: ArrayType<T>, length: number): T =>
  new type(takeBytes(length * type.BYTES_PER_ELEMENT).buffer as ArrayBuffer, 0, length);

export function pooledCopy<T extends Float64Array | Uint32Array | Uint8Array>(array: T): T {
  const copy = takeArray(array.constructor as ArrayType<T>, array.length);
  copy.set(array);
  return copy;
}

/** Takes back the buffers of all arrays in a message. */
export function recycleAll(message: unknown): void {
  for (const buffer of buffersIn(message)) recycle({ buffer });
}

/** Arrays of undefined content, each in the same memory for as long as it is asked for by the same name. */
export class Scratch {
  private readonly buffers = new Map<string, ArrayBuffer>();

  array<T>(name: string, type: ArrayType<T>, length: number): T {
    const bytes = length * type.BYTES_PER_ELEMENT;
    if ((this.buffers.get(name)?.byteLength ?? -1) < bytes) this.buffers.set(name, new ArrayBuffer(bytes));
    return new type(this.buffers.get(name) as ArrayBuffer, 0, length);
  }
}
