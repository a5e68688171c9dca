// The columns that the option `confidence` adds to an analysis of 2×2 tables.

import type { TestOptions } from "../../api/index.js";
import { estimateOddsRatios, INTERVAL_OPTIONS } from "../../core/laws/odds-ratio.js";
import { type Effect, ODDS_RATIO_INTERVAL } from "./effects.js";

export interface IntervalSettings extends TestOptions {
  confidence?: number;
}

export const CONFIDENCE_OPTION = { confidence: INTERVAL_OPTIONS.confidence };

export const intervalEffects = ({ confidence }: IntervalSettings): Effect[] =>
  confidence === undefined ? [] : ODDS_RATIO_INTERVAL;

/** A one-sided test gets a one-sided interval, and every other the central one. */
export function intervalsOf(
  cells: () => Float64Array[],
  { confidence, alternative }: IntervalSettings,
): Float64Array[] {
  if (confidence === undefined) return [];
  const [a, b, c, d] = cells();
  return Object.values(
    estimateOddsRatios({ a, b, c, d }, { confidence, alternative: alternative === "blaker" ? "central" : alternative }),
  );
}
