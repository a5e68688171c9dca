// Gathers one column of a row group, and writes it in kernels: with a dictionary where values repeat, else as they are.
import type { ColumnChunk, ColumnMetaData, Statistics } from "hyparquet";
import type { ByteWriter } from "hyparquet-writer";
import { writePageHeader } from "hyparquet-writer/src/datapage.js";
import { snappyCompressor } from "hysnappy";
import { instantiateOrExplain } from "../../core/wasm/address-space.js";
import { output, type Region } from "../../core/wasm/workspace.js";
import { ByteList, bytesOf } from "../buffers.js";
import type { AddedColumn } from "../output/added-columns.js";
import type { ParquetField } from "../output/column-types.js";
import type { BlockBatch } from "../table/batch.js";
import { type Entries, entriesOf, gatherEntries, type HeldCells, holdEntries } from "../table/entries.js";
import { BATCH_ROWS, type Scanner } from "../table/scanner.js";
import { valueOfText } from "./values.js";

/** If so many values are all different, the others are taken to be too. */
const TRIAL_VALUES = 1024;
/** Of more texts, the least and the greatest are not looked for. */
const MOST_COMPARED = 256;

const compress = instantiateOrExplain(snappyCompressor);
const decoder = new TextDecoder();
const knownEntries = new WeakMap<string[], Entries>();

/** The present values. With `codes`, `listed` is their dictionary. */
interface Encoded {
  present: number;
  listed: Uint8Array;
  codes?: { values: Region<Uint32Array>; distinct: number };
  range?: Pick<Statistics, "min_value" | "max_value">;
}

function varint(value: number): number[] {
  return value < 128 ? [value] : [128 + (value % 128), ...varint(Math.floor(value / 128))];
}

const byBytes = (first: Uint8Array, second: Uint8Array): number => {
  const at = first.findIndex((byte, i) => byte !== second[i]);
  return at < 0 || at >= second.length ? first.length - second.length : first[at] - second[at];
};

export class ColumnWriter {
  rows = 0;
  /** Doubles, or the entries of texts. */
  private readonly gathered = new ByteList();
  /** The integers that a double cannot hold, each of which is infinity among the doubles. */
  private large: bigint[] = [];

  constructor(
    private readonly scanner: Scanner,
    private readonly field: ParquetField,
  ) {}

  addInput(batch: BlockBatch, column: number, selected: Uint8Array | null): void {
    const { type, isStated } = this.field;
    if (type === "STRING") {
      const { rows, ...cells } = batch.textsOf(column);
      this.addTexts(cells, rows, batch.length, selected);
    } else if (isStated && batch.isText(column)) {
      const { codes, labels } = batch.labels(column);
      const values = labels.map((label) => valueOfText(label, type));
      const numbers = Float64Array.from(codes, (code, row) => {
        const value = values[code];
        if (typeof value === "number") return value;
        if (!selected || selected[row]) this.large.push(value);
        return Infinity;
      });
      this.addResult(numbers, batch.length, selected);
    } else this.addNumbers(batch.hold(column, "number", "written"), batch.length, selected);
  }

  addResult(column: AddedColumn, rows: number, selected: Uint8Array | null): void {
    const { scanner } = this;
    const values = scanner.scratch("written", Float64Array, BATCH_ROWS);
    values.view().set((ArrayBuffer.isView(column) ? column : column.values).subarray(0, rows));
    if ("logs" in column) scanner.kernels.keepAboveZero(values, column.logs, rows);
    if ("labels" in column) {
      const { labels } = column;
      if (!knownEntries.has(labels)) knownEntries.set(labels, entriesOf([null, ...labels.slice(1)]));
      this.addTexts(holdEntries(scanner, "written", knownEntries.get(labels) as Entries), values, rows, selected);
    } else this.addNumbers(values, rows, selected);
  }

  /** Writes what was gathered, and starts again. */
  write(writer: ByteWriter): ColumnChunk {
    const { scanner, rows, field } = this;
    const levels = scanner.scratch("written levels", Uint32Array, rows);
    const { present, listed, codes, range } =
      field.type === "STRING" ? this.encodeTexts(levels) : this.encodeNumbers(levels);
    // Codes and doubles hardly compress.
    const codec = field.type === "STRING" || !(codes || field.type === "DOUBLE") ? "SNAPPY" : "UNCOMPRESSED";
    const start = writer.offset;
    let saved = 0;
    function writePage(body: Uint8Array, header: Omit<Parameters<typeof writePageHeader>[1], `${string}_size`>): void {
      const stored = codec === "SNAPPY" ? compress(body) : body;
      writePageHeader(writer, { ...header, uncompressed_page_size: body.length, compressed_page_size: stored.length });
      writer.appendBytes(stored);
      saved += body.length - stored.length;
    }
    if (codes)
      writePage(listed, {
        type: "DICTIONARY_PAGE",
        dictionary_page_header: { num_values: codes.distinct, encoding: "PLAIN" },
      });
    const dataStart = writer.offset;
    const values = codes ? undefined : listed.slice();
    const page = this.gathered;
    page.length = 0;
    page.extend(4);
    this.appendRun(levels, rows, 1, present === rows);
    new DataView(page.bytes.buffer).setUint32(0, page.length - 4, true);
    if (codes) {
      const width = Math.max(1, 32 - Math.clz32(codes.distinct - 1));
      page.extend(1)[0] = width;
      this.appendRun(codes.values, present, width, codes.distinct === 1);
    } else page.append(values as Uint8Array);
    const encoding = codes ? "RLE_DICTIONARY" : "PLAIN";
    writePage(page.bytes, {
      type: "DATA_PAGE",
      data_page_header: {
        num_values: rows,
        encoding,
        definition_level_encoding: "RLE",
        repetition_level_encoding: "RLE",
      },
    });
    [page.length, this.rows, this.large] = [0, 0, []];
    const chunk: ColumnMetaData = {
      type: field.type === "STRING" ? "BYTE_ARRAY" : field.type === "DATE" ? "INT32" : field.type,
      encodings: codes ? ["PLAIN", "RLE", encoding] : ["RLE", encoding],
      path_in_schema: [field.name],
      codec,
      num_values: BigInt(rows),
      total_compressed_size: BigInt(writer.offset - start),
      total_uncompressed_size: BigInt(writer.offset - start + saved),
      data_page_offset: BigInt(dataStart),
      dictionary_page_offset: codes && BigInt(start),
      statistics: { ...range, null_count: BigInt(rows - present) },
    };
    return { file_offset: BigInt(start), meta_data: chunk };
  }

  private keep(values: Region<Float64Array>, rows: number, selected: Uint8Array | null): number {
    const count = selected ? this.scanner.kernels.keepSelected(values, selected, rows) : rows;
    this.rows += count;
    return count;
  }

  private addNumbers(values: Region<Float64Array>, rows: number, selected: Uint8Array | null): void {
    this.gathered.append(bytesOf(values.view(this.keep(values, rows, selected))));
  }

  private addTexts(cells: HeldCells, codes: Region<Float64Array>, rows: number, selected: Uint8Array | null): void {
    this.gathered.append(gatherEntries(this.scanner, cells, codes, this.keep(codes, rows, selected)));
  }

  private packed(values: Region<Uint32Array>, count: number, width: number): Uint8Array {
    const out = this.scanner.scratch("written bits", Uint8Array, 4 * count);
    return out.view(this.scanner.kernels.packBits(values, count, width, out));
  }

  private appendRun(values: Region<Uint32Array>, count: number, width: number, isRepeated: boolean): void {
    if (isRepeated) this.gathered.append(Uint8Array.of(...varint(2 * count), values.view()[0]));
    else
      this.gathered
        .append(Uint8Array.from(varint(2 * Math.ceil(count / 8) + 1)))
        .append(this.packed(values, count, width));
  }

  private encodeNumbers(levels: Region<Uint32Array>): Encoded {
    const { scanner, rows, gathered, large } = this;
    const { kernels } = scanner;
    const { type } = this.field;
    const [values, dictionary] = ["written values", "written dictionary"].map((name) =>
      scanner.scratch(name, Float64Array, rows),
    );
    const codes = scanner.scratch("written codes", Uint32Array, rows);
    bytesOf(values.view()).set(gathered.bytes);
    const present = kernels.dropMissing(values, rows, levels);
    if (large.length > 0) {
      let next = 0;
      const all = BigInt64Array.from(values.view(present), (value) =>
        value === Infinity ? large[next++] : BigInt(value),
      );
      return { present, listed: bytesOf(all) };
    }
    const trial = Math.min(present, TRIAL_VALUES);
    const repeats =
      type !== "BOOLEAN" && present > 1 && kernels.encodeNumbers(values, trial, trial - 1, codes, dictionary) > 0;
    const distinct = repeats
      ? kernels.encodeNumbers(values, present, Math.floor(0.7 * present), codes, dictionary)
      : -1;
    const [listed, count] = distinct > 0 ? [dictionary, distinct] : [values, present];
    const size = type === "DOUBLE" || type === "INT64" ? 8 : 4;
    const bounds = new Float64Array(2);
    kernels.storeNumbers(listed, count, size, type !== "DOUBLE", output(bounds));
    if (type === "BOOLEAN") {
      const bits = this.packed(scanner.workspace.region(Uint32Array, values.address, rows), present, 1);
      return { present, listed: bits.subarray(0, Math.ceil(present / 8)) };
    }
    // Parquet asks for zeros with these signs.
    const [least, greatest] =
      type === "INT64" && count > 0 ? Array.from(bounds, BigInt) : [bounds[0] || -0, bounds[1] || 0];
    return {
      present,
      listed: bytesOf(listed.view(count)).subarray(0, size * count),
      codes: distinct > 0 ? { values: codes, distinct } : undefined,
      range: count > 0 && type !== "DATE" ? { min_value: least, max_value: greatest } : undefined,
    };
  }

  private encodeTexts(levels: Region<Uint32Array>): Encoded {
    const { scanner, rows, gathered } = this;
    const { kernels } = scanner;
    const held = holdEntries(scanner, "written", { bytes: gathered.bytes, count: rows });
    const { text, cells } = held;
    const present = kernels.dropNulls(text, cells, rows, levels);
    const codes = scanner.scratch("written codes", Uint32Array, rows);
    const firstRows = scanner.scratch("written rows", Int32Array, rows);
    const listed = scanner.scratch("written values", Float64Array, rows);
    const trial = Math.min(present, TRIAL_VALUES);
    if (present < 2 || kernels.encodeLabels(text, cells, 1, 0, trial, codes, firstRows) === trial) {
      if (present === rows) return { present, listed: gathered.bytes };
      kernels.countFrom(0, present, listed);
      return { present, listed: gatherEntries(scanner, held, listed, present) };
    }
    const distinct = kernels.encodeLabels(text, cells, 1, 0, present, codes, firstRows);
    listed.view().set(firstRows.view(distinct));
    const texts = Array.from(firstRows.view(distinct > MOST_COMPARED ? 0 : distinct), (row) =>
      text.view().subarray(cells.view()[2 * row], cells.view()[2 * row + 1]),
    );
    const sorted = texts.sort(byBytes).map((bytes) => decoder.decode(bytes));
    const range = { min_value: sorted[0], max_value: sorted.at(-1) };
    return {
      present,
      listed: gatherEntries(scanner, held, listed, distinct),
      codes: { values: codes, distinct },
      range,
    };
  }
}
