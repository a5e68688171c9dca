// A score is a p-value or, where that is in danger of underflow, its logarithm.
import { type Nulls, withNulls } from "../exact/nulls.js";
import { DEFAULT_LAMBDA } from "../pi0/share.js";
import { core } from "../wasm/generated/core.js";
import { output, updated } from "../wasm/workspace.js";
import type { Listing } from "./class-table.js";

/** Each law's F(t), or NaN where that has not been computed. */
export interface KnownCdf {
  t: number;
  values: Float64Array;
}

export interface Scores {
  scores: Float64Array;
  hasLogarithms: boolean;
  cdf: KnownCdf;
}

export interface Classes extends Omit<Listing, "outcomes">, Omit<Scores, "hasLogarithms"> {
  p: Float64Array;
}

/** A run of whole laws. */
export type Slice = Pick<Listing, "laws" | "lawStart" | "outcomes">;

export function decodeScores(scores: Float64Array, asLogarithm: boolean): Float64Array {
  const values = new Float64Array(scores.length);
  core.run(({ call }) => call.decodeScores(scores, scores.length, asLogarithm, output(values)));
  return values;
}

/** The scores take the place of the outcomes. Most laws give F(λ) too, almost free while their weights are at hand. */
export function scoreLaws(nulls: Nulls, { laws, lawStart, outcomes }: Slice, lambda: number = DEFAULT_LAMBDA): Scores {
  const values = new Float64Array(lawStart.length - 1);
  const logarithms = withNulls(nulls, ({ call }) =>
    call.scoreClasses(laws, lawStart, values.length, updated(outcomes), lambda, output(values)),
  );
  return { scores: outcomes, hasLogarithms: logarithms > 0, cdf: { t: lambda, values } };
}

export function completeCdf(nulls: Nulls, laws: Float64Array, { t, values }: KnownCdf): void {
  withNulls(nulls, ({ call }) => call.cdfOfLaws(laws, values.length, t, updated(values)));
}

export function scoreListing(nulls: Nulls, listing: Listing, scored: Scores = scoreLaws(nulls, listing)): Classes {
  const { laws, lawStart, counts, ids, idCount } = listing;
  const { scores, cdf } = scored;
  return {
    laws,
    lawStart,
    counts,
    ids,
    idCount,
    scores,
    cdf,
    p: scored.hasLogarithms ? decodeScores(scores, false) : scores,
  };
}
