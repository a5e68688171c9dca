import type { Warning } from "../../core/errors.js";
import { recycle } from "../buffers.js";
import type { BlockBatch } from "./batch.js";
import { ColumnBatch } from "./column-batch.js";
import { evidentMark } from "./number-text.js";
import { Scanner } from "./scanner.js";
import { TextBatch } from "./text-batch.js";
import type { Batch, Table, TableBlock, TableLayout } from "./types.js";

const PREVIEW_ROWS = 1000;
const PREVIEW_CELLS = 50_000;

type About = Pick<Table, "hasHeader" | "preamble" | "warnings" | "isPacked" | "lineAt">;

/** Give its scanner back after the pass. */
export const openBatch = (layout: TableLayout): BlockBatch =>
  new (layout.delimiter ? TextBatch : ColumnBatch)(layout, Scanner.borrow());

export function recycleBlock({ bytes, prepared }: Pick<TableBlock, "bytes" | "prepared">): void {
  recycle(bytes);
  if (prepared) recycle(prepared);
}

async function* batchesOf(layout: TableLayout, blocks: Table["blocks"]): AsyncGenerator<Batch> {
  const batch = openBatch(layout);
  try {
    for await (const block of blocks()) {
      yield* batch.batchesOf(block);
      recycleBlock(block);
    }
  } finally {
    batch.scanner.giveBack();
  }
}

/** The table with another source of its blocks. */
export const withBlocks = <Rest extends Omit<Table, "blocks" | "batches">>(
  table: Rest,
  blocks: Table["blocks"],
): Rest & Table => ({ ...table, blocks, batches: () => batchesOf(table.layout, blocks) });

export async function tableOfBlocks(given: TableLayout, blocks: Table["blocks"], about: About): Promise<Table> {
  const { name, columns, delimiter, decimal, isRagged } = given;
  const preview: string[][] = [];
  for await (const batch of batchesOf(given, blocks)) {
    const rows = Math.min(batch.length, PREVIEW_ROWS, Math.ceil(PREVIEW_CELLS / columns.length));
    for (let row = 0; row < rows; row++) preview.push(batch.cells(row));
    break;
  }
  const evidentMarks = decimal ? [] : columns.map((_, column) => evidentMark(preview.map((cells) => cells[column])));
  const layout = { name, columns, delimiter, decimal, isRagged, evidentMarks };
  return withBlocks({ name, columns, preview, layout, ...about }, blocks);
}

/** Adds a warning unless an earlier pass gave it. */
export function warnOnce(warnings: Warning[], warning: Warning): void {
  if (!warnings.some(({ message }) => message === warning.message)) warnings.push(warning);
}
