// Checks across files: chromosome names, duplicates, strands, coordinate base.
import { show } from "../../core/check/options.js";
import { refuse, type Warning } from "../../core/errors.js";
import { chromosomesOf, examples, namesOf } from "./join-statistics.js";
import type { SiteOptions } from "./options.js";
import { gatherPieces, type Piece } from "./pieces.js";
import { shiftWarnings } from "./shift.js";
import type { SiteFile } from "./site-file.js";

/** A few reads on a small contig reach one sample only, by chance. */
const LEAST_LOST_SITES = 5;

export const piecesOf = ({ chromosomes }: SiteFile): Piece[] => [...chromosomes.values()].flat();

/** What `chr1`, `Chr1` and `1` have in common. */
export const bareName = (chromosome: string): string => chromosome.replace(/^chr(?=.)/i, "");

/** Whether two of the names differ only in that prefix, and so must not be taken for one. */
export const hasBothSpellings = (chromosomes: string[]): boolean =>
  new Set(chromosomes.map(bareName)).size < chromosomes.length;

/** Gives `chr1` and `1` the spelling of the first file that has either, unless some file has both. */
export function matchPrefixes(files: SiteFile[], chromosomes: string[]): Warning[] {
  if (!hasBothSpellings(chromosomes)) return [];
  if (files.some(({ chromosomes }) => hasBothSpellings([...chromosomes.keys()]))) return [];
  const spellings = new Map(chromosomes.toReversed().map((name) => [bareName(name), name]));
  const spelling = (name: string): string => spellings.get(bareName(name)) as string;
  return files.flatMap((file) => {
    const other = [...file.chromosomes.keys()].find((name) => spelling(name) !== name);
    if (other === undefined) return [];
    file.chromosomes = new Map([...file.chromosomes].map(([name, pieces]) => [spelling(name), pieces]));
    const message = `${file.table.name} spells chromosomes otherwise: ${show(other)} was matched to ${show(spelling(other))}, and so on. Check that the assembly is the same.`;
    return [{ code: "matched-chromosomes", message }];
  });
}

/** What the counts are of, if they are of alleles. */
export function countNamesOf(files: SiteFile[]): [string, string] | undefined {
  const [first, ...others] = files.filter(({ layout }) => layout);
  const countedIn = ({ layout }: SiteFile): string =>
    layout?.countNames?.join(" and ") ?? "methylated and unmethylated";
  const other = others.find((file) => countedIn(file) !== countedIn(first));
  if (other)
    refuse(`${first.table.name} counts ${countedIn(first)} reads, but ${other.table.name} ${countedIn(other)} ones.`);
  return first?.layout?.countNames;
}

function oneSidedWarnings(groups: SiteFile[][]): Warning[] {
  const all = groups.map(chromosomesOf);
  const own = all.map((names, side) => new Set([...names].filter((name) => !all[1 - side].has(name))));
  const lost = groups.flatMap((files, side) =>
    files.flatMap(({ chromosomes }) => [...own[side]].flatMap((name) => chromosomes.get(name) ?? [])),
  );
  const sites = lost.reduce((sum, { rows }) => sum + rows, 0);
  if (own[0].size === all[0].size || (sites < LEAST_LOST_SITES && own.some(({ size }) => size === 0))) return [];
  const lists = own.flatMap((names, side) =>
    names.size > 0 ? `${examples(names)} only in ${namesOf(groups[side])}` : [],
  );
  return [{ code: "one-sided-chromosomes", message: `Some chromosomes are not tested: ${lists.join("; ")}.` }];
}

async function haveSameSites(file: SiteFile, other: SiteFile): Promise<boolean> {
  if (file.sites === 0 || file.sites !== other.sites) return false;
  const [own, theirs] = [file, other].map(piecesOf);
  if (own.length !== theirs.length) return false;
  for (const [i, piece] of own.entries()) {
    const about = ({ chromosome, length, block }: Piece): string =>
      JSON.stringify([chromosome, length, block.vocabulary]);
    if (about(piece) !== about(theirs[i])) return false;
    const [{ bytes }, { bytes: otherBytes }] = [await gatherPieces([piece]), await gatherPieces([theirs[i]])];
    if (bytes.some((byte, at) => byte !== otherBytes[at])) return false;
  }
  return true;
}

async function replicateWarnings(files: SiteFile[]): Promise<Warning[]> {
  const warnings: Warning[] = [];
  for (const [i, file] of files.entries()) {
    const { name } = file.table;
    const others = files.filter((other) => other !== file && other.sites > 0);
    const isShared = (chromosome: string): boolean => others.some(({ chromosomes }) => chromosomes.has(chromosome));
    if (others.length > 0 && file.sites === 0)
      warnings.push({ code: "empty-replicate", message: `${name} has no sites.` });
    else if (others.length > 0 && ![...file.chromosomes.keys()].some(isShared)) {
      const message = `${name} shares no chromosome name with its replicates: it has ${examples(chromosomesOf([file]))}, and they ${examples(chromosomesOf(others))}.`;
      warnings.push({ code: "unshared-chromosomes", message });
    }
    for (const earlier of files.slice(0, i)) {
      if (!(await haveSameSites(earlier, file))) continue;
      const message = `${earlier.table.name} and ${name} hold the same reads, which are counted twice. That makes p-values too small.`;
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
    file.layout?.modification !== undefined &&
    piecesOf(file).some(({ block }) => block.vocabulary.modifications.includes(code));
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
