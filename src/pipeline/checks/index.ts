import { type Design, membersOf } from "../../core/design/design.js";
import type { LibrarySizes } from "../../core/matrix/fit-matrix.js";
import type { CountMatrix, SiteTable } from "../../io/index.js";
import { examples } from "../../io/sites/chromosomes.js";
import type { Notes } from "../notes.js";
import { pairsOfGenes, pairsOfSites } from "./pairs.js";
import { checkSamples } from "./sample-checks.js";

function causeOfLostSites({ sampleContents, sampleSums }: SiteTable, sample: number): string {
  for (const [kind, noun] of [
    ["modifications", "modification codes"],
    ["chromosomes", "chromosomes"],
  ] as const) {
    const own = new Set(sampleContents[sample][kind]);
    const theirs = new Set(sampleContents.toSpliced(sample, 1).flatMap((other) => other[kind]));
    if (own.size > 0 && theirs.size > 0 && ![...own].some((name) => theirs.has(name)))
      return `It has the ${noun} ${examples([...own])}, and the others have ${examples([...theirs])}.`;
  }
  const { sites } = sampleSums[sample];
  if (sampleContents[sample].chromosomes.length === 0) return "Its file has no sites.";
  if (sites === 0) return "None of its sites passes the filters of context, modification and coverage.";
  return 2 * sites < Math.min(...sampleSums.toSpliced(sample, 1).map((other) => other.sites))
    ? `It has only ${sites} sites: its file may be cut short, or its library shallow.`
    : `Its ${sites} sites are at other positions: check its assembly, and whether it counts positions from 0.`;
}

/** `files` has those of each sample. There is nothing to check where no site was joined. */
export async function checkSites(sites: SiteTable, design: Design, files: string[]): Promise<Partial<Notes>> {
  if (sites.account().joined === 0) return {};
  const causeOfLoss = (sample: number): string => causeOfLostSites(sites, sample);
  return checkSamples({ ...(await pairsOfSites(sites)), design, sources: files, hasLevels: true, causeOfLoss });
}

/** `sizes` has the baseline's samples first. */
export function checkGenes({ counts }: CountMatrix, whole: Design, sizes: LibrarySizes): Partial<Notes> {
  if (!sizes.librarySizes.some((size) => size > 0)) return {};
  const members = membersOf(whole).flat();
  const design = { ...whole, samples: members.map((i) => whole.samples[i]) };
  const effective = members.map((_, i) => sizes.librarySizes[i] * sizes.normFactors[i]);
  const compared = members.map((i) => counts[i]);
  return checkSamples({
    ...pairsOfGenes(compared, effective),
    design,
    sources: design.samples.map(({ name }) => name),
    hasLevels: false,
    causeOfLoss: (sample) =>
      `Its library has ${sizes.librarySizes[sample]} reads: check its depth, its strand and its gene annotation.`,
  });
}
