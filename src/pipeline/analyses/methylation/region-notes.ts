// What a user should know of the regions in a file.
import { refuse, type Warning } from "../../../core/errors.js";
import type { BedRegion, RegionFile } from "../../../io/regions/read-regions.js";
import { SITE_COLUMNS, type SiteTable } from "../../../io/sites/join-sites.js";
import { grouped } from "../../wording.js";

type Listed = [chromosome: string, region: BedRegion];

const listOf = ({ bed }: RegionFile): Listed[] =>
  [...bed].flatMap(([chromosome, own]) => own.map((region): Listed => [chromosome, region]));

const placeOf = ([chromosome, { start, end }]: Listed): string => `${chromosome} ${start} ${end}`;

export function emptyRegions(file: RegionFile): string | undefined {
  const empty = listOf(file).filter(([, { start, end }]) => start === end);
  if (empty.length === 0) return undefined;
  return `${grouped(empty.length)} of the regions in ${file.name} are empty, such as ${placeOf(empty[0])}. In BED a start counts from 0, so one base has an end one above its start.`;
}

function repeatedRegions(file: RegionFile, isStranded: boolean): string | undefined {
  const seen = new Set<string>();
  const repeats = listOf(file).filter(
    (own) => seen.size === seen.add(placeOf(own) + (isStranded ? own[1].strand : "")).size,
  );
  if (repeats.length === 0) return undefined;
  return `${grouped(repeats.length)} of the regions in ${file.name} repeat an earlier one, such as ${placeOf(repeats[0])}. Each copy counts as a test and as a discovery: list a region once.`;
}

export function regionWarnings(file: RegionFile, isStranded: boolean): Warning[] {
  const circular = `${file.name} looks like the result of a test. If its regions were chosen from these same samples, testing them again is circular, and the FDR does not hold.`;
  const found = {
    "empty-regions": emptyRegions(file),
    "repeated-regions": repeatedRegions(file, isStranded),
    "circular-regions": file.hasResults && circular,
  };
  return [...file.warnings, ...Object.entries(found).flatMap(([code, message]) => (message ? { code, message } : []))];
}

const hasStrands = ({ bed }: RegionFile): boolean =>
  [...bed.values()].some((own) => own.some(({ strand }) => strand !== "."));

const sitesHaveStrands = ({ preview }: SiteTable): boolean =>
  preview.some((cells) => cells[SITE_COLUMNS.strand] !== ".");

/** Refuses to keep regions to strands that they or the sites lack. Otherwise, gives a note on strands that go unused. */
export function checkStrands(file: RegionFile, sites: SiteTable, isStranded: boolean): string[] {
  const lacking = hasStrands(file) ? !sitesHaveStrands(sites) && "the sites have" : `${file.name} has`;
  if (isStranded && lacking && sites.preview.length > 0)
    refuse(`Option ‹stranded› cannot be applied: ${lacking} no strands.`);
  return isStranded || lacking ? [] : ["Each region has the sites of both strands; --stranded keeps it to its own"];
}
