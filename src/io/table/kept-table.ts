// Blocks that are kept for later passes, so that nothing is inflated, parsed or joined twice.
import { type Keep, type Kept, loadKept } from "../store.js";
import { withBlocks } from "./make-table.js";
import type { Table, TableBlock } from "./types.js";

export interface KeptBlock extends Omit<TableBlock, "bytes" | "prepared"> {
  bytes: Kept;
  prepared?: Kept;
}

export const keepBlock = ({ bytes, prepared, ...about }: TableBlock, keep: Keep): KeptBlock => ({
  ...about,
  bytes: keep(bytes),
  prepared: prepared && keep(prepared),
});

export async function* loadBlocks(blocks: KeptBlock[]): AsyncGenerator<TableBlock> {
  for (const { bytes, prepared, ...about } of blocks)
    yield { ...about, bytes: await loadKept(bytes), prepared: prepared && (await loadKept(prepared)) };
}

/** The same table, whose blocks are made in its first full pass only. Plain text is simply read again. */
export function keptTable(table: Table, keep: Keep): Table {
  if (!table.isPacked) return table;
  let kept: KeptBlock[] | undefined;
  return withBlocks({ ...table, isPacked: false }, async function* () {
    if (kept) return yield* loadBlocks(kept);
    const met: KeptBlock[] = [];
    for await (const block of table.blocks()) {
      met.push(keepBlock(block, keep));
      yield block;
    }
    kept = met;
  });
}
