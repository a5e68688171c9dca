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

async function previewOf(layout: TableLayout, blocks: Table["blocks"], rows: number): Promise<string[][]> {
  for await (const batch of batchesOf(layout, blocks))
    return Array.from({ length: Math.min(batch.length, rows) }, (_, row) => batch.cells(row));
  return [];
}

/** `briefBlocks` are cheaper, for the preview, and may be too short for it. */
export async function tableOfBlocks(
  given: TableLayout,
  blocks: Table["blocks"],
  about: About,
  briefBlocks = blocks,
): Promise<Table> {
  const { name, columns, delimiter, decimal, isRagged } = given;
  const rows = Math.min(PREVIEW_ROWS, Math.ceil(PREVIEW_CELLS / columns.length));
  let preview = await previewOf(given, briefBlocks, rows);
  if (preview.length < rows && briefBlocks !== blocks) preview = await previewOf(given, blocks, rows);
  const evidentMarks = decimal ? [] : columns.map((_, column) => evidentMark(preview.map((cells) => cells[column])));
  const layout = { name, columns, delimiter, decimal, isRagged, evidentMarks };
  return withBlocks({ name, columns, preview, layout, ...about }, blocks);
}

/** Adds a warning unless an earlier pass gave it. */
export function warnOnce(warnings: Warning[], warning: Warning): void {
  if (!warnings.some(({ message }) => message === warning.message)) warnings.push(warning);
}
