// P-values and F(λ) depend on one law alone, so any thread can compute them for a run of laws.
import { LAW_WIDTH, type Nulls, withNulls } from "../exact/nulls.js";
import { DEFAULT_LAMBDA } from "../pi0/share.js";
import type { FdrSettings } from "../procedures/options.js";
import { type Classes, type KnownCdf, scoreLaws, scoreListing } from "../tally/census.js";
import type { Listing } from "../tally/class-table.js";
import { concatenate } from "../tally/concatenate.js";
import { core } from "../wasm/generated/core.js";
import { output, updated } from "../wasm/workspace.js";
import type { Hand } from "./crew.js";

/** Laws differ in cost, so each thread gets several slices to even that out. */
export const SLICES_A_THREAD = 8;

export type Slice = Pick<Listing, "laws" | "lawStart" | "outcomes">;

export interface ScoredSlice {
  scores: Float64Array;
  hasLogarithms: boolean;
  cdfs: Float64Array;
}

/** The λ at which the procedure is going to ask for every law's F, if there is one. */
export function lambdaOf({ method, pi0, lambda = DEFAULT_LAMBDA, epsilon }: FdrSettings): number | undefined {
  const isAsked = method === "weighted" || (method === "chen-doerge" && pi0 === undefined && epsilon !== 0);
  return isAsked && typeof lambda === "number" ? lambda : undefined;
}

export function sliceListing({ laws, lawStart, outcomes }: Listing, count: number): Slice[] {
  const boundary = (slice: number): number => Math.floor(((lawStart.length - 1) * slice) / count);
  return Array.from({ length: count }, (_, slice) => {
    const [from, to] = [boundary(slice), boundary(slice + 1)];
    const starts = lawStart.slice(from, to + 1);
    core.run(({ call }) => call.addOffset(updated(starts), starts.length, -lawStart[from]));
    return {
      laws: laws.slice(from * LAW_WIDTH, to * LAW_WIDTH),
      lawStart: starts,
      outcomes: outcomes.slice(lawStart[from], lawStart[to]),
    };
  });
}

export function scoreSlice({ nulls, slice, lambda }: { nulls: Nulls; slice: Slice; lambda?: number }): ScoredSlice {
  const cdfs = new Float64Array(lambda === undefined ? 0 : slice.lawStart.length - 1);
  withNulls(nulls, ({ call }) => call.cdfOfLaws(slice.laws, cdfs.length, lambda ?? 0, output(cdfs)));
  return { ...scoreLaws(nulls, slice), cdfs };
}

/** Hands out the slices, two to a thread at a time so that none waits for its next. The last are the costliest. */
export async function scoreOnThreads(
  hands: Hand[],
  nulls: Nulls,
  slices: Slice[],
  lambda: number | undefined,
  onScored: (share: number) => void,
): Promise<ScoredSlice[]> {
  const scored: ScoredSlice[] = new Array(slices.length);
  let next = slices.length;
  let done = 0;
  const work = async (hand: Hand): Promise<void> => {
    while (next > 0) {
      const index = --next;
      scored[index] = await hand.call("scoreSlice", { nulls, slice: slices[index], lambda });
      onScored(++done / slices.length);
    }
  };
  await Promise.all([...hands, ...hands].map(work));
  return scored;
}

export function joinSlices(
  nulls: Nulls,
  listing: Listing,
  scored: ScoredSlice[],
  lambda: number | undefined,
): [Classes, KnownCdf | undefined] {
  const joined = (field: "scores" | "cdfs"): Float64Array =>
    concatenate(
      Float64Array,
      scored.map((slice) => slice[field]),
    ).values;
  const classes = scoreListing(nulls, listing, {
    scores: joined("scores"),
    hasLogarithms: scored.some((slice) => slice.hasLogarithms),
  });
  return [classes, lambda === undefined ? undefined : { t: lambda, values: joined("cdfs") }];
}
