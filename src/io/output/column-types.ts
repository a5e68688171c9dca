import { DiscreteFdrError } from "../../core/errors.js";
import type { BlockBatch } from "../table/batch.js";
import type { Batch, StoredType } from "../table/types.js";

/** Each holds all that those before it hold. */
const COLUMN_TYPES = [undefined, "INT32", "INT64", "DOUBLE", "STRING"] as const;

export interface ParquetField {
  name: string;
  type: StoredType;
  /** The input has this type. */
  isStated?: boolean;
}

/** Undefined while every cell is missing. */
export type ColumnType = (typeof COLUMN_TYPES)[number];

export const widerType = (first: ColumnType, second: ColumnType): ColumnType =>
  COLUMN_TYPES.indexOf(first) > COLUMN_TYPES.indexOf(second) ? first : second;

function typeOf(batch: BlockBatch, column: number): ColumnType {
  try {
    const values = batch.exactNumbers(column);
    if (!values) return "STRING";
    const { kernels } = batch.scanner;
    const areWhole = (most: number): boolean => kernels.firstMisfit(values, values.length, true, -most, most) < 0;
    if (!kernels.hasNumber(values, values.length)) return undefined;
    if (areWhole(2 ** 31 - 1)) return "INT32";
    return areWhole(Number.MAX_SAFE_INTEGER) ? "INT64" : "DOUBLE";
  } catch (error) {
    if (error instanceof DiscreteFdrError) return "STRING";
    throw error;
  }
}

/** For each column, the narrowest type that loses nothing of the batch. `known` types need no look. */
export const columnTypes = (known: ColumnType[], batch: Batch): ColumnType[] =>
  known.map((type, column) => type ?? typeOf(batch as BlockBatch, column));
