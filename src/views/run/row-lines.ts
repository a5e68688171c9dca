// The text of listed rows. It stays outside the kernels' memory, which is smaller, and passes through chunk by chunk.
import { countAtMost } from "../../core/ties.js";
import type { Kernels } from "../../core/wasm/generated/views.js";
import { output, type Region, type Workspace } from "../../core/wasm/workspace.js";
import type { ListedRows } from "./types.js";

/** The kernels read whole words, past the end of a text too. */
const MARGIN = 16;
const CELL = /"((?:[^"]|"")*)"[\t\n]|([^\t\n]*)[\t\n]/g;
const RANGE = /^(.+):\s*(\d[\d,]*)?(?:\s*[-–]\s*(\d[\d,]*))?$/;

export const ROW_NUMBER = /^(?:row )?(\d+)$/i;

const decoder = new TextDecoder("utf-8", { ignoreBOM: true });
const encoder = new TextEncoder();

type Chunk = [text: Region<Uint8Array>, starts: Region<Int32Array>, rows: number];

export class RowLines {
  private readonly text: Region<Uint8Array>;
  private readonly starts: Region<Int32Array>;
  /** Of each chunk, and after them the number of rows. */
  private readonly firstRows: Float64Array;
  /** Found when a chunk is first needed. */
  private readonly lineStarts: Int32Array[] = [];

  constructor(
    private readonly workspace: Workspace<Kernels>,
    private readonly listed: Pick<ListedRows, "chunks" | "columns" | "range">,
  ) {
    const { chunks } = listed;
    const most = (sizeOf: (chunk: ListedRows["chunks"][0]) => number): number =>
      chunks.reduce((size, chunk) => Math.max(size, sizeOf(chunk)), 0);
    this.text = workspace.reserve(Uint8Array, most(({ text }) => text.length) + MARGIN);
    this.starts = workspace.reserve(Int32Array, most(({ rows }) => rows) + 1);
    this.firstRows = new Float64Array(chunks.length + 1);
    for (const [i, { rows }] of chunks.entries()) this.firstRows[i + 1] = this.firstRows[i] + rows;
  }

  cellsAt(index: number): string[] {
    const chunk = countAtMost(this.firstRows, index) - 1;
    if (!this.lineStarts[chunk]) this.hold(chunk);
    const [start, end] = this.lineStarts[chunk].subarray(index - this.firstRows[chunk]);
    const line = decoder.decode(this.listed.chunks[chunk].text.subarray(start, end));
    return Array.from(line.matchAll(CELL), ([, quoted, plain]) => plain ?? quoted.replaceAll('""', '"'));
  }

  /**
   * Marks the rows with the text in a label or a column of words: with 2 if it is the whole cell, and otherwise with 1.
   * A text in quotes, and each name of a list, must be the whole cell. A range such as chr1:100-200 marks its rows with 2.
   */
  search(text: string, matches: Region<Uint8Array>): void {
    const { call } = this.workspace;
    const { columns, range } = this.listed;
    const isSearched = Uint8Array.from(columns, ({ role, isNumeric }) => Number(role === "label" || !isNumeric));
    const width = isSearched.lastIndexOf(1) + 1;
    const whole = /^"(.+)"$/s.exec(text)?.[1];
    const [, chromosome, first, last = first] = (range && RANGE.exec(text)) || [];
    const listed = whole || chromosome || ROW_NUMBER.test(text) ? [] : text.split(/[\s,;"]+/);
    const words = [whole ?? text, ...listed.filter((name) => name && name !== text)].map((own) => encoder.encode(own));
    const bare = chromosome?.replace(/^chr(?=.)/i, "");
    const spellings = bare === undefined ? [] : [bare, `chr${bare}`].map((name) => encoder.encode(name));
    const [from, to] = [first ?? "0", last ?? "Infinity"].map((digits) => Number(digits.replaceAll(",", "")));
    matches.view().fill(0);
    this.forEachChunk((chunk, firstRow) => {
      const own = matches.from(firstRow);
      for (const [i, word] of words.entries())
        call.matchWord(...chunk, isSearched, width, word, word.length, i > 0 || whole !== undefined, own);
      for (const name of spellings)
        call.matchRange(...chunk, Int32Array.from(range ?? []), name, name.length, from, to, own);
    });
  }

  sort(column: number, isDescending: boolean, order: Region<Uint32Array>): void {
    const { workspace } = this;
    const { call, keep } = workspace;
    const { length } = order;
    workspace.scoped(() => {
      if (this.listed.columns[column].isNumeric) {
        const values = workspace.reserve(Float64Array, length);
        this.forEachChunk((chunk, firstRow) => call.columnNumbers(...chunk, column, values.from(firstRow)));
        return call.orderByValue(values, length, isDescending, order);
      }
      const scratch = workspace.reserve(Uint8Array, 3 * this.text.length);
      const addresses = workspace.reserve(Uint32Array, length);
      this.forEachChunk((chunk, firstRow) => keep.keepSortables(...chunk, column, scratch, addresses.from(firstRow)));
      call.orderByText(addresses, length, isDescending, order);
    });
  }

  private hold(chunk: number): Chunk {
    const { text, rows } = this.listed.chunks[chunk];
    this.text.view().set(text);
    if (!this.lineStarts[chunk]) {
      this.lineStarts[chunk] = new Int32Array(rows + 1);
      this.workspace.call.findLines(this.text, rows, output(this.lineStarts[chunk]));
    }
    this.starts.view().set(this.lineStarts[chunk]);
    return [this.text, this.starts, rows];
  }

  private forEachChunk(visit: (chunk: Chunk, firstRow: number) => void): void {
    for (const chunk of this.listed.chunks.keys()) visit(this.hold(chunk), this.firstRows[chunk]);
  }
}
