// hyparquet rounds decimals, cuts timestamps to milliseconds and refuses intervals. Such columns are taken raw instead.
import type { DecodedArray, ParquetParsers, SchemaElement } from "hyparquet";
import { type BlockColumn, textColumn } from "../table/column-table.js";
import type { StoredType } from "../table/types.js";

type Raw = number | bigint | Uint8Array;
type Converter = (raw: Raw) => string | number;

const DIGITS = { MILLIS: 3, MICROS: 6, NANOS: 9 };
const decoder = new TextDecoder();

function decimalText(raw: Raw, scale: number): string {
  const whole =
    raw instanceof Uint8Array
      ? BigInt.asIntN(
          8 * raw.length,
          raw.reduce((sum, byte) => (sum << 8n) | BigInt(byte), 0n),
        )
      : BigInt(raw);
  const digits = String(whole < 0n ? -whole : whole).padStart(scale + 1, "0");
  const point = digits.length - scale;
  return `${whole < 0n ? "-" : ""}${digits.slice(0, point)}.${digits.slice(point)}`.replace(
    /\.0*$|(?<=\.\d*[1-9])0+$/,
    "",
  );
}

/** ISO 8601, for a count of 10^-digits seconds since 1970. Databases write the largest integers for infinity. */
function instantText(ticks: bigint, digits: number): string {
  const unit = 10n ** BigInt(digits);
  const fraction = ((ticks % unit) + unit) % unit;
  const date = new Date(1000 * Number((ticks - fraction) / unit));
  if (Number.isNaN(date.getTime()) || ticks >= 2n ** 63n - 1n || ticks <= 1n - 2n ** 63n)
    return ticks < 0n ? "-infinity" : "infinity";
  return date.toISOString().slice(0, -5) + decimalText(fraction, digits).slice(1);
}

/** ISO 8601, from months, days and milliseconds. */
function intervalText(raw: Raw): string {
  const view = new DataView(Uint8Array.from(raw as Uint8Array).buffer);
  return `P${view.getUint32(0, true)}M${view.getUint32(4, true)}DT${view.getUint32(8, true) / 1000}S`;
}

/** The double with the fewest digits that is the same 32-bit float: 0.05, not 0.05000000074505806. */
export function shortestFloat(raw: Raw): number {
  const value = raw as number;
  if (Number.isInteger(value) || !Number.isFinite(value)) return value;
  const exponent = Math.floor(Math.log10(Math.abs(value)));
  for (let digits = 6; ; digits++) {
    // Division by an exact power of ten rounds as reading the text would, and is far quicker.
    const power = EXACT_POWERS[digits - 1 - exponent];
    const short = power ? Math.round(value * power) / power : Number(value.toPrecision(digits));
    if (Math.fround(short) === value) return short;
  }
}

const EXACT_POWERS = Array.from({ length: 23 }, (_, exponent) => Number(`1e${exponent}`));

function converterFor(element: SchemaElement): Converter | undefined {
  const { type, converted_type: older, logical_type: logical, scale = 0 } = element;
  if (logical?.type === "DECIMAL" || older === "DECIMAL")
    return (raw) => decimalText(raw, logical?.type === "DECIMAL" ? logical.scale : scale);
  if (older === "INTERVAL") return intervalText;
  if (type === "FLOAT") return shortestFloat;
  const [kind, unit] = logical && "unit" in logical ? [logical.type, logical.unit] : (older?.split("_") ?? []);
  const digits = DIGITS[unit as keyof typeof DIGITS];
  if (kind === "TIME") return (raw) => instantText(BigInt(raw as number), digits).slice(11);
  if (kind !== "TIMESTAMP") return undefined;
  const zone = logical?.type === "TIMESTAMP" && !logical.isAdjustedToUTC ? "" : "Z";
  return (raw) => instantText(raw as bigint, digits).replace(/\d$/, `$&${zone}`);
}

/** Gives each column's converter, if it needs one, and strikes from the schema what hyparquet must leave alone. */
export function takeOverConversion(schema: SchemaElement[], columns: SchemaElement[]): (Converter | undefined)[] {
  const converters = columns.map((element) =>
    element.repetition_type === "REPEATED" ? undefined : converterFor(element),
  );
  const taken = new Set(columns.filter((_, j) => converters[j]));
  for (const element of schema) {
    if (!taken.has(element) && !/^(INTERVAL|BSON|JSON)$/.test(element.converted_type ?? "")) continue;
    element.converted_type = undefined;
    element.logical_type = undefined;
  }
  return converters;
}

/** Read options for the rest: dates, and timestamps that are nested or in Spark's 96 bits. */
export const RAW_VALUES: { utf8: boolean; parsers: Partial<ParquetParsers> } = {
  utf8: false,
  parsers: {
    timestampFromMilliseconds: (ticks) => instantText(ticks, 3),
    timestampFromMicroseconds: (ticks) => instantText(ticks, 6),
    timestampFromNanoseconds: (ticks) => instantText(ticks, 9),
    dateFromDays: (days) => instantText(86_400n * BigInt(days), 0).replace(/T.*/, ""),
  },
};

function plain(value: unknown): unknown {
  if (value instanceof Uint8Array) return decoder.decode(value);
  return typeof value === "bigint" ? String(value) : value;
}

function cellText(value: unknown): string | null {
  const cell = plain(value);
  if (cell === null || cell === undefined) return null;
  return typeof cell === "object" ? JSON.stringify(cell, (_, part) => plain(part)) : String(cell);
}

export function blockColumn(raw: DecodedArray, convert?: Converter): BlockColumn {
  const data = convert
    ? Array.from(raw, (value) => (value === null || value === undefined ? value : convert(value)))
    : raw;
  if (data instanceof Float64Array || data instanceof Int32Array) return { values: data };
  const values = new Float64Array(data.length);
  for (let row = 0; row < data.length; row++) {
    const value: unknown = data[row] ?? Number.NaN;
    const isExact = typeof value === "number" || (typeof value === "bigint" && Number.isSafeInteger(Number(value)));
    if (!isExact) return textColumn(Array.from(data, cellText));
    values[row] = Number(value);
  }
  return { values };
}

/** The type that a column keeps in a Parquet output. Times, decimals and nested values go by their text. */
export function statedType(element: SchemaElement): StoredType | undefined {
  const { type, converted_type: older, logical_type: logical, repetition_type } = element;
  const kind =
    logical?.type === "INTEGER" ? `${logical.isSigned ? "" : "U"}INT_${logical.bitWidth}` : (logical?.type ?? older);
  if (repetition_type === "REPEATED") return "STRING";
  if (kind === "DATE") return kind;
  if (kind === "UINT_32") return "INT64";
  if (kind === "UINT_64" || kind === "FLOAT16" || kind === "NULL") return undefined;
  if (kind && !/^U?INT_/.test(kind)) return "STRING";
  if (type === "FLOAT" || type === "DOUBLE") return "DOUBLE";
  return type === "BOOLEAN" || type === "INT32" || type === "INT64" ? type : "STRING";
}

/** The reverse of reading a value of a stated type as text. */
export function valueOfText(text: string, type: StoredType): number | bigint {
  if (text === "NA") return Number.NaN;
  if (type === "BOOLEAN") return Number(text === "true");
  if (type !== "DATE") return Number.isSafeInteger(Number(text)) ? Number(text) : BigInt(text);
  return text.endsWith("infinity") ? (text === "infinity" ? 1 : -1) * (2 ** 31 - 1) : Date.parse(text) / 86_400_000;
}
