import type { Report } from "./types.js";

const brief = (value: number): number => (Number.isInteger(value) ? value : Number(value.toPrecision(7)));

/** JSON has neither typed arrays nor infinities. No text from a file is ever a key, so none can pass for these marks. */
function marked(_: string, value: unknown): unknown {
  if (value instanceof Float64Array) return { $numbers: value.map(brief).join(" ") };
  return typeof value === "number" && !Number.isFinite(value) ? { $number: String(value) } : value;
}

function unmarked(_: string, value: { $numbers?: string; $number?: string } | null): unknown {
  if (value?.$numbers !== undefined) return Float64Array.from(value.$numbers.match(/\S+/g) ?? [], Number);
  return value?.$number === undefined ? value : Number(value.$number);
}

/** JSON without a "<", which nothing in it can use to leave its script element. */
export const encodeReport = (report: Report): string => JSON.stringify(report, marked).replaceAll("<", "\\u003c");

export const decodeReport = (text: string): Report => JSON.parse(text, unmarked);
