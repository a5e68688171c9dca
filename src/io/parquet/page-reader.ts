// Reads a flat column of numbers or text a page at a time, in kernels. hyparquet reads the headers and inflates.
import type { AsyncBuffer, ColumnMetaData, Compressors, PageHeader, SchemaElement } from "hyparquet";
import { parquetHeader } from "hyparquet/src/column.js";
import { decompressPage } from "hyparquet/src/datapage.js";
import type { Region } from "../../core/wasm/workspace.js";
import { ByteList } from "../buffers.js";
import type { BlockColumn } from "../table/column-table.js";
import { gatherEntries } from "../table/entries.js";
import { BATCH_ROWS, type Scanner } from "../table/scanner.js";
import { blockColumn, shortestFloat } from "./values.js";

/** It holds any page's header. */
const READ_BYTES = 2 ** 18;
/** `Runs` of assembly/parquet/read.ts. */
const RUNS_BYTES = 32;
const VALUE_BYTES: Record<string, number | undefined> = { INT32: 4, INT64: 8, FLOAT: 4, DOUBLE: 8 };

/** Whether the kernels can read such a column in these encodings. */
export function isPlainColumn(element: SchemaElement, { encodings }: ColumnMetaData): boolean {
  const { type = "", converted_type: older, logical_type: logical } = element;
  const isSigned = logical?.type === "INTEGER" ? logical.isSigned : !logical && /^(INT_\d+)?$/.test(older ?? "");
  const isKnown =
    type === "BYTE_ARRAY" ? older === "UTF8" || logical?.type === "STRING" : type in VALUE_BYTES && isSigned;
  const areUsual = encodings.every((name) => /^(PLAIN|RLE|BIT_PACKED|(PLAIN|RLE)_DICTIONARY)$/.test(name));
  return isKnown && areUsual && element.repetition_type !== "REPEATED";
}

/** The values that a page or a dictionary lists. */
interface Listed {
  bytes: Region<Uint8Array>;
  count: number;
  /** Of texts. */
  cells?: Region<Int32Array>;
}

/** One column of one row group. Its `name` must be its own among those that share the scanner. */
export class PageReader {
  private position: number;
  private readonly end: number;
  private buffer = new Uint8Array();
  private readonly valueBytes: number | undefined;
  private readonly levels: Region<Uint8Array>;
  private readonly indexes: Region<Uint8Array>;
  private dictionary: Listed | undefined;
  private listed!: Listed;
  private rowsLeft = 0;
  private nextValue = 0;
  private readonly entries = new ByteList();

  constructor(
    private readonly file: AsyncBuffer,
    private readonly element: SchemaElement,
    private readonly chunk: ColumnMetaData,
    private readonly compressors: Compressors,
    private readonly scanner: Scanner,
    private readonly name: string,
  ) {
    this.position = Number(chunk.dictionary_page_offset || chunk.data_page_offset);
    this.end = Math.min(file.byteLength, this.position + Number(chunk.total_compressed_size));
    this.valueBytes = VALUE_BYTES[chunk.type];
    [this.levels, this.indexes] = ["levels", "indexes"].map((part) =>
      scanner.scratch(`${name} ${part}`, Uint8Array, RUNS_BYTES),
    );
  }

  /** The next rows, at most a batch. They are valid until the next call. */
  async read(rows: number): Promise<BlockColumn> {
    const { scanner, valueBytes, entries, chunk } = this;
    const values = scanner.scratch(`${this.name} values`, Float64Array, rows);
    const isWhole = chunk.type.startsWith("INT");
    const large = new Map<number, bigint>();
    entries.length = 0;
    for (let done = 0; done < rows; ) {
      while (this.rowsLeft === 0) await this.nextPage();
      const count = Math.min(rows - done, this.rowsLeft);
      const indexes = this.nextIndexes(count);
      const { bytes, cells } = this.listed;
      if (cells) entries.append(gatherEntries(scanner, { text: bytes, cells, width: 1 }, indexes, count));
      else if (!scanner.kernels.lookUp(bytes, valueBytes as number, isWhole, indexes, count, values.from(done))) {
        const view = new DataView(bytes.view().buffer, bytes.view().byteOffset);
        for (const [i, index] of indexes.view(count).entries())
          if (index >= 0) large.set(done + i, view.getBigInt64(8 * index, true));
      }
      done += count;
    }
    if (!valueBytes) {
      scanner.kernels.countFrom(0, rows, values);
      return { values, entries: entries.bytes };
    }
    if (large.size > 0)
      return blockColumn(
        Array.from(values.view(rows), (value, row) => large.get(row) ?? (Number.isNaN(value) ? null : value)),
      );
    return { values: chunk.type === "FLOAT" ? values.view(rows).map(shortestFloat) : values };
  }

  private nextIndexes(rows: number): Region<Float64Array> {
    const { scanner, listed } = this;
    const { kernels } = scanner;
    const [levels, indexes] = ["levels", "indexes"].map((name) => scanner.scratch(name, Float64Array, BATCH_ROWS));
    const isOptional = this.element.repetition_type === "OPTIONAL";
    if (isOptional && kernels.readRuns(this.levels, rows, levels) > 1) throw new Error("a page has too few rows");
    const present = isOptional ? kernels.countPresent(levels, rows) : rows;
    const isCoded = listed === this.dictionary;
    if (!isCoded) kernels.countFrom(this.nextValue, present, indexes);
    this.nextValue += present;
    if ((isCoded ? kernels.readRuns(this.indexes, present, indexes) : this.nextValue - 1) >= listed.count)
      throw new Error("a page has too few values");
    if (present < rows) kernels.spreadPresent(levels, rows, present, indexes);
    this.rowsLeft -= rows;
    return indexes;
  }

  /** At least so many of the next bytes, unless the column ends sooner. */
  private async ahead(length: number): Promise<Uint8Array> {
    const end = Math.min(this.end, this.position + length + READ_BYTES);
    if (this.buffer.length < Math.min(length, end - this.position))
      this.buffer = new Uint8Array(await this.file.slice(this.position, end));
    return this.buffer;
  }

  private pass(length: number): void {
    this.position += length;
    this.buffer = this.buffer.subarray(length);
  }

  private async nextPage(): Promise<void> {
    if (this.position >= this.end) throw new Error("its columns differ in length");
    const { buffer, byteOffset, length } = await this.ahead(READ_BYTES / 2);
    const reader = { view: new DataView(buffer, byteOffset, length), offset: 0 };
    const header = parquetHeader(reader);
    const size = header.compressed_page_size;
    if (!(size >= 0)) throw new Error("a page has no size");
    const stored = (await this.ahead(reader.offset + size)).subarray(reader.offset, reader.offset + size);
    this.pass(reader.offset + size);
    if (header.type !== "INDEX_PAGE") this.openPage(header, stored);
  }

  private openPage(header: PageHeader, stored: Uint8Array): void {
    const { scanner, chunk } = this;
    const { uncompressed_page_size: size, data_page_header: first, data_page_header_v2: second } = header;
    const part = `${this.name} ${header.type === "DICTIONARY_PAGE" ? "dictionary" : "page"}`;
    // The second version leaves its levels uncompressed, and the first states their size.
    let start = second ? second.repetition_levels_byte_length + second.definition_levels_byte_length : 0;
    const codec = second?.is_compressed === false ? "UNCOMPRESSED" : chunk.codec;
    const body =
      size === start ? new Uint8Array() : decompressPage(stored.subarray(start), size - start, codec, this.compressors);
    const page = scanner.scratch(part, Uint8Array, size);
    page.view().set(stored.subarray(0, start));
    page.view().set(body, start);
    const data = second ?? first;
    if (data && this.element.repetition_type === "OPTIONAL") {
      if (first && first.definition_level_encoding !== "RLE") throw new Error("its nulls have an old encoding");
      if (first) start = 4 + new DataView(body.buffer, body.byteOffset, size).getUint32(0, true);
      if (start > size) throw new Error("a page has too few rows");
      scanner.kernels.openRuns(this.levels, page, second?.repetition_levels_byte_length ?? 4, start, 1);
    }
    this.rowsLeft = Math.max(0, data?.num_values ?? 0);
    this.nextValue = 0;
    if (!data)
      this.dictionary = this.listedIn(part, page.from(start), size - start, header.dictionary_page_header?.num_values);
    else if (data.encoding === "PLAIN")
      this.listed = this.listedIn(part, page.from(start), size - start, data.num_values);
    else {
      const width = start < size ? page.view()[start] : 0;
      if (!data.encoding.endsWith("DICTIONARY") || width > 32)
        throw new Error(`a page has the encoding ${data.encoding}`);
      this.dictionary ??= this.listedIn(part, page, 0);
      this.listed = this.dictionary;
      scanner.kernels.openRuns(this.indexes, page, start + 1, size, width);
    }
  }

  private listedIn(name: string, bytes: Region<Uint8Array>, size: number, stated = 0): Listed {
    const most = Math.max(0, Math.min(stated, Math.floor(size / (this.valueBytes ?? 4))));
    if (this.valueBytes) return { bytes, count: most };
    const cells = this.scanner.scratch(`${name} cells`, Int32Array, 2 * most);
    return { bytes, cells, count: this.scanner.kernels.boundEntries(bytes, 0, size, most, cells) };
  }
}
