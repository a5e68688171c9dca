// Normalised values pass for counts once they are rounded, and every test on them is then wrong.
import type { Warning } from "../../core/errors.js";

/** Of the values above 0, before rounding. */
export interface Fractions {
  whole: number;
  fractional: number;
}

export function addFractions(fractions: Fractions, values: Float64Array): void {
  for (const value of values) if (value > 0) fractions[value % 1 === 0 ? "whole" : "fractional"]++;
}

const LEAST_GENES = 20;
/** The log₂ of no real count is larger. */
const LARGEST_LOG = 30;

function likelyScale(counts: number[][], { whole, fractional }: Fractions): string | undefined {
  const isPerMillion = (column: number[]): boolean =>
    Math.abs(column.reduce((sum, count) => sum + (count || 0), 0) - 1e6) <= Math.max(100, 0.1 * column.length);
  if ((counts.length > 2 || fractional > 0) && counts.every(isPerMillion))
    return "every sample adds up to a million, as TPM and CPM do";
  if (fractional <= whole) return undefined;
  if (counts.every((column) => column.every((count) => !(count > LARGEST_LOG))))
    return `its values are fractions up to ${LARGEST_LOG}, as logarithms are`;
  return fractional > 19 * whole ? "hardly any value is whole, as with FPKM and other normalised values" : undefined;
}

/** Without `fractions`, the format says that the column has counts. */
export function notCountsWarnings(name: string, counts: number[][], fractions?: Fractions): Warning[] {
  const scale = fractions && counts[0].length >= LEAST_GENES && likelyScale(counts, fractions);
  const message = `${name} may not hold counts: ${scale}. The tests need raw or estimated counts of reads.`;
  return scale ? [{ code: "not-counts", message }] : [];
}
