// What the summary says of relabelling, in plain words.
import type { ContestSummary, FdrSummary } from "../api/index.js";
import type { Design } from "../core/design/design.js";
import { isEvenlySplit, labellingCount, MOST_LISTED } from "../core/design/relabel.js";
import type { Warning } from "../core/errors.js";
import { grouped } from "./wording.js";

/** A labelling's wins. It `moves` these samples to the other group, so the true one moves none. */
export interface NamedLabelling extends Omit<ContestSummary["byLabelling"][0], "second"> {
  moves: string[];
}

export interface RelabellingSummary extends Omit<ContestSummary, "byLabelling"> {
  /** Those of a row that has every sample. Above 35, each row takes some at random. */
  designLabellings: number;
  byLabelling: NamedLabelling[];
}

/** Below this many labellings, even several clear changes are too few to report. */
const ENOUGH_LABELLINGS = 10;

export function nameLabellings({ byLabelling, ...others }: ContestSummary, design: Design): RelabellingSummary {
  const { samples, groups } = design;
  const named = byLabelling.map(({ second, ...won }) => {
    const moved = samples.filter(({ group }, i) => (group === groups[1]) !== second.includes(i));
    // The mirror image may be nearer to the true one.
    const isMirrored = isEvenlySplit(design) && 2 * moved.length > samples.length;
    return { moves: samples.filter((sample) => moved.includes(sample) !== isMirrored).map(({ name }) => name), ...won };
  });
  return { ...others, designLabellings: labellingCount(design), byLabelling: named };
}

/** Whether a count is more than `factor` times another, by three standard errors. */
const isFarAbove = (count: number, other: number, factor: number): boolean =>
  count - factor * other > 3 * Math.sqrt(count + factor ** 2 * other);

function labelWarnings({ byLabelling }: RelabellingSummary): Warning[] {
  const own = byLabelling.find(({ moves }) => moves.length === 0) ?? { wins: 0, clearWins: 0 };
  const [best] = byLabelling
    .filter(({ wins, clearWins }) => isFarAbove(wins, own.wins, 1.5) || isFarAbove(clearWins, own.clearWins, 2))
    .sort((first, second) => second.clearWins - first.clearWins);
  if (!best) return [];
  const counts = `it wins ${grouped(best.wins)} rows, ${grouped(best.clearWins)} of them clearly, and the given labels win ${grouped(own.wins)} and ${grouped(own.clearWins)}`;
  const message = `The samples are separated far better if ${best.moves.join(" and ")} change groups: ${counts}. Check for swapped labels, or for a batch, which can be given as strata.`;
  return [{ code: "better-labelling", message }];
}

export function relabellingWarnings(found: RelabellingSummary, { discoveries, m, alpha }: FdrSummary): Warning[] {
  const { labellings, fewestDiscoveries } = found;
  if (discoveries > 0 || m === 0 || labellings >= ENOUGH_LABELLINGS) return labelWarnings(found);
  const message = `This design is too small to find few changes, however clear: with ${labellings} labellings, it takes ${fewestDiscoveries} discoveries to make any at alpha ${alpha}. No discovery does not mean that nothing differs. More replicates help most.`;
  return [{ code: "small-design", message }, ...labelWarnings(found)];
}

export function relabellingLines(
  found: RelabellingSummary,
  { discoveries, alpha }: Pick<FdrSummary, "discoveries" | "alpha">,
): string[] {
  const { labellings, designLabellings, fewestDiscoveries, wins, losses } = found;
  const many = designLabellings < 1e15 ? grouped(Math.round(designLabellings)) : designLabellings.toPrecision(2);
  const taken =
    designLabellings > MOST_LISTED
      ? `${many}, of which each row takes the true one and 19 at random, by the seed`
      : `${many}, all taken`;
  const isLargeEnough = discoveries === 0 && labellings >= ENOUGH_LABELLINGS;
  return [
    `Meaning: on average, at most ${Number((100 * alpha).toPrecision(4))}% of the discoveries are rows in which the groups are alike. That assumes that only the group sets the samples of a stratum apart: a batch that coincides with the groups cannot be told from them.`,
    `Labellings: ${taken}. The true one wins ${grouped(wins)} rows, and is in the worse half in ${grouped(losses)}.`,
    `Fewest discoveries that this design can make: ${fewestDiscoveries}${isLargeEnough ? ". It is not too small for so many clear changes, but the true labels won no more often than luck explains." : ""}`,
  ];
}
