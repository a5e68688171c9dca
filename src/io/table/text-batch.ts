import type { Region } from "../../core/wasm/workspace.js";
import { BlockBatch, type RowEnds } from "./batch.js";
import type { HeldCells } from "./entries.js";
import type { Marks, NumberRule } from "./number-rules.js";
import { raggedRow } from "./scan-batches.js";
import { BATCH_ROWS, lineAt, MARGIN, MAX_COLUMNS } from "./scanner.js";
import { DELIMITERS, type DecimalMark, type Delimiter, type TableBlock } from "./types.js";

const markBits = (marks: DecimalMark[]): number => Number(marks.includes(".")) + 2 * Number(marks.includes(","));

/** The rows of text that a scanner has just split. */
export class TextBatch extends BlockBatch {
  private readonly width = this.layout.columns.length;
  private readonly delimiter = DELIMITERS[this.layout.delimiter as Delimiter].charCodeAt(0);
  private input!: Region<Uint8Array>;
  private firstLine = 0;
  /** The size of the rows' text. */
  private bytes = 0;

  *batchesOf({ bytes, firstLine = this.firstLine, progress }: TableBlock): Iterable<BlockBatch> {
    const { width, delimiter } = this;
    const { kernels, cells, lines, isPlain, report } = this.scanner;
    const capacity = Math.min(BATCH_ROWS, Math.floor(MAX_COLUMNS / width));
    const input = this.scanner.holdBytes("text", bytes);
    let end = MARGIN + bytes.length;
    // The scanner cannot know that no line feed follows.
    if (bytes.at(-1) === 13) input.view()[end++] = 10;
    const { isRagged = false } = this.layout;
    const before = this.progress || 0;
    Object.assign(this, { input, firstLine });
    for (let start = MARGIN, isFull = true; isFull; ) {
      this.length = kernels.scanRows(
        input,
        start,
        end,
        delimiter,
        width,
        isRagged,
        capacity,
        cells,
        lines,
        isPlain,
        report,
      );
      const [next, linesPassed, oddCells] = report.view();
      this.bytes = next - start;
      this.progress = progress - ((progress - before) * (end - next)) / (end - MARGIN || 1);
      isFull = this.length === capacity;
      if (this.length > 0) yield this;
      this.firstRow += this.length;
      this.firstLine += linesPassed;
      start = next;
      if (oddCells > 0)
        throw raggedRow(this.layout.name, this.firstLine, lineAt(input.view(end), start).text, oddCells, width);
    }
  }

  /** While `read` runs, a column holds one field of each cell: the same for all rows, or that of each row's code. */
  inField<T>(
    column: number,
    separator: string,
    field: number | { codes: Uint32Array; fields: number[] },
    read: () => T,
  ): T {
    const { scanner, input, width, length } = this;
    const { codes = null, fields } = typeof field === "number" ? { fields: [field] } : field;
    const cells = scanner.cells.from(2 * column);
    const saved = scanner.scratch(`cells with ${separator}`, BigUint64Array, BATCH_ROWS);
    scanner.kernels.narrowCells(
      input,
      cells,
      width,
      length,
      separator.charCodeAt(0),
      Int32Array.from(fields),
      codes,
      saved,
    );
    const result = read();
    scanner.kernels.restoreCells(cells, width, length, saved);
    return result;
  }

  packedFrom(): never {
    throw new Error("Text has no packed columns.");
  }

  text(row: number, column: number): string {
    return this.scanner.cellText(this.input, row * this.width + column);
  }

  line(row: number): number {
    return this.firstLine + this.scanner.lines.view()[row];
  }

  exactNumbers(column: number): Float64Array | undefined {
    const { scanner, input, width, length } = this;
    const values = this.numbers(column);
    return scanner.kernels.hasLossyNumber(input, scanner.cells, width, column, length, values) ? undefined : values;
  }

  isText(): boolean {
    return true;
  }

  textsOf(column: number): HeldCells & { rows: Region<Float64Array> } {
    const { scanner, input, width, length } = this;
    const rows = scanner.scratch("text rows", Float64Array, BATCH_ROWS);
    scanner.kernels.countFrom(0, length, rows);
    return { text: input, cells: scanner.cells.from(2 * column), width, rows };
  }

  write(_separator: string, addedBytes: number, ends: RowEnds): Uint8Array {
    const { scanner, input, delimiter, width, length } = this;
    const out = scanner.scratch("out", Uint8Array, 2 * this.bytes + length * (4 * width + addedBytes));
    const { kernels, cells, isPlain } = scanner;
    return out.view(kernels.writeScannedRows(input, cells, isPlain, delimiter, width, length, ...ends, out));
  }

  protected parse(column: number, rule: NumberRule, marks: Marks, values: Region<Float64Array>): Iterable<number> {
    const { scanner, input, width, length } = this;
    const left = scanner.scratch("rows", Int32Array, BATCH_ROWS);
    const limits = [markBits(marks.allowed), markBits(marks.trusted), rule.isWhole, rule.least, rule.greatest] as const;
    const leftCount = scanner.kernels.parseColumn(input, scanner.cells, width, column, length, ...limits, values, left);
    return leftCount > 0 ? left.view(leftCount) : [];
  }

  protected encode(column: number, codes: Region<Uint32Array>, firstRows: Region<Int32Array>): number {
    const { scanner, input, width, length } = this;
    return scanner.kernels.encodeLabels(input, scanner.cells, width, column, length, codes, firstRows);
  }
}
