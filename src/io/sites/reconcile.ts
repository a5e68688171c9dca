// What can be said and settled only when the files of both groups are seen together.
import { show } from "../../core/check/options.js";
import type { Warning } from "../../core/errors.js";
import { chromosomesOf, examples, namesOf } from "./join-statistics.js";
import { checkOptionsApply, type SiteOptions } from "./options.js";
import { type KeptPiece, pieceReader } from "./pieces.js";
import { shiftWarnings } from "./shift.js";
import type { SiteFile } from "./site-file.js";

/** A few reads on a small contig reach one sample only, by chance. */
const LEAST_LOST_SITES = 5;

const piecesOf = ({ chromosomes }: SiteFile): KeptPiece[] => [...chromosomes.values()].flat();

/** What `chr1`, `Chr1` and `1` have in common. */
export const bareName = (chromosome: string): string => chromosome.replace(/^chr(?=.)/i, "");

/** Whether two of the names differ only in that prefix, and so must not be taken for one. */
export const hasBothSpellings = (chromosomes: string[]): boolean =>
  new Set(chromosomes.map(bareName)).size < chromosomes.length;

/** Gives `chr1` and `1` the spelling of the first file that has either, unless some file has both. */
function matchPrefixes(files: SiteFile[]): Warning[] {
  if (files.some(({ chromosomes }) => hasBothSpellings([...chromosomes.keys()]))) return [];
  const spellings = new Map([...chromosomesOf(files)].toReversed().map((name) => [bareName(name), name]));
  const spelling = (name: string): string => spellings.get(bareName(name)) as string;
  return files.flatMap((file) => {
    const other = [...file.chromosomes.keys()].find((name) => spelling(name) !== name);
    if (other === undefined) return [];
    file.chromosomes = new Map([...file.chromosomes].map(([name, pieces]) => [spelling(name), pieces]));
    const message = `${file.table.name} spells chromosomes otherwise: ${show(other)} was matched to ${show(spelling(other))}, and so on. Check that the assembly is the same.`;
    return [{ code: "matched-chromosomes", message }];
  });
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
  const [own, theirs] = [file, other].map(piecesOf);
  if (file.sites === 0 || file.sites !== other.sites || own.length !== theirs.length) return false;
  const [read, readOther] = [pieceReader(), pieceReader()];
  for (const [i, piece] of own.entries()) {
    const about = ({ chromosomes, length, vocabulary }: KeptPiece): string =>
      JSON.stringify([chromosomes, length, vocabulary]);
    if (about(piece) !== about(theirs[i])) return false;
    const [bytes, otherBytes] = [await read(piece), await readOther(theirs[i])];
    if (bytes.some((byte, at) => byte !== otherBytes[at])) return false;
  }
  return true;
}

async function replicateWarnings(files: SiteFile[]): Promise<Warning[]> {
  const warnings: Warning[] = [];
  for (const [i, file] of files.entries()) {
    const { name } = file.table;
    const own = chromosomesOf([file]);
    const others = chromosomesOf(files.filter((other) => other !== file));
    if (own.size === 0 && others.size > 0) warnings.push({ code: "empty-replicate", message: `${name} has no sites.` });
    if (own.size > 0 && others.size > 0 && ![...own].some((chromosome) => others.has(chromosome))) {
      const message = `${name} shares no chromosome name with its replicates: it has ${examples(own)}, and they ${examples(others)}.`;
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
    piecesOf(file).some(({ vocabulary }) => vocabulary.modifications.includes(code));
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

/** Makes the files fit to be joined, and gives all that the user should know of them. */
export async function reconcileFiles(groups: SiteFile[][], options: SiteOptions): Promise<Warning[]> {
  checkOptionsApply(options, groups.flat());
  const files = groups.flat().filter(({ layout }) => layout);
  const warnings = [...files.flatMap((file) => file.warnings), ...matchPrefixes(files), ...strandWarnings(files)];
  for (const group of groups) warnings.push(...(await replicateWarnings(group)));
  return [
    ...warnings,
    ...oneSidedWarnings(groups),
    ...hydroxymethylWarnings(files, options),
    ...(await shiftWarnings(groups)),
  ];
}
