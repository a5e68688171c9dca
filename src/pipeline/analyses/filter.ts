import type { Options } from "../../core/check/option.js";
import { refuse } from "../../core/errors.js";
import { filled } from "../filled.js";

export interface TotalSettings {
  minTotal?: number;
  maxTotal?: number;
  minGroupTotal?: number;
}

/** `total` says what is added up. */
export const totalOptions = (total: string): Options => ({
  minTotal: { label: "Least total", help: `leave out rows where ${total} is lower`, kind: "count", fallback: 0 },
  maxTotal: { label: "Greatest total", help: `leave out rows where ${total} is higher`, kind: "count" },
});

export function checkTotals({ minTotal = 0, maxTotal = Infinity }: TotalSettings): void {
  if (minTotal > maxTotal) refuse(`Option ‹minTotal› (${minTotal}) is above option ‹maxTotal› (${maxTotal}).`);
}

export const filtersTotals = ({ minTotal = 0, maxTotal = Infinity, minGroupTotal = 0 }: TotalSettings): boolean =>
  minTotal !== 0 || maxTotal !== Infinity || minGroupTotal !== 0;

/** x, or a copy in `kept` with NaN in the rows whose total x + y the settings leave out. */
export function keepTotals(
  settings: TotalSettings,
  x: Float64Array,
  y: Float64Array,
  kept: Float64Array,
): Float64Array {
  if (!filtersTotals(settings)) return x;
  const { minTotal = 0, maxTotal = Infinity, minGroupTotal = 0 } = settings;
  return filled(kept, (call, out) => call.keepTotals(x, y, x.length, minTotal, maxTotal, minGroupTotal, out));
}
