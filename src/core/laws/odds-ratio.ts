import { readRows } from "../check/columns.js";
import { checkOptions, type Options } from "../check/option.js";
import { checkKeys } from "../check/options.js";
import { core } from "../wasm/generated/core.js";
import { faultError } from "./faults.js";
import { type Alternative, STATISTIC_OPTIONS } from "./law.js";
import { checkData, checkRows } from "./rows.js";

export const INTERVAL_OPTIONS = {
  confidence: {
    label: "Confidence level",
    help: "add the conditional odds ratio and its exact limits at this confidence",
    kind: "number",
    placeholder: "level",
    interval: "(0, 1)",
  },
  alternative: { ...STATISTIC_OPTIONS.alternative, choices: ["two-sided", "less", "greater", "central"] },
} as const satisfies Options;

export interface IntervalOptions {
  /** The default is 0.95. */
  confidence?: number;
  /** "less" gives only an upper limit, and "greater" only a lower one. "central" is the same as "two-sided". */
  alternative?: Exclude<Alternative, "blaker">;
}

export interface OddsRatios {
  estimate: Float64Array;
  lower: Float64Array;
  upper: Float64Array;
}

const BLOCK_ROWS = 4096;

/** The probabilities that the lower and the upper limit leave out. */
function tailsOf(options: IntervalOptions): [number, number] {
  checkKeys(options, Object.keys(INTERVAL_OPTIONS));
  const { confidence = 0.95, alternative } = checkOptions(INTERVAL_OPTIONS, options) as IntervalOptions;
  const error = 1 - confidence;
  if (alternative === "less") return [0, error];
  return alternative === "greater" ? [error, 0] : [error / 2, error / 2];
}

export function estimateOddsRatios(counts: unknown, options: IntervalOptions): OddsRatios {
  const tails = tailsOf(options);
  const { a, b, c, d } = checkData(counts, ["a", "b", "c", "d"]);
  const rows = checkRows("fisher", { a, b, c, d }, {});
  const results = [0, 1, 2].map(() => new Float64Array(rows.length));
  core.run((workspace) => {
    const { call } = workspace;
    const stride = Math.min(BLOCK_ROWS, rows.length);
    const block = workspace.reserve(Float64Array, 4 * stride);
    for (let start = 0; start < rows.length; start += stride) {
      const length = Math.min(stride, rows.length - start);
      const columnAt = (i: number): Float64Array => block.view().subarray(i * stride, i * stride + length);
      for (const [i, [name, values]] of rows.columns.entries()) {
        if (typeof values !== "number") readRows(name, values, start, columnAt(i));
      }
      const bad = call.oddsRatioIntervals(block, stride, length, ...tails);
      if (bad >= 0) throw faultError("fisher", rows, start + bad, call.lastFault(), call.lastFaultColumn());
      for (const [i, result] of results.entries()) result.set(columnAt(i), start);
    }
  });
  return { estimate: results[0], lower: results[1], upper: results[2] };
}
