import { listLaw, type NullLaw } from "../exact/one-law.js";
import { wholeNumber } from "../input/options.js";
import { Census } from "../tally/census.js";
import { type Input, withEvidence } from "../tally/evidence.js";

export interface CommonNull extends NullLaw {
  rows: number;
}

/**
 * The null laws that the most rows have, most frequent first. Plain p-values have none.
 *
 * @example commonNulls(tests, 5)[0].support;
 */
export function commonNulls(input: Input, count: number): CommonNull[] {
  wholeNumber("count", count, 0);
  return withEvidence(input, (census) => {
    if (!(census instanceof Census) || census.isUniform) return [];
    const { lawRows } = census;
    const order = Uint32Array.from(lawRows.keys()).sort(
      (first, second) => lawRows[second] - lawRows[first] || first - second,
    );
    return Array.from(order.subarray(0, count), (law) => ({ rows: lawRows[law], ...listLaw(census, law) }));
  });
}
