// Checks across files: chromosome names, duplicates, strands, coordinate base.

import { show } from "../../core/check/options.js";
import { refuse, type Warning } from "../../core/errors.js";
import { recycle } from "../buffers.js";
import { bareName, chromosomesOf, examples, hasBothSpellings, rankChromosomes } from "./chromosomes.js";
import { namesOf } from "./join-statistics.js";
import type { SiteOptions } from "./options.js";
import { gatherPieces } from "./pieces.js";
import { shiftWarnings } from "./shift.js";
import type { SiteFile } from "./site-file.js";

/** A few reads on a small contig reach one sample only, by chance. */
const LEAST_LOST_SITES = 5;

/** Gives `chr1` and `1` the spelling of the first file that has either, unless some file has both. */
export function matchPrefixes(files: SiteFile[]): Warning[] {
  const [{ names }] = files;
  if (!hasBothSpellings(names) || files.some((file) => hasBothSpellings(chromosomesOf([file])))) return [];
  const { chromosomes } = rankChromosomes(files);
  const spellings = new Map(chromosomes.toReversed().map((own) => [bareName(names[own]), own]));
  const spelling = (own: number): number => spellings.get(bareName(names[own])) as number;
  return files.flatMap((file) => {
    const other = file.chromosomes.find((own) => spelling(own) !== own);
    if (other === undefined) return [];
    for (const part of [file, file.pieces]) part.chromosomes = part.chromosomes.map(spelling);
    const message = `${file.name} spells chromosomes otherwise: ${show(names[other])} was matched to ${show(names[spelling(other)])}, and so on. Check that the assembly is the same.`;
    return [{ code: "matched-chromosomes", message }];
  });
}

/** What the counts are of, if they are of alleles. */
export function countNamesOf(files: SiteFile[]): [string, string] | undefined {
  const [first, ...others] = files.filter(({ layout }) => layout);
  const countedIn = ({ layout }: SiteFile): string =>
    layout?.countNames?.join(" and ") ?? "methylated and unmethylated";
  const other = others.find((file) => countedIn(file) !== countedIn(first));
  if (other) refuse(`${first.name} counts ${countedIn(first)} reads, but ${other.name} ${countedIn(other)} ones.`);
  return first?.layout?.countNames;
}

function oneSidedWarnings(groups: SiteFile[][]): Warning[] {
  const all = groups.map(rankChromosomes);
  const own = all.map(({ chromosomes }, side) =>
    chromosomes.filter((chromosome) => all[1 - side].ranks[chromosome] < 0),
  );
  if (own[0].length === all[0].chromosomes.length || own.every(({ length }) => length === 0)) return [];
  const lost = new Set(own.flat());
  const rows = groups
    .flat()
    .flatMap(({ pieces }) => pieces.rows.filter((_, piece) => lost.has(pieces.chromosomes[piece])));
  if (rows.reduce((sum, more) => sum + more) < LEAST_LOST_SITES && own.some(({ length }) => length === 0)) return [];
  const lists = own.flatMap((chromosomes, side) =>
    chromosomes.length > 0
      ? `${examples(chromosomesOf([{ ...groups[side][0], chromosomes }]))} only in ${namesOf(groups[side])}`
      : [],
  );
  return [{ code: "one-sided-chromosomes", message: `Some chromosomes are not tested: ${lists.join("; ")}.` }];
}

async function haveSameSites(file: SiteFile, other: SiteFile): Promise<boolean> {
  const both = [file.pieces, other.pieces];
  if (file.sites === 0 || file.sites !== other.sites || both[0].rows.length !== both[1].rows.length) return false;
  for (const piece of both[0].rows.keys()) {
    const [own, theirs] = both.map(({ chromosomes, lengths, blocks }) =>
      JSON.stringify([chromosomes[piece], lengths[piece], blocks[piece].vocabulary]),
    );
    if (own !== theirs) return false;
    const { bytes } = await gatherPieces(both, [[piece], [piece]]);
    const differs = bytes.subarray(bytes.length / 2).some((byte, at) => byte !== bytes[at]);
    recycle(bytes);
    if (differs) return false;
  }
  return true;
}

async function replicateWarnings(files: SiteFile[]): Promise<Warning[]> {
  const warnings: Warning[] = [];
  const owners = new Uint32Array(files[0].names.length);
  for (const { chromosomes } of files) for (let i = 0; i < chromosomes.length; i++) owners[chromosomes[i]]++;
  for (const [i, file] of files.entries()) {
    const { name } = file;
    const others = files.filter((other) => other !== file && other.sites > 0);
    const isShared = (chromosome: number): boolean => owners[chromosome] > 1;
    if (others.length > 0 && file.sites === 0)
      warnings.push({ code: "empty-replicate", message: `${name} has no sites.` });
    else if (others.length > 0 && !file.chromosomes.some(isShared)) {
      const message = `${name} shares no chromosome name with its replicates: it has ${examples(chromosomesOf([file]))}, and they ${examples(chromosomesOf(others))}.`;
      warnings.push({ code: "unshared-chromosomes", message });
    }
    for (const earlier of files.slice(0, i)) {
      if (!(await haveSameSites(earlier, file))) continue;
      const message = `${earlier.name} and ${name} hold the same reads, which are counted twice. That makes p-values too small.`;
      warnings.push({ code: "repeated-file", message });
      break;
    }
  }
  return warnings;
}

function strandWarnings(files: SiteFile[]): Warning[] {
  const merged = files.filter(({ layout }) => layout?.mergesStrands);
  if (merged.length === 0 || merged.length === files.length) return [];
  const message = `${namesOf(merged)} merges the two strands of a CpG, and another file does not: that file's reverse strand finds no match.`;
  return [{ code: "merged-strands", message }];
}

function hydroxymethylWarnings(files: SiteFile[], { modCode = "m" }: SiteOptions): Warning[] {
  const has = (file: SiteFile, code: string): boolean =>
    file.layout?.modification !== undefined && file.vocabulary.modifications.includes(code);
  const apart = files.filter((file) => has(file, "h") && has(file, "m"));
  const together = files.filter(({ layout }) => layout?.modification === undefined);
  if (modCode !== "m" || apart.length === 0 || together.length === 0) return [];
  const found = `Bisulfite counts 5hmC as methylated, while the m rows of ${namesOf(apart)} count it as unmethylated, so the same molecules would differ.`;
  return [
    {
      code: "hydroxymethylation",
      message: `${found} If ${namesOf(together)} is from bisulfite, run modkit pileup with --combine-mods.`,
    },
  ];
}

/** What the user should know of the files of two groups. */
export async function fileWarnings(groups: SiteFile[][], options: SiteOptions, renamed: Warning[]): Promise<Warning[]> {
  const files = groups.flat().filter(({ layout }) => layout);
  const warnings = [...new Set(files.flatMap((file) => file.warnings)), ...renamed, ...strandWarnings(files)];
  for (const group of groups) warnings.push(...(await replicateWarnings(group)));
  return [
    ...warnings,
    ...oneSidedWarnings(groups),
    ...hydroxymethylWarnings(files, options),
    ...(await shiftWarnings(groups)),
  ];
}
