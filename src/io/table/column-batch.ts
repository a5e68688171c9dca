import type { Region } from "../../core/wasm/workspace.js";
import { type FinishedLabels, finishLabels } from "../output/finished-labels.js";
import { BlockBatch, type RowEnds } from "./batch.js";
import { type Entries, entriesOf, type HeldCells, holdEntries } from "./entries.js";
import type { Marks, NumberRule } from "./number-rules.js";
import { BATCH_ROWS, NUMBER_BYTES } from "./scanner.js";
import type { TableBlock } from "./types.js";

/** Where each double of a column starts and ends, so that its bytes can be told apart as a cell's are. */
let doubleBounds: Int32Array | undefined;

export interface PackedBatch {
  rows: number;
  /** The bytes of the columns from `first` up to `end`, or of all from there on. */
  columns(first?: number, end?: number): Uint8Array;
}

export function packedBatches({ bytes, batchRows = [] }: TableBlock, width: number): PackedBatch[] {
  let at = 0;
  return batchRows.map((rows) => {
    const starts = [at];
    // As assembly/text/pack-columns.ts lays it out, a column has its least value, the bytes a value, and the values.
    for (; starts.length <= width; starts.push(at)) at += 9 + rows * bytes[at + 8];
    return { rows, columns: (first = 0, end = width) => bytes.subarray(starts[first], starts[end]) };
  });
}

/** Rows of packed columns, unpacked in a scanner. A text column holds codes, and is never parsed from print. */
export class ColumnBatch extends BlockBatch {
  private readonly width = this.layout.columns.length;
  private packed!: PackedBatch;
  private isUnpacked = false;
  private texts: (string[] | Entries | undefined)[] = [];
  private held: HeldCells[] = [];
  private finished: FinishedLabels | undefined;

  *batchesOf(block: TableBlock): Iterable<BlockBatch> {
    const { firstLine = 1, progress, batchRows = [], labels = [], prepared = new Uint8Array() } = block;
    Object.assign(this, { texts: labels, finished: undefined, firstRow: firstLine - 1, progress });
    const blockRows = batchRows.reduce((sum, rows) => sum + rows, 0);
    for (const [i, packed] of packedBatches(block, this.width).entries()) {
      if (block.entries) {
        this.texts = block.entries[i].map(
          (own) => own && { bytes: block.bytes.subarray(own.start, own.end), count: own.count },
        );
        this.finished = undefined;
      }
      const { rows } = packed;
      const start = this.firstRow - (firstLine - 1);
      Object.assign(this, { length: rows, packed, isUnpacked: false, held: [] });
      this.prepared = Array.from(
        { length: prepared.length / 8 / blockRows },
        (_, j) => new Float64Array(prepared.buffer, 8 * (j * blockRows + start), rows),
      );
      yield this;
      this.firstRow += rows;
    }
  }

  packedFrom(column: number): Uint8Array {
    return this.packed.columns(column);
  }

  text(row: number, column: number): string {
    const value = this.unpacked().view()[column * this.length + row];
    const texts = this.texts[column];
    if (!texts) return Number.isNaN(value) ? "NA" : String(value).replace("Infinity", "Inf");
    if (Array.isArray(texts)) return texts[value];
    const { text, cells } = this.cellsOf(column);
    return this.scanner.cellText(text, value, cells);
  }

  isText(column: number): boolean {
    return this.texts[column] !== undefined;
  }

  textsOf(column: number): HeldCells & { rows: Region<Float64Array> } {
    const { scanner, length } = this;
    const rows = scanner.scratch("text rows", Float64Array, length);
    if (this.texts[column]) {
      scanner.kernels.unpackColumns(this.bytesOf(column), 1, length, rows, length);
      return { ...this.cellsOf(column), rows };
    }
    const { codes, labels } = this.labels(column);
    rows.view().set(codes);
    return {
      ...holdEntries(scanner, "printed", entriesOf(labels.map((label) => (label === "NA" ? null : label)))),
      rows,
    };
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
    const texts = this.texts[column];
    if (texts && !Array.isArray(texts) && texts.count === length) {
      // With a text for each row, they are in the order of the rows, and may repeat.
      const { text, cells } = this.cellsOf(column);
      return scanner.kernels.encodeLabels(text, cells, 1, 0, length, codes, firstRows);
    }
    const values = scanner.scratch("coded", Float64Array, length);
    scanner.kernels.unpackColumns(this.bytesOf(column), 1, length, values, length);
    const bytes = scanner.workspace.region(Uint8Array, values.address, 8 * length);
    doubleBounds ??= new Int32Array(2 * BATCH_ROWS).map((_, i) => 8 * ((i + 1) >> 1));
    return scanner.kernels.encodeLabels(bytes, doubleBounds.subarray(0, 2 * length), 1, 0, length, codes, firstRows);
  }

  private cellsOf(column: number): HeldCells {
    this.held[column] ??= holdEntries(this.scanner, `column ${column}`, entriesOf(this.texts[column] ?? []));
    return this.held[column];
  }

  /** Counting reads only some columns, so all are unpacked only on demand. */
  private unpacked(): Region<Float64Array> {
    const { scanner, width, length } = this;
    const values = scanner.scratch("columns", Float64Array, width * length);
    if (!this.isUnpacked) scanner.kernels.unpackColumns(this.packed.columns(), width, length, values, length);
    this.isUnpacked = true;
    return values;
  }

  private bytesOf(column: number): Uint8Array {
    return this.packed.columns(column, column + 1);
  }
}
