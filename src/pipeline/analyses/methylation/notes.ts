import type { FdrSummary } from "../../../api/index.js";
import { comparedOnly, type Design, labelsOf, membersOf, withoutUnpaired } from "../../../core/design/design.js";
import { type Warning, warning } from "../../../core/errors.js";
import type { SiteTable, Source } from "../../../io/index.js";
import type { SampleSums } from "../../../io/sites/join-statistics.js";
import { joinNotes, type Notes } from "../../notes.js";
import { aligned, countedCauses, grouped, rounded } from "../../wording.js";
import { designOf, relabelAdvice } from "../design.js";
import { filesOf } from "./samples.js";
import { hasRegions, type MethylationSettings } from "./settings.js";

/** With nothing changed, two or three replicates give up to 0.1% of discoveries in simulation. This is five times that. */
const NOISE_SHARE = 0.005;
const HANDFUL = 10;

function fewDiscoveries(design: Design, { discoveries, m }: FdrSummary): Warning[] {
  const sizes = membersOf(design).map(({ length }) => length);
  if (Math.min(...sizes) > 3 || discoveries === 0 || discoveries > Math.max(HANDFUL, NOISE_SHARE * m)) return [];
  const found = `With ${sizes.join(" against ")} samples, so few discoveries (${discoveries} of ${grouped(m)}) can be noise alone`;
  const message = `${found}: the replicates of a very variable site may agree by chance.`;
  return [{ code: "few-discoveries", message }];
}

const POOLED_REGIONS = warning(
  "pooled-regions",
  "Without replicates, a region's reads are taken as independent, which they are not: the real FDR can be many times alpha. Give replicates with option ‹design›.",
);

const SUMMED_READS = warning(
  "summed-reads",
  "A region's reads are added up over its sites. Where the groups cover its sites unevenly, that alone makes their levels differ. ‹--method› relabel is not misled by it.",
);

/** What the settings alone say of the test. */
export function testNotes(
  settings: MethylationSettings,
  design = settings.design && withoutUnpaired(designOf(settings)).design,
): Notes & { isApproximate: boolean } {
  const { strata, rho } = settings;
  const isApproximate = design ? !settings.relabel : hasRegions(settings);
  const isSummed = hasRegions(settings) && !settings.relabel;
  const notes = { lines: [], fields: {}, warnings: isSummed ? [SUMMED_READS] : [], isApproximate };
  if (!design) return { ...notes, warnings: hasRegions(settings) ? [POOLED_REGIONS] : [] };
  const [first, second] = design.groups;
  const compared = `Groups: 1 = ${first}, 2 = ${second}`;
  if (settings.relabel) {
    const within = strata ? ` within ${labelsOf(design).strataCount} strata` : "";
    return {
      ...notes,
      lines: [`${compared}; relabelled${within}, with rho0 ${rho}`],
      fields: { rho },
      design: comparedOnly(design),
    };
  }
  if (strata) {
    const message =
      "The Mantel-Haenszel test allows for differences between strata, but not for other variation between samples. Where there is much of that, the error rate is higher than stated.";
    const lines = [
      `${compared}; exact Mantel-Haenszel test on ${labelsOf(design).strataCount} strata`,
      ...relabelAdvice(design),
    ];
    return { ...notes, lines, warnings: [...notes.warnings, { code: "unmodelled-variation", message }] };
  }
  const lines = [`${compared}; approximate test for replicates, with rho0 ${rho}`, ...relabelAdvice(design)];
  return { ...notes, lines, fields: { rho }, cautions: (summary) => fewDiscoveries(design, summary) };
}

function pooledFiles(design: string): Warning {
  const found = "Files joined by commas are pooled, which ignores the variation between replicates";
  const advice = `For biological replicates, put spaces between the files and add --design${design}.`;
  return { code: "pooled-replicates", message: `${found}: the real FDR can be many times alpha. ${advice}` };
}

function poolingWarnings(lists: Source[][]): Warning[] {
  const labels = lists.flatMap((sources, group) => sources.map(() => "AB"[group]));
  return labels.length > 2 ? [pooledFiles(` ${labels.join(",")}`)] : [];
}

/** A test that is approximate for no reason in its settings has pooled files. */
export function mergedNotes(settings: MethylationSettings, isApproximate: boolean): ReturnType<typeof testNotes> {
  const notes = testNotes(settings);
  if (notes.isApproximate || !isApproximate) return notes;
  return { ...notes, isApproximate, warnings: [...notes.warnings, pooledFiles("")] };
}

/** Each sample's sites, mean depth and share of methylated reads. */
export function sampleNotes(design: Design, sums: SampleSums[], files?: string[]): Pick<Notes, "lines" | "fields"> {
  const samples = design.samples.map(({ name, group, stratum }, i) => {
    const { sites, methylated, reads } = sums[i];
    return { name, group, stratum, file: files?.[i], sites, depth: reads / sites, level: methylated / reads };
  });
  const cells = samples.map(({ name, file = "", sites, depth, level }) => [
    name,
    grouped(sites),
    ...[depth, level].map((mean) => (sites > 0 ? rounded(mean) : "NA")),
    file,
  ]);
  return {
    lines: aligned([["sample", "sites", "depth", "level", files ? "file" : ""], ...cells]),
    fields: { samples },
  };
}

function lossLines(table: SiteTable, design: Design | undefined, maxCoverage?: number): string[] {
  const { joined, sides } = table.account();
  const names = design ? design.groups.map((label) => `Group ${label}`) : ["First", "Second"];
  return sides.map(({ sites, filtered, lowCoverage, unmatched }, i) => {
    const causes = countedCauses([
      [filtered, "in other contexts or modifications"],
      [lowCoverage, maxCoverage ? "outside the coverage limits" : "below the minimum coverage"],
      [unmatched, "not covered on the other side"],
    ]);
    const lost = `lost ${grouped(sites - joined)}${causes.length > 0 ? ` (${causes.join(", ")})` : ""}`;
    return `${names[i]} (${[...new Set(table.formats[i])].join(", ")}): ${grouped(sites)} sites, ${lost}`;
  });
}

function emptyGroup({ sampleSums }: SiteTable, design: Design, files: string[], maxCoverage?: number): string {
  const members = membersOf(design);
  const empty = members.findIndex((own) => own.every((i) => sampleSums[i].sites === 0));
  const limit = maxCoverage ? ` with at most ${maxCoverage} reads` : "";
  return empty < 0
    ? ""
    : `Group ${design.groups[empty]} (${members[empty].map((i) => files[i]).join(", ")}) has no covered site${limit}. `;
}

/** `lists` has the files of each sample. */
export function siteNotes(table: SiteTable, compared: Design, lists: Source[][], settings: MethylationSettings): Notes {
  const design = settings.design && compared;
  const { joined, sides, reason } = table.account();
  const test = testNotes(settings, design);
  const files = lists.map(filesOf);
  const join = {
    lines: lossLines(table, design, settings.maxCoverage),
    fields: { sites: { joined, sides } },
    warnings: table.warnings,
    emptyReason: reason && (design ? emptyGroup(table, design, files, settings.maxCoverage) : "") + reason,
  };
  const samples = design ? sampleNotes(design, table.sampleSums, files) : { warnings: poolingWarnings(lists) };
  return joinNotes(join, samples, reason ? { ...test, lines: [] } : test);
}
