// What the statistics of relabelling share: their contests, and the labellings that a design has.
import { DiscreteFdrError } from "../errors.js";
import { type Design, labelsOf, membersOf } from "./design.js";
import type { SampleBlock, StatisticSettings } from "./sample-block.js";

/** Up to so many labellings are all taken. */
export const MOST_LISTED = 35;
export const LEAST_LABELLINGS = 3;

/** The height, the labellings, the result and the winner. */
export const CONTEST_COLUMNS = 4;

export const contestsOf = ([height, labellings, result, winner]: Float64Array[]): object => ({
  height,
  labellings,
  result,
  winner,
});

export function useRelabelling(
  { workspace }: SampleBlock,
  { seed = 1, minSamples = 1, minTotal = 0, maxTotal = Infinity }: StatisticSettings,
): void {
  workspace.keep.useRelabelling(seed, minSamples, minTotal, maxTotal);
}

/** The size of each group in each stratum. */
function sizesOf(design: Design): number[][] {
  const { strata, strataCount } = labelsOf(design);
  return Array.from({ length: strataCount }, (_, stratum) =>
    membersOf(design).map((members) => members.filter((sample) => strata[sample] === stratum).length),
  );
}

/** Then a labelling and its mirror image are one. */
export const isEvenlySplit = (design: Design): boolean => sizesOf(design).every(([first, second]) => first === second);

/** The labellings of a row that has every sample. */
export function labellingCount(design: Design): number {
  let count = isEvenlySplit(design) ? 0.5 : 1;
  for (const [first, second] of sizesOf(design)) for (let i = 1; i <= first; i++) count = (count * (second + i)) / i;
  return count;
}

export function checkLabellings(design: Design): void {
  const count = labellingCount(design);
  if (count >= LEAST_LABELLINGS) return;
  const sizes = membersOf(design)
    .map(({ length }) => length)
    .join(" against ");
  const within = labelsOf(design).strataCount > 1 ? " within their strata" : "";
  const found = `Relabelling needs at least ${LEAST_LABELLINGS} ways to label the samples, but ${sizes} samples${within} have ${count}`;
  throw new DiscreteFdrError(
    "too-few-labellings",
    `${found}. It takes 1 against 2 samples, or three pairs. Use method adbh-down.`,
  );
}
