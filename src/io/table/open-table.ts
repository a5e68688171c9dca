import { checkKeys, choice, flag, wholeNumber } from "../../core/check/options.js";
import { DiscreteFdrError, refuse, type Warning } from "../../core/errors.js";
import { type Chunks, hasBytes } from "../bytes/chunks.js";
import { checkEncoding } from "../bytes/encoding.js";
import { firstBytes, type Meter, type Source, sourceFromText } from "../bytes/source.js";
import { isCompressed, textChunks } from "../bytes/text-chunks.js";
import { findLayout } from "./find-layout.js";
import { readHead } from "./head.js";
import { tableOfBlocks, warnOnce } from "./make-table.js";
import { lineAtOffset, textBlocks } from "./scan-batches.js";
import { DELIMITERS, type ReadOptions, type Table, type TableBlock } from "./types.js";
import { isZip, readSheet } from "./workbook.js";

const BRIEF_BYTES = 2 ** 16;

function checkOptions({ isRagged, ...options }: ReadOptions): void {
  checkKeys(options, ["delimiter", "header", "decimal", "encoding", "skip", "sheet"]);
  choice("delimiter", options.delimiter, Object.keys(DELIMITERS), "tab");
  choice("decimal", options.decimal, [".", ","], ".");
  flag("header", options.header);
  wholeNumber("skip", options.skip, 0, 0);
  if (typeof options.sheet !== "string") wholeNumber("sheet", options.sheet, 1, 1);
  if (options.encoding !== undefined) checkEncoding(options.encoding);
}

/** `openTable`, for a caller to whom an empty file is no fault. */
export async function openAnyTable(source: Source, options: ReadOptions = {}): Promise<Table> {
  checkOptions(options);
  const start = await firstBytes(source, 5);
  if (isZip(start)) {
    const { text, decimal, warnings } = await readSheet(source, options.sheet);
    const asText = { ...options, decimal: options.decimal ?? decimal, delimiter: "tab", encoding: undefined } as const;
    return openText(sourceFromText(text, source.name), asText, warnings, false);
  }
  if (options.sheet !== undefined) {
    refuse(`‹--sheet› cannot be applied: ${source.name} is not an Excel workbook.`);
  }
  // The magic number, and then binary where a text that begins with the gene PAR1 has none.
  if (hasBytes(start, "PAR1\x15")) return (await import("../parquet/open-parquet.js")).openParquet(source);
  return openText(source, options, [], isCompressed(start));
}

async function openText(source: Source, options: ReadOptions, warnings: Warning[], isPacked: boolean): Promise<Table> {
  const open = (meter?: Meter): Chunks =>
    textChunks(source, options.encoding, (warning) => warnOnce(warnings, warning), meter);
  const { layout, ...found } = findLayout(source.name, await readHead(open(), options.skip ?? 0), options);
  warnings.push(...found.warnings);
  const lineAt = (offset: number): Promise<number> => lineAtOffset(layout, open, offset);
  // Most of a compressed file's first block would be inflated for nothing.
  const briefBlocks = isPacked ? (): AsyncIterable<TableBlock> => textBlocks(layout, open, BRIEF_BYTES) : undefined;
  return tableOfBlocks(layout, () => textBlocks(layout, open), { ...found, warnings, isPacked, lineAt }, briefBlocks);
}

/**
 * Finds the layout of a delimited text file, compressed or not, an Excel sheet or a Parquet file, from its first rows.
 * In R: `data.table::fread`, but in batches.
 *
 * @example
 * const table = await openTable(sourceFromText("id,x\ng1,3\n"));
 * for await (const batch of table.batches()) batch.counts(1); // [3]
 */
export async function openTable(source: Source, options: ReadOptions = {}): Promise<Table> {
  const table = await openAnyTable(source, options);
  if (!table.hasHeader && table.preview.length === 0)
    throw new DiscreteFdrError("empty-file", `${source.name} is empty: it has neither a header nor a row.`);
  return table;
}
