// An encoded p is a p-value or, where that is in danger of underflow, its logarithm.
import { type Nulls, withNulls } from "../laws/nulls.js";
import { core } from "../wasm/generated/core.js";
import { output, updated } from "../wasm/workspace.js";
import type { ClassList, Slice } from "./class-list.js";
import { blockOf } from "./expand.js";
import { slicesOf } from "./slices.js";

/** Where the estimators of π0 cut the p-values unless told otherwise. */
export const DEFAULT_LAMBDA = 0.5;

/** Each law's F(t), or NaN where that has not been computed. */
export interface KnownCdf {
  t: number;
  values: Float64Array;
}

export interface EncodedP {
  encodedP: Float64Array;
  hasLogarithms: boolean;
  cdf: KnownCdf;
}

export function decodeP(encodedP: Float64Array, asLogarithm: boolean): Float64Array {
  const values = new Float64Array(encodedP.length);
  core.run(({ call }) => call.decodeP(encodedP, encodedP.length, asLogarithm, output(values)));
  return values;
}

export function completeCdf(nulls: Nulls, laws: Float64Array, { t, values }: KnownCdf): void {
  if (!values.includes(Number.NaN)) return;
  withNulls(nulls, ({ call }) => call.cdfOfLaws(laws, values.length, t, updated(values)));
}

/**
 * The test stage, for a run of whole laws. The encoded p-values take the place of the outcomes. Most laws give F(λ)
 * almost free while their weights are at hand; if `lambda` is given, all laws give it.
 */
export function testSlice(
  nulls: Nulls,
  { laws, lawStart, outcomes }: Slice,
  lambda?: number,
  values: Float64Array = new Float64Array(lawStart.length - 1),
): EncodedP {
  const cdf = { t: lambda ?? DEFAULT_LAMBDA, values };
  const logarithms = withNulls(nulls, (workspace) => {
    const starts = workspace.hold(lawStart);
    workspace.call.addOffset(starts, starts.length, -lawStart[0]);
    return workspace.call.testClasses(laws, starts, cdf.values.length, updated(outcomes), cdf.t, output(cdf.values));
  });
  if (lambda !== undefined) completeCdf(nulls, laws, cdf);
  return { encodedP: outcomes, hasLogarithms: logarithms > 0, cdf };
}

/** The test stage on this thread. It uses up the list's outcomes. */
export function testList(nulls: Nulls, list: ClassList): EncodedP {
  const cdf = { t: DEFAULT_LAMBDA, values: new Float64Array(list.lawStart.length - 1) };
  let [law, hasLogarithms] = [0, false];
  for (const [slice] of slicesOf(nulls, [list], 1)) {
    const cdfs = blockOf(cdf.values, law, slice.lawStart.length - 1);
    hasLogarithms = testSlice(nulls, slice, undefined, cdfs).hasLogarithms || hasLogarithms;
    law += cdfs.length;
  }
  return { encodedP: list.outcomes, hasLogarithms, cdf };
}
