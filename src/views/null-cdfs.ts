import { type CommonNull, commonNulls, type Input, pValueCdf } from "../index.js";
import { evenSteps } from "./histogram.js";

export interface NullCdfs {
  t: Float64Array;
  /** The mean of F(t) over all rows. */
  mean: Float64Array;
  /** The most frequent laws, less the steps that are too small to see. Plain p-values have none. */
  common: CommonNull[];
}

const VISIBLE = 0.001;

function visibleSteps({ rows, support, cdf }: CommonNull): CommonNull {
  const cellOf = (i: number): number => Math.floor(support[i] / VISIBLE);
  const isKept = (_: number, i: number): boolean => cellOf(i) !== cellOf(i + 1);
  return { rows, support: support.filter(isKept), cdf: cdf.filter(isKept) };
}

/**
 * The null distribution functions F(t) = P(p ≤ t), to hold against the uniform's F(t) = t.
 *
 * @example nullCdfs(tests).common[0].support;
 */
export function nullCdfs(input: Input, count = 4): NullCdfs {
  const t = evenSteps(200);
  const { observed, expected } = pValueCdf(input, t);
  const m = observed[t.length - 1];
  return { t, mean: expected.map((sum) => sum / m), common: commonNulls(input, count).map(visibleSteps) };
}
