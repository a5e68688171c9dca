// P-values and F(λ) depend on one law alone, so any thread can compute them for a run of laws.
import { LAW_WIDTH, type Nulls } from "../exact/nulls.js";
import { DEFAULT_LAMBDA } from "../pi0/share.js";
import type { FdrSettings } from "../procedures/options.js";
import type { Listing } from "../tally/class-table.js";
import { concatenate } from "../tally/concatenate.js";
import { type Classes, completeCdf, type Scores, type Slice, scoreLaws, scoreListing } from "../tally/scores.js";
import { core } from "../wasm/generated/core.js";
import { updated } from "../wasm/workspace.js";
import type { Hand } from "./crew.js";

/** Laws differ in cost, so each thread gets several slices to even that out. */
export const SLICES_A_THREAD = 8;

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

export function scoreSlice({ nulls, slice, lambda }: { nulls: Nulls; slice: Slice; lambda?: number }): Scores {
  const scored = scoreLaws(nulls, slice, lambda);
  if (lambda !== undefined) completeCdf(nulls, slice.laws, scored.cdf);
  return scored;
}

/** Hands out the slices, two to a thread at a time so that none waits for its next. The last are the costliest. */
export async function scoreOnThreads(
  hands: Hand[],
  nulls: Nulls,
  slices: Slice[],
  lambda: number | undefined,
  onScored: (share: number) => void,
): Promise<Scores[]> {
  const scored: Scores[] = new Array(slices.length);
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

/** The scores take the place of the listing's outcomes. */
export function joinSlices(nulls: Nulls, listing: Listing, scored: Scores[]): Classes {
  let at = 0;
  for (const { scores } of scored) {
    listing.outcomes.set(scores, at);
    at += scores.length;
  }
  const { values } = concatenate(
    Float64Array,
    scored.map(({ cdf }) => cdf.values),
  );
  const hasLogarithms = scored.some((slice) => slice.hasLogarithms);
  return scoreListing(nulls, listing, { scores: listing.outcomes, hasLogarithms, cdf: { t: scored[0].cdf.t, values } });
}
