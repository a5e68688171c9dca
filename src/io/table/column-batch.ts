import type { Region } from "../../core/wasm/workspace.js";
import { type FinishedLabels, finishLabels } from "../output/finished-labels.js";
import { BlockBatch, type RowEnds } from "./batch.js";
import type { Marks, NumberRule } from "./number-rules.js";
import { BATCH_ROWS, NUMBER_BYTES } from "./scanner.js";
import type { TableBlock } from "./types.js";

/** Where each double of a column starts and ends, so that its bytes can be told apart as a cell's are. */
let doubleBounds: Int32Array | undefined;

/** Each batch of a block, as the bytes of its columns from each one on. */
export function packedBatches(
  { bytes, batchRows = [] }: TableBlock,
  width: number,
): { rows: number; from: Uint8Array[] }[] {
  let at = 0;
  return batchRows.map((rows) => {
    const starts = Array.from({ length: width }, () => {
      const start = at;
      // As assembly/text/pack-columns.ts lays it out, a column has its least value, the bytes a value, and the values.
      at += 9 + rows * bytes[at + 8];
      return start;
    });
    return { rows, from: starts.map((start) => bytes.subarray(start, at)) };
  });
}

/** Rows of packed columns, unpacked in a scanner. A text column holds codes, and is never parsed from print. */
export class ColumnBatch extends BlockBatch {
  private readonly width = this.layout.columns.length;
  private packed: Uint8Array[] = [];
  private isUnpacked = false;
  private texts: (string[] | undefined)[] = [];
  private finished: FinishedLabels | undefined;

  *batchesOf(block: TableBlock): Iterable<BlockBatch> {
    const { firstLine = 1, progress, batchRows = [], labels = [], prepared = new Uint8Array() } = block;
    Object.assign(this, { texts: labels, finished: undefined, firstRow: firstLine - 1, progress });
    const blockRows = batchRows.reduce((sum, rows) => sum + rows, 0);
    for (const { rows, from } of packedBatches(block, this.width)) {
      const start = this.firstRow - (firstLine - 1);
      Object.assign(this, { length: rows, packed: from, isUnpacked: false });
      this.prepared = Array.from(
        { length: prepared.length / 8 / blockRows },
        (_, j) => new Float64Array(prepared.buffer, 8 * (j * blockRows + start), rows),
      );
      yield this;
      this.firstRow += rows;
    }
  }

  packedFrom(column: number): Uint8Array {
    return this.packed[column];
  }

  text(row: number, column: number): string {
    const value = this.unpacked().view()[column * this.length + row];
    return this.texts[column]?.[value] ?? (Number.isNaN(value) ? "NA" : String(value).replace("Infinity", "Inf"));
  }

  line(row: number): number {
    return this.firstRow + row + 1;
  }

  exactNumbers(column: number): Float64Array | undefined {
    return this.texts[column] ? undefined : this.numbers(column);
  }

  write(separator: string, addedBytes: number, ends: RowEnds): Uint8Array {
    const { scanner, width, length } = this;
    if (this.finished?.separator !== separator)
      this.finished = finishLabels(
        scanner,
        "label",
        Array.from({ length: width }, (_, j) => this.texts[j]),
        separator,
      );
    const { cells, mostBytes } = this.finished;
    const values = this.unpacked();
    // One long text must not take room in every row.
    const bytes =
      mostBytes <= NUMBER_BYTES * width
        ? mostBytes * length
        : scanner.kernels.labelBytes(values, cells[0], cells[1], width, length);
    const out = scanner.scratch("out", Uint8Array, bytes + length * (NUMBER_BYTES * width + addedBytes));
    return out.view(scanner.kernels.writeColumnRows(values, ...cells, mostBytes, width, length, ...ends, out));
  }

  protected parse(column: number, rule: NumberRule, _marks: Marks, values: Region<Float64Array>): Iterable<number> {
    const { scanner, length } = this;
    if (this.texts[column]) return Array(length).keys();
    const { isWhole, least, greatest } = rule;
    const misfit = scanner.kernels.readPacked(this.bytesOf(column), length, isWhole, least, greatest, values);
    return misfit < 0 ? [] : [misfit];
  }

  protected encode(column: number, codes: Region<Uint32Array>, firstRows: Region<Int32Array>): number {
    const { scanner, length } = this;
    const values = scanner.scratch("coded", Float64Array, length);
    scanner.kernels.unpackColumns(this.bytesOf(column), 1, length, values, length);
    const bytes = scanner.workspace.region(Uint8Array, values.address, 8 * length);
    doubleBounds ??= new Int32Array(2 * BATCH_ROWS).map((_, i) => 8 * ((i + 1) >> 1));
    return scanner.kernels.encodeLabels(bytes, doubleBounds.subarray(0, 2 * length), 1, 0, length, codes, firstRows);
  }

  /** Counting reads only some columns, so all are unpacked only on demand. */
  private unpacked(): Region<Float64Array> {
    const { scanner, width, length } = this;
    const values = scanner.scratch("columns", Float64Array, width * length);
    if (!this.isUnpacked) scanner.kernels.unpackColumns(this.packed[0], width, length, values, length);
    this.isUnpacked = true;
    return values;
  }

  private bytesOf(column: number): Uint8Array {
    const { packed } = this;
    return packed[column].subarray(0, packed[column].length - (packed[column + 1]?.length ?? 0));
  }
}
