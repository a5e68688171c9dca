// What a later pass needs of an earlier one is kept as bytes: in memory at first, and then elsewhere.
import { takeBytes } from "./buffers.js";

export interface Kept {
  length: number;
  /** Fills `target` with the bytes from `start` on. */
  read(target: Uint8Array, start: number): void | Promise<void>;
}

/** Keeps a copy of the bytes. */
export type Keep = (bytes: Uint8Array) => Kept;

export interface Store {
  keep: Keep;
  /** Frees all that it has kept. */
  close(): void;
}

const BYTES_IN_MEMORY = 2 ** 25;

/** A browser may put a blob on disk. */
const BLOBS: Store = {
  keep(bytes) {
    const blob = new Blob([bytes as Uint8Array<ArrayBuffer>]);
    const read: Kept["read"] = async (target, start) =>
      target.set(new Uint8Array(await blob.slice(start, start + target.length).arrayBuffer()));
    return { length: bytes.length, read };
  },
  close() {},
};

function keepInMemory(bytes: Uint8Array): Kept {
  const copy = bytes.slice();
  return { length: copy.length, read: (target, start) => target.set(copy.subarray(start, start + target.length)) };
}

export function createStore(spill: Store = BLOBS, room: number = BYTES_IN_MEMORY): Store {
  const kept: Kept[] = [];
  let used = 0;
  return {
    keep(bytes) {
      used += bytes.length;
      const index = kept.push(used > room ? spill.keep(bytes) : keepInMemory(bytes)) - 1;
      return { length: bytes.length, read: (target, start) => kept[index].read(target, start) };
    },
    close() {
      kept.length = 0;
      spill.close();
    },
  };
}

/** All the bytes again, in a buffer of the caller's own. */
export async function loadKept(kept: Kept): Promise<Uint8Array> {
  const bytes = takeBytes(kept.length);
  await kept.read(bytes, 0);
  return bytes;
}
