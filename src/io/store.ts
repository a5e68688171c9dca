// What a later pass needs of an earlier one is kept as bytes: in memory at first, and then elsewhere.
import { copyOf } from "./buffers.js";
import { withBlocks } from "./table/make-table.js";
import type { Table, TableBlock } from "./table/types.js";

/** Gives the bytes again, each time in a buffer of the caller's own. */
export type Kept = () => Promise<Uint8Array>;

/** Keeps a copy of the bytes. */
export type Keep = (bytes: Uint8Array) => Kept;

export interface Store {
  keep: Keep;
  /** Frees all that it has kept. */
  close(): void;
}

type KeptBlock = Omit<TableBlock, "bytes"> & { load: Kept };

const BYTES_IN_MEMORY = 2 ** 25;

/** A browser may put a blob on disk. */
const BLOBS: Store = {
  keep(bytes) {
    const blob = new Blob([bytes as Uint8Array<ArrayBuffer>]);
    return async () => new Uint8Array(await blob.arrayBuffer());
  },
  close() {},
};

function keepInMemory(bytes: Uint8Array): Kept {
  const copy = bytes.slice();
  return async () => copyOf(copy);
}

export function createStore(spill: Store = BLOBS, room: number = BYTES_IN_MEMORY): Store {
  const kept: Kept[] = [];
  let used = 0;
  return {
    keep(bytes) {
      used += bytes.length;
      const index = kept.push(used > room ? spill.keep(bytes) : keepInMemory(bytes)) - 1;
      return () => kept[index]();
    },
    close() {
      kept.length = 0;
      spill.close();
    },
  };
}

/** The same table, whose blocks are unpacked or joined in its first full pass only. Plain text is simply read again. */
export function keptTable(table: Table, keep: Keep): Table {
  if (!table.isPacked) return table;
  let kept: KeptBlock[] | undefined;
  return withBlocks({ ...table, isPacked: false }, async function* () {
    if (kept) {
      for (const { load, ...block } of kept) yield { ...block, bytes: await load() };
      return;
    }
    const met: KeptBlock[] = [];
    for await (const block of table.blocks()) {
      const { bytes, ...about } = block;
      met.push({ ...about, load: keep(bytes) });
      yield block;
    }
    kept = met;
    table.release?.();
  });
}
