// Parquet, joined sites and count matrices come as columns, and stay columns.

import type { Warning } from "../../core/errors.js";
import { type Kernels, text } from "../../core/wasm/generated/text.js";
import { Region, type Workspace } from "../../core/wasm/workspace.js";
import { ByteList, bytesOf, takeBytes } from "../buffers.js";
import { packedBatches } from "./column-batch.js";
import { entriesOf, type Texts } from "./entries.js";
import { tableOfBlocks, withBlocks } from "./make-table.js";
import { BATCH_ROWS } from "./scanner.js";
import type { Table, TableBlock } from "./types.js";

/** Numbers, or with `labels`, the index of each row's text. No text is listed twice. */
export interface BlockColumn {
  values: ArrayLike<number> | Region<Float64Array>;
  labels?: Texts;
  /** In place of labels: a text for each row. */
  entries?: Uint8Array;
}

/** Columns of one length, at most `blockRows`, valid until the next block. */
export type Block = BlockColumn[];

/** So many rows fit in the processor's cache. */
export const blockRows = (width: number): number => Math.min(BATCH_ROWS, Math.ceil((16 * BATCH_ROWS) / width));

export function textColumn(texts: Texts): BlockColumn {
  const codes = new Map<string | null, number>();
  const values = texts.map((label) => codes.get(label) ?? codes.set(label, codes.size).size - 1);
  return { values, labels: [...codes.keys()] };
}

/** Packs columns that start `stride` values apart. The result is valid until the workspace is used again. */
export const packColumns = (
  workspace: Workspace<Kernels>,
  values: Region<Float64Array>,
  stride: number,
  width: number,
  rows: number,
): Uint8Array =>
  workspace.scoped(() => {
    const packed = workspace.reserve(Uint8Array, 8 * width * (rows + 2));
    return packed.view(workspace.call.packColumns(values, stride, width, rows, packed));
  });

/** Packs batch after batch into a block. A column that is a `Region` must lie in the same workspace. */
export class BlockPacker {
  private packed = new ByteList();
  private readonly texts = new ByteList();
  private batchRows: number[] = [];
  private entries: NonNullable<TableBlock["entries"]> = [];

  constructor(private readonly workspace: Workspace<Kernels>) {}

  get batches(): number {
    return this.batchRows.length;
  }

  get bytes(): number {
    return this.packed.length + this.texts.length;
  }

  add(columns: Block, rows: number): void {
    const { workspace, texts } = this;
    workspace.scoped(() => {
      const all = workspace.reserve(Float64Array, columns.length * rows);
      for (const [j, { values }] of columns.entries())
        all.view().set(values instanceof Region ? values.view(rows) : values, j * rows);
      this.packed.append(packColumns(workspace, all, rows, columns.length, rows));
    });
    this.batchRows.push(rows);
    this.entries.push(
      columns.map(({ labels, entries }) => {
        const own = labels ? entriesOf(labels) : entries && { bytes: entries, count: rows };
        return own && { start: texts.length, end: texts.append(own.bytes).length, count: own.count };
      }),
    );
  }

  end(progress: number): TableBlock {
    const { packed, texts, batchRows, entries } = this;
    for (const own of entries.flat())
      if (own) [own.start, own.end] = [own.start + packed.length, own.end + packed.length];
    const { bytes } = packed.append(texts.bytes);
    [this.packed, texts.length, this.batchRows, this.entries] = [new ByteList(), 0, [], []];
    return { bytes, progress, batchRows, entries };
  }
}

export const packBlock = (block: Block, progress: number): TableBlock =>
  text.run((workspace) => {
    const packer = new BlockPacker(workspace);
    packer.add(block, block[0].values.length);
    return packer.end(progress);
  });

export const rowsOfBlock = ({ batchRows = [] }: Pick<TableBlock, "batchRows">): number =>
  batchRows.reduce((sum, rows) => sum + rows, 0);

/** Leaves only the selected rows in a block whose texts are labels. Gives the place that each had. */
export function keepRows(block: TableBlock, width: number, selected: Uint8Array): Uint32Array {
  return text.run((workspace) => {
    const stride = selected.length + 1;
    const [places, values] = [workspace.reserve(Uint32Array, stride), workspace.reserve(Float64Array, width * stride)];
    let [start, count] = [0, 0];
    for (const { rows, columns } of packedBatches(block, width)) {
      const own = selected.subarray(start, start + rows);
      count += workspace.call.unpackSelected(
        columns(),
        width,
        rows,
        own,
        start,
        places.from(count),
        values.from(count),
        stride,
      );
      start += rows;
    }
    // The rows have been read, so they may be written over.
    const [packed, batchRows] = [new ByteList(block.bytes), [] as number[]];
    for (let first = 0; first < count; first += blockRows(width)) {
      const rows = Math.min(blockRows(width), count - first);
      packed.append(packColumns(workspace, values.from(first), stride, width, rows));
      batchRows.push(rows);
    }
    Object.assign(block, { bytes: packed.bytes, batchRows });
    return places.view(count).slice();
  });
}

/** The same table, whose blocks carry their rows of these columns as prepared ones. */
export const withPrepared = (table: Table, columns: Float64Array[]): Table =>
  withBlocks({ ...table, isPacked: false }, async function* () {
    for await (const block of table.blocks()) {
      const [start, rows] = [(block.firstLine ?? 1) - 1, rowsOfBlock(block)];
      const prepared = takeBytes(8 * columns.length * rows);
      for (const [j, column] of columns.entries())
        prepared.set(bytesOf(column.subarray(start, start + rows)), 8 * j * rows);
      yield { ...block, prepared };
    }
  });

/** A table of blocks that are packed already. Their `firstLine` is filled in here. */
export function packedTable(
  name: string,
  columns: string[],
  packed: () => AsyncIterable<TableBlock>,
  warnings: Warning[],
): Promise<Table> {
  async function* blocks(): AsyncGenerator<TableBlock> {
    let firstLine = 1;
    for await (const block of packed()) {
      yield { ...block, firstLine };
      firstLine += rowsOfBlock(block);
    }
  }
  return tableOfBlocks({ name, columns, decimal: "." }, blocks, {
    hasHeader: true,
    preamble: [],
    warnings,
    isPacked: true,
  });
}
