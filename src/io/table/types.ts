import type { DiscreteFdrError, Warning } from "../../core/errors.js";

export const DELIMITERS = { tab: "\t", semicolon: ";", comma: ",", pipe: "|", space: " " } as const;

/** `space` is any run of spaces and tabs. */
export type Delimiter = keyof typeof DELIMITERS;
export type DecimalMark = "." | ",";

/** Each of these is detected when it is left out. */
export interface ReadOptions {
  delimiter?: Delimiter;
  header?: boolean;
  decimal?: DecimalMark;
  /** A name that `TextDecoder` knows. */
  encoding?: string;
  /** Lines to pass over at the top. */
  skip?: number;
  /** The sheet of a workbook, by name or by number from 1. */
  sheet?: string | number;
  /** @internal Rows may have more or fewer cells than the table. */
  isRagged?: boolean;
}

export type StoredType = "BOOLEAN" | "DATE" | "INT32" | "INT64" | "DOUBLE" | "STRING";

/** Rows that can be read any number of times. Columns are counted from 0. */
export interface Table {
  name: string;
  /** A nameless column is called `column_1`, `column_2`, and so on. */
  columns: string[];
  hasHeader: boolean;
  /** The columns that the file itself calls its index, as Parquet from pandas does. */
  indexColumns?: number[];
  /** @internal Those that the file itself states, as Parquet does. */
  types?: (StoredType | undefined)[];
  /** The lines above the header. */
  preamble: string[];
  /** The first rows, up to 1000. */
  preview: string[][];
  /** Complete after a full pass. */
  warnings: Warning[];
  /** A fresh pass over the rows. */
  batches(): AsyncIterable<Batch>;
  /** @internal A fresh pass, in pieces that any thread can turn into batches with the layout. */
  blocks(): AsyncIterable<TableBlock>;
  /** @internal */
  layout: TableLayout;
  /** @internal A pass costs much more than reading the blocks back would. */
  isPacked: boolean;
  /** @internal Of text: the line that starts at a block's offset. It reads the file again, so it serves errors alone. */
  lineAt?(offset: number): Promise<number>;
}

/** How a table's blocks are read, as plain data. */
export interface TableLayout {
  name: string;
  columns: string[];
  /** Absent if the blocks hold packed columns rather than text. */
  delimiter?: Delimiter;
  decimal?: DecimalMark;
  isRagged?: boolean;
  /** The decimal mark that the first rows of each column show. */
  evidentMarks?: (DecimalMark | undefined)[];
}

/** Some batches of a table. Its buffer is the taker's, to move or recycle. */
export interface TableBlock {
  bytes: Uint8Array;
  /** From 0 to 1 through the pass, or NaN. */
  progress: number;
  /** Of columns, the first row's number. Of text, the first line, unless it simply follows the block before. */
  firstLine?: number;
  /** Of text: the bytes before it. */
  offset?: number;
  /** Of packed columns: the rows of each batch, and the texts of the columns that hold codes. */
  batchRows?: number[];
  labels?: (string[] | undefined)[];
  /** Or else each batch has texts of its own, as entries that lie in `bytes` after all columns. */
  entries?: ({ start: number; end: number; count: number } | undefined)[][];
  /** Columns of doubles, one after another, that the prepare stage found for its rows. */
  prepared?: Uint8Array;
}

export const P_SCALES = ["p", "-log10", "log10", "-ln", "ln"] as const;

export interface PColumn {
  index: number;
  scale: (typeof P_SCALES)[number];
}

export interface PValues {
  p: Float64Array;
  /** The natural logarithm, which stays finite where p is below the range of doubles. Computed on first use. */
  readonly logP: Float64Array;
}

/** A text column: row i holds `labels[codes[i]]`. */
export interface Labels {
  codes: Uint32Array;
  labels: string[];
}

/** Some rows of a table. The batch and the arrays that it gives are valid until the next batch. NaN is a missing cell. */
export interface Batch {
  length: number;
  /** The index in the table of the first row. */
  firstRow: number;
  /** From 0 to 1 through the pass, or NaN if the size is unknown. */
  progress: number;
  counts(column: number, options?: { round?: boolean }): Float64Array;
  numbers(column: number): Float64Array;
  pValues(column: PColumn): PValues;
  labels(column: number): Labels;
  /** @internal Room for a value a row, which is the same for the same name. */
  scratch(name: string, valuesARow?: number): Float64Array;
  /** @internal Its rows of the block's prepared columns. */
  prepared: Float64Array[];
  /** @internal Of packed columns: the bytes of those from this one on. */
  packedFrom(column: number): Uint8Array;
  text(row: number, column: number): string;
  cells(row: number): string[];
  /** The line of the file on which the row starts; for Parquet, the row's number. */
  line(row: number): number;
  /** An error that names the file, line, column and value, followed by `rule`. */
  error(code: string, row: number, column: number, rule: string): DiscreteFdrError;
}
