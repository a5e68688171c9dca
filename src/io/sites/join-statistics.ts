import type { Warning } from "../../core/errors.js";
import { chromosomesOf, examples } from "./chromosomes.js";
import type { SiteFile } from "./site-file.js";

/** The filter kernel's statistics start with three losses for each group, and the near misses. */
const NEAR_MISSES = 6;
export const FIRST_SAMPLE_SUM = 7;

/** @internal A sample's sites that pass the filters, whether or not the other group covers them. */
export interface SampleSums {
  sites: number;
  methylated: number;
  reads: number;
}

/** @internal */
export const sampleSumsOf = (statistics: Float64Array): SampleSums[] =>
  Array.from({ length: (statistics.length - FIRST_SAMPLE_SUM) / 3 }, (_, i) => {
    const [sites, methylated, reads] = statistics.subarray(FIRST_SAMPLE_SUM + 3 * i);
    return { sites, methylated, reads };
  });

/** `sites` is the joined sites plus the other three. */
export interface SideAccount {
  /** After pooling. */
  sites: number;
  /** Of another context or modification. */
  filtered: number;
  lowCoverage: number;
  /** Absent from the other side, or too shallow there. */
  unmatched: number;
}

export interface SiteAccount {
  joined: number;
  sides: [SideAccount, SideAccount];
  /** Why no site was joined. */
  reason?: string;
}

/** From the sums of the join kernel's statistics. */
export function accountOf(groups: SiteFile[][], joined: number, statistics: Float64Array): SiteAccount {
  const [first, second] = [0, 3].map((start): SideAccount => {
    const [filtered, lowCoverage, unmatched] = statistics.subarray(start);
    return { sites: joined + filtered + lowCoverage + unmatched, filtered, lowCoverage, unmatched };
  });
  const account: SiteAccount = { joined, sides: [first, second] };
  return joined > 0 ? account : { ...account, reason: reasonForNoSites(groups, account, statistics[NEAR_MISSES]) };
}

export const repeatWarnings = (files: SiteFile[], repeatsOf: Float64Array): Warning[] =>
  files.flatMap(({ name }, file) => {
    const repeats = repeatsOf[file];
    const message = `${name} repeats ${repeats} of its rows. Each site was counted once.`;
    return repeats > 0 ? [{ code: "repeated-sites", message }] : [];
  });

export function nearMissWarnings(statistics: Float64Array): Warning[] {
  const count = statistics[NEAR_MISSES];
  const message = `Both groups cover ${count} more ${count === 1 ? "position" : "positions"}, left untested since the files differ there in strand, modification or alleles. A file without strands matches only where the others have one strand.`;
  return count > 0 ? [{ code: "unmatched-strands", message }] : [];
}

export const namesOf = (files: SiteFile[]): string => files.map(({ name }) => name).join(", ");

/** `nearMisses` counts the positions that both sides cover, but on other strands or with other modifications. */
function reasonForNoSites(sides: SiteFile[][], account: SiteAccount, nearMisses: number): string {
  const empty = account.sides.findIndex(({ sites }) => sites === 0);
  if (empty >= 0) return `There are no sites in ${namesOf(sides[empty])}.`;
  const [first, second] = sides.map(chromosomesOf);
  if (new Set([...first, ...second]).size === first.length + second.length) {
    return `The two sides share no chromosome name: the first has ${examples(first)}, and the second ${examples(second)}.`;
  }
  for (const [side, { filtered, lowCoverage, unmatched }] of account.sides.entries()) {
    if (unmatched > 0) continue;
    return `No site of ${namesOf(sides[side])} is left: ${filtered} fail --context or --mod-code, and ${lowCoverage} are below --min-coverage.`;
  }
  if (nearMisses > 0) {
    return `The two sides share ${nearMisses} positions, but differ there in strand or modification code.`;
  }
  return "The two sides share chromosomes, but no covered position. Check that they have the same assembly, and that --format gives each its coordinate base.";
}
