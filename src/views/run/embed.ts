import { inflateSync, strToU8 } from "fflate";
import type { Report } from "./types.js";

/** Deflates bytes, and gives them in base 64. */
type Pack = (bytes: Uint8Array) => string;

const unpacked = (text: string): Uint8Array => inflateSync(strToU8(atob(text), true)).slice();

/** JSON has neither typed arrays nor infinities. No text from a file is ever a key, so none can pass for these marks. */
function marked(value: unknown, pack: Pack): unknown {
  if (value instanceof Float64Array)
    return { $doubles: pack(new Uint8Array(value.buffer, value.byteOffset, value.byteLength)) };
  if (value instanceof Uint8Array) return { $bytes: pack(value) };
  return typeof value === "number" && !Number.isFinite(value) ? { $number: String(value) } : value;
}

function unmarked(_: string, value: { $doubles?: string; $bytes?: string; $number?: string } | null): unknown {
  if (value?.$doubles !== undefined) return new Float64Array(unpacked(value.$doubles).buffer);
  if (value?.$bytes !== undefined) return unpacked(value.$bytes);
  return value?.$number === undefined ? value : Number(value.$number);
}

/** JSON without a "<", which nothing in it can use to leave its script element. */
export const encodeReport = (report: Report, pack: Pack): string =>
  JSON.stringify(report, (_, value) => marked(value, pack)).replaceAll("<", "\\u003c");

export const decodeReport = (text: string): Report => JSON.parse(text, unmarked);
