import { decompress } from "fzstd";
import {
  type AsyncBuffer,
  type Compressors,
  type FileMetaData,
  parquetMetadataAsync,
  parquetScan,
  parquetSchema,
  type RowGroup,
} from "hyparquet";
import { snappyUncompressor } from "hysnappy";
import { DiscreteFdrError } from "../../core/errors.js";
import { instantiateOrExplain } from "../../core/wasm/address-space.js";
import { firstBytes, type Source } from "../bytes/source.js";
import { type BlockColumn, BlockPacker, blockRows, packedTable } from "../table/column-table.js";
import { Scanner } from "../table/scanner.js";
import type { Table, TableBlock } from "../table/types.js";
import { isPlainColumn, PageReader } from "./page-reader.js";
import { blockColumn, RAW_VALUES, statedType, takeOverConversion } from "./values.js";

/** hyparquet holds a row group's column whole, at up to 50 bytes a value. */
const MOST_HELD_VALUES = 2 ** 24;
/** A block is a row group of a Parquet output, where small ones cost space. */
const BLOCK_BATCHES = 8;
const BLOCK_BYTES = 2 ** 21;

async function randomAccess(source: Source): Promise<AsyncBuffer> {
  const { size } = source;
  const slice = source.slice?.bind(source);
  if (slice && size !== undefined) return { byteLength: size, slice: (start, end = size) => slice(start, end) };
  return (await firstBytes(source, Infinity)).buffer;
}

async function codecsFor({ row_groups: groups }: FileMetaData): Promise<Compressors> {
  const codecs = groups.flatMap(({ columns }) => columns.map((column) => column.meta_data?.codec));
  // Loading the rarer codecs reserves address space that `ulimit -v` may not leave.
  const areUsual = codecs.every((codec) => codec === "UNCOMPRESSED" || codec === "SNAPPY" || codec === "ZSTD");
  const all: Compressors = areUsual
    ? { SNAPPY: instantiateOrExplain(snappyUncompressor), ZSTD: (bytes) => decompress(bytes) }
    : (await import("hyparquet-compressors")).compressors;
  // The inflater of LZ4 fails on an empty page.
  return Object.fromEntries(
    Object.entries(all).map(([codec, inflate]) => [
      codec,
      (bytes: Uint8Array, length: number) => (length === 0 ? new Uint8Array() : inflate(bytes, length)),
    ]),
  );
}

/** The columns that pandas lists as its index. */
function pandasIndex({ key_value_metadata: entries = [] }: FileMetaData, columns: string[]): number[] {
  const listed = /"index_columns":\s*\[([^\]{]*)\]/.exec(entries.find(({ key }) => key === "pandas")?.value ?? "")?.[1];
  return columns.flatMap((name, index) => (listed?.includes(JSON.stringify(name)) ? [index] : []));
}

type ColumnReader = (start: number, rows: number) => Promise<BlockColumn> | BlockColumn;

/** Holds a page of each plain column at a time, and a row group of any other. */
export async function openParquet(source: Source): Promise<Table> {
  const damaged = (error: Error): never => {
    if (error instanceof DiscreteFdrError) throw error;
    const message = `${source.name} is a cut, damaged or unsupported Parquet file (${error.message}).`;
    throw new DiscreteFdrError("damaged-file", message);
  };
  const file = await randomAccess(source);
  const metadata = await parquetMetadataAsync(file).catch(damaged);
  const compressors = await codecsFor(metadata);
  const elements = parquetSchema(metadata).children.map(({ element }) => element);
  const columns = elements.map(({ name }) => name);
  const stated = elements.map((element) => ({ ...element }));
  const converters = takeOverConversion(metadata.schema, elements);
  const step = blockRows(columns.length);

  const plainChunks = metadata.row_groups.map(({ columns: chunks }: RowGroup) => {
    const byPath = new Map(chunks.map(({ meta_data: chunk }) => [chunk?.path_in_schema.join("\0"), chunk]));
    const plain = stated.map((element) => {
      const chunk = byPath.get(element.name);
      return chunk && isPlainColumn(element, chunk) ? chunk : undefined;
    });
    const isPlain = new Set(plain);
    const held = chunks.flatMap(({ meta_data: chunk }) => (chunk && !isPlain.has(chunk) ? chunk : []));
    if (held.reduce((sum, chunk) => sum + Number(chunk.num_values), 0) <= MOST_HELD_VALUES) return plain;
    const found = `${source.name} has a row group too large for columns such as ${held[0].path_in_schema[0]}, which are read whole`;
    throw new DiscreteFdrError(
      "limit-exceeded",
      `${found}: the limit is ${MOST_HELD_VALUES} values. Write it with smaller row groups.`,
    );
  });

  async function* blocks(): AsyncGenerator<TableBlock> {
    const scanner = Scanner.borrow();
    const packer = new BlockPacker(scanner.workspace);
    try {
      const scan = await parquetScan({ file, metadata, compressors, ...RAW_VALUES });
      let rowStart = 0;
      for (const [i, group] of metadata.row_groups.entries()) {
        const rows = Number(group.num_rows);
        if (rows === 0) continue;
        const readers = await Promise.all(
          plainChunks[i].map(async (chunk, j): Promise<ColumnReader> => {
            const pages = chunk && new PageReader(file, stated[j], chunk, compressors, scanner, `column ${j}`);
            if (pages) return (_, count) => pages.read(count);
            const data = await scan.readColumn({ column: columns[j], rowStart, rowEnd: rowStart + rows });
            if (data.length !== rows) throw new Error("its columns differ in length");
            return (start, count) => blockColumn(data.slice(start, start + count), converters[j]);
          }),
        );
        for (let start = 0; start < rows; start += step) {
          const count = Math.min(step, rows - start);
          const batch: BlockColumn[] = [];
          for (const read of readers) batch.push(await read(start, count));
          packer.add(batch, count);
          if (packer.batches === BLOCK_BATCHES || packer.bytes > BLOCK_BYTES)
            yield packer.end((rowStart + start + count) / Number(metadata.num_rows));
        }
        rowStart += rows;
      }
      if (packer.batches > 0) yield packer.end(1);
    } catch (error) {
      damaged(error as Error);
    } finally {
      scanner.giveBack();
    }
  }
  return Object.assign(await packedTable(source.name, columns, blocks, []), {
    indexColumns: pandasIndex(metadata, columns),
    types: stated.map(statedType),
  });
}
