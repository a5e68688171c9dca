import type { Region } from "../../core/wasm/workspace.js";
import { BlockBatch, type RowEnds } from "./batch.js";
import type { Marks, NumberRule } from "./number-rules.js";
import { BATCH_ROWS, MARGIN, NUMBER_BYTES } from "./scanner.js";
import type { TableBlock } from "./types.js";

const encoder = new TextEncoder();

/** Where each double of a column starts and ends, so that its bytes can be told apart as a cell's are. */
let doubleBounds: Int32Array | undefined;

/** A block's texts as the cells of an output. */
interface FinishedLabels {
  separator: string;
  cells: [firstLabels: Int32Array, offsets: Region<Int32Array>, text: Region<Uint8Array>];
  /** The longest text of each column, added up. */
  mostBytes: number;
}

/** Rows of packed columns, unpacked in a scanner. A text column holds codes, and is never parsed from print. */
export class ColumnBatch extends BlockBatch {
  private readonly width = this.layout.columns.length;
  private packed!: Region<Uint8Array>;
  private starts!: Region<Int32Array>;
  private values!: Region<Float64Array>;
  private isUnpacked = false;
  private texts: (string[] | undefined)[] = [];
  private finished: FinishedLabels | undefined;
  private firstNumber = 0;

  *batchesOf({ bytes, firstLine, progress, batchRows = [], labels = [] }: TableBlock): Iterable<BlockBatch> {
    const { scanner, width } = this;
    const packed = scanner.holdBytes("text", bytes);
    Object.assign(this, { texts: labels, finished: undefined, firstNumber: firstLine, progress });
    this.starts = scanner.scratch("column starts", Int32Array, width);
    let at = MARGIN;
    for (const rows of batchRows) {
      this.length = rows;
      this.values = scanner.scratch("columns", Float64Array, width * rows);
      this.packed = packed.from(at);
      this.isUnpacked = false;
      at += scanner.kernels.packedBytes(this.packed, width, rows, this.starts);
      yield this;
      this.firstRow += rows;
      this.firstNumber += rows;
    }
  }

  text(row: number, column: number): string {
    const value = this.unpacked().view()[column * this.length + row];
    return this.texts[column]?.[value] ?? (Number.isNaN(value) ? "NA" : String(value).replace("Infinity", "Inf"));
  }

  line(row: number): number {
    return this.firstNumber + row;
  }

  exactNumbers(column: number): Float64Array | undefined {
    return this.texts[column] ? undefined : this.numbers(column);
  }

  write(separator: string, addedBytes: number, ends: RowEnds): Uint8Array {
    const { scanner, width, length } = this;
    if (this.finished?.separator !== separator) this.finished = this.finishLabels(separator);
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
    const { scanner, packed, starts, length } = this;
    if (this.texts[column]) return Array(length).keys();
    const { isWhole, least, greatest } = rule;
    const misfit = scanner.kernels.readPacked(packed, starts, column, length, isWhole, least, greatest, values);
    return misfit < 0 ? [] : [misfit];
  }

  protected encode(column: number, codes: Region<Uint32Array>, firstRows: Region<Int32Array>): number {
    const { scanner, length } = this;
    const bytes = scanner.workspace.region(Uint8Array, this.unpacked().from(column * length).address, 8 * length);
    doubleBounds ??= new Int32Array(2 * BATCH_ROWS).map((_, i) => 8 * ((i + 1) >> 1));
    return scanner.kernels.encodeLabels(bytes, doubleBounds.subarray(0, 2 * length), 1, 0, length, codes, firstRows);
  }

  /** Counting reads only some columns, so all are unpacked only on demand. */
  private unpacked(): Region<Float64Array> {
    if (!this.isUnpacked) this.scanner.kernels.unpackColumns(this.packed, this.width, this.length, this.values);
    this.isUnpacked = true;
    return this.values;
  }

  private finishLabels(separator: string): FinishedLabels {
    const { scanner } = this;
    const texts = ([] as string[]).concat(...this.texts.filter((own) => own !== undefined));
    const joined = ` ${texts.join(" ")}`;
    const room = 3 * joined.length;
    const source = scanner.scratch("label source", Uint8Array, room);
    const text = scanner.scratch("label text", Uint8Array, 3 * room);
    const offsets = scanner.scratch("label offsets", Int32Array, texts.length + 1);
    const isAscii = encoder.encodeInto(joined, source.view()).written === joined.length;
    const bounds = offsets.view().fill(0, 0, 1);
    for (let i = 0; i < texts.length; i++)
      bounds[i + 1] = bounds[i] + 1 + (isAscii ? texts[i] : encoder.encode(texts[i])).length;
    scanner.kernels.finishLabels(source, offsets, texts.length, separator.charCodeAt(0), text);
    const firstLabels = new Int32Array(this.width).fill(-1);
    const ends = offsets.view(texts.length + 1);
    let [first, mostBytes] = [0, 0];
    for (const [column, own] of this.texts.entries()) {
      if (!own) continue;
      firstLabels[column] = first;
      mostBytes += own.reduce((most, _, i) => Math.max(most, ends[first + i + 1] - ends[first + i]), 0);
      first += own.length;
    }
    return { separator, cells: [firstLabels, offsets, text], mostBytes };
  }
}
