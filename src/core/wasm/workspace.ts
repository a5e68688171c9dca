import { instantiateSync } from "@assemblyscript/loader";
import { DiscreteFdrError } from "../errors.js";
import { instantiateOrExplain, tryToGrow } from "./address-space.js";
import { onProgress } from "./progress.js";

export type Numbers = Float64Array | Uint32Array | Int32Array | Uint8Array | BigUint64Array;

/** What is used of `WebAssembly.Memory`. The published types do without that namespace, which is not in every `lib`. */
interface Memory {
  readonly buffer: ArrayBuffer;
  grow(pages: number): number;
}

interface NumbersType<T extends Numbers> {
  new (buffer: ArrayBuffer, byteOffset: number, length: number): T;
  readonly BYTES_PER_ELEMENT: number;
}

/** Node's Buffer is a Uint8Array whose constructor must not be called. */
const typeOf = <T extends Numbers>(array: T): NumbersType<T> =>
  (array instanceof Uint8Array ? Uint8Array : array.constructor) as NumbersType<T>;

/** An array that a kernel writes: it is copied back after the call. */
class Written<T extends Numbers> {
  constructor(
    readonly array: T,
    readonly isRead: boolean,
  ) {}
}

/** Marks an argument that the kernel fills completely. Its present content is not copied in. */
export const output = <T extends Numbers>(array: T): Written<T> => new Written(array, false);

/** Marks an argument that the kernel both reads and changes. */
export const updated = <T extends Numbers>(array: T): Written<T> => new Written(array, true);

/** An array that lives in a workspace between calls. */
export class Region<T extends Numbers> {
  private whole: T | undefined;

  constructor(
    private readonly memory: Pick<Memory, "buffer">,
    private readonly type: NumbersType<T>,
    readonly address: number,
    readonly length: number,
  ) {}

  /** A window on the region, valid only until the next kernel call or reservation: growing memory detaches it. */
  view(length: number = this.length): T {
    if (length !== this.length) return new this.type(this.memory.buffer, this.address, length);
    // A detached view has no length.
    if (!this.whole?.length) this.whole = new this.type(this.memory.buffer, this.address, length);
    return this.whole;
  }

  /** The same memory from an element on. */
  from(index: number): Region<T> {
    return new Region(this.memory, this.type, this.address + index * this.type.BYTES_PER_ELEMENT, this.length - index);
  }
}

/** What may stand for a kernel's `Span` parameter. A bare array is copied in; `null` is address 0. */
export type SpanArgument<T extends Numbers> = T | Written<T> | Region<T> | null;

type Argument = number | boolean | SpanArgument<Numbers>;
type Kernel = (...values: number[]) => number;

interface Arena {
  memory: Memory;
  reserve(bytes: number): number;
  mark(): number;
  release(position: number): void;
}

function outOfMemory(bytes: number): never {
  const needed = (bytes / 2 ** 30).toFixed(1);
  throw new DiscreteFdrError(
    "out-of-memory",
    `The job needs at least ${needed} GiB of WebAssembly memory. The limit is 4 GiB, or less if the host has less.`,
  );
}

/** One instance of a kernel module, with its own memory. */
export class Workspace<Kernels> {
  /** The kernels. What one allocates is freed when it returns. */
  readonly call: Kernels;
  /** The same kernels, for those whose allocations must outlive the call. */
  readonly keep: Kernels;
  private readonly arena: Arena;
  /** Asking the real memory for its buffer is slow. Only `growMemory` changes it. */
  private readonly memory: { buffer: ArrayBuffer };

  constructor(module: object) {
    const growMemory = (pages: number): boolean =>
      tryToGrow(() => {
        this.arena.memory.grow(pages);
        this.memory.buffer = this.arena.memory.buffer;
      });
    const imports = { arena: { outOfMemory, growMemory }, progress: { onProgress } };
    const { exports } = instantiateOrExplain(() => instantiateSync(module as WebAssembly.Module, imports)).instance;
    this.arena = exports as unknown as Arena;
    this.memory = { buffer: this.arena.memory.buffer };
    const call: Record<string, unknown> = {};
    const keep: Record<string, unknown> = {};
    for (const [name, kernel] of Object.entries(exports as Record<string, Kernel>)) {
      keep[name] = (...values: Argument[]): number => this.invoke(kernel, values, false);
      call[name] = (...values: Argument[]): number => this.invoke(kernel, values, true);
    }
    this.call = call as Kernels;
    this.keep = keep as Kernels;
  }

  get bytes(): number {
    return this.memory.buffer.byteLength;
  }

  /** Runs `work`, then frees every region and allocation that it made. */
  scoped<T>(work: () => T): T {
    const endScope = this.beginScope();
    try {
      return work();
    } finally {
      endScope();
    }
  }

  /** Returns a function that frees every region and allocation made from now on. */
  beginScope(): () => void {
    const position = this.arena.mark();
    return () => this.arena.release(position);
  }

  /** A region of undefined content. */
  reserve<T extends Numbers>(type: NumbersType<T>, length: number): Region<T> {
    return this.region(type, this.arena.reserve(length * type.BYTES_PER_ELEMENT), length);
  }

  /** The region at an address that a kernel returned. Addresses above 2 GiB arrive negative. */
  region<T extends Numbers>(type: NumbersType<T>, address: number, length: number): Region<T> {
    return new Region(this.memory, type, address >>> 0, length);
  }

  /** A region that holds a copy of `array`. */
  hold<T extends Numbers>(array: T): Region<T> {
    return this.region(typeOf(array), this.copyIn(array), array.length);
  }

  private copyIn(array: Numbers): number {
    const address = this.arena.reserve(array.byteLength) >>> 0;
    this.viewLike(array, address).set(array as never);
    return address;
  }

  private viewLike<T extends Numbers>(array: T, address: number): T {
    return new (typeOf(array))(this.memory.buffer, address, array.length);
  }

  /** It runs for every batch, mostly before it is compiled: closures and `instanceof` would be much of a small call. */
  private invoke(kernel: Kernel, values: Argument[], frees: boolean): number {
    const position = frees ? this.arena.mark() : 0;
    try {
      let written: [Numbers, number][] | undefined;
      for (let i = 0; i < values.length; i++) {
        const value = values[i];
        if (typeof value !== "object") continue;
        if (value === null) values[i] = 0;
        else if (ArrayBuffer.isView(value)) values[i] = this.copyIn(value);
        else if ("address" in value) values[i] = value.address;
        else {
          const address = value.isRead ? this.copyIn(value.array) : this.arena.reserve(value.array.byteLength) >>> 0;
          values[i] = address;
          written ??= [];
          written.push([value.array, address]);
        }
      }
      const result = kernel(...(values as number[]));
      if (written) for (const [array, address] of written) array.set(this.viewLike(array, address) as never);
      return result;
    } finally {
      if (frees) this.arena.release(position);
    }
  }
}
