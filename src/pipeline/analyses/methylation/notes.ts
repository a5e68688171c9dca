import type { FdrSummary } from "../../../api/index.js";
import type { Warning } from "../../../core/errors.js";
import type { SiteTable } from "../../../io/index.js";
import type { Sample, SampleSums } from "../../../io/sites/join-sites.js";
import { aligned, countedCauses, grouped, rounded } from "../../wording.js";
import type { Notes } from "../analysis.js";
import { groupsOf } from "../design.js";
import { filesOf, poolsFiles, sampleNames } from "./samples.js";
import { hasRegions, hasReplicates, type MethylationSettings } from "./settings.js";

/** With nothing changed, two or three replicates give up to 0.1% of discoveries in simulation. This is five times that. */
const NOISE_SHARE = 0.005;
const HANDFUL = 10;

function fewDiscoveries(design: string[], { discoveries, m }: FdrSummary): Warning[] {
  const sizes = groupsOf(design).map(({ samples }) => samples.length);
  if (Math.min(...sizes) > 3 || discoveries === 0 || discoveries > Math.max(HANDFUL, NOISE_SHARE * m)) return [];
  const found = `With ${sizes.join(" against ")} samples, so few discoveries (${discoveries} of ${grouped(m)}) can be noise alone`;
  const message = `${found}: the replicates of a very variable site may agree by chance.`;
  return [{ code: "few-discoveries", message }];
}

const POOLED_REGIONS: Warning = {
  code: "pooled-regions",
  message:
    "Without replicates, a region's reads are taken as independent, which they are not: the real FDR can be many times alpha. Give replicates with option design.",
};

/** What the settings alone say of the test. */
export function testNotes(settings: MethylationSettings): Notes & { isApproximate: boolean } {
  const { design, strata, rho } = settings;
  const isApproximate = design ? hasReplicates(settings) : hasRegions(settings);
  const notes = { lines: [], fields: {}, warnings: [], isApproximate };
  if (!design) return { ...notes, warnings: hasRegions(settings) ? [POOLED_REGIONS] : [] };
  const [first, second] = groupsOf(design).map(({ label }) => label);
  const compared = `Groups: 1 = ${first}, 2 = ${second}`;
  if (strata) {
    const message =
      "The Mantel-Haenszel test allows for differences between strata, but not for other variation between samples. Where there is much of that, the error rate is higher than stated.";
    const lines = [`${compared}; exact Mantel-Haenszel test on ${new Set(strata).size} strata`];
    return { ...notes, lines, warnings: [{ code: "unmodelled-variation", message }] };
  }
  const lines = [`${compared}; approximate test for replicates, with rho0 ${rho}`];
  return { ...notes, lines, fields: { rho }, cautions: (summary) => fewDiscoveries(design, summary) };
}

function pooledFiles(design: string): Warning {
  const found = "Files joined by commas are pooled, which ignores the variation between replicates";
  const advice = `For biological replicates, put spaces between the files and add --design${design}.`;
  return { code: "pooled-replicates", message: `${found}: the real FDR can be many times alpha. ${advice}` };
}

function poolingWarnings(samples: Sample[]): Warning[] {
  const design = samples.flatMap(({ group, sources }) => sources.map(() => "AB"[group])).join(",");
  return poolsFiles(samples) ? [pooledFiles(` ${design}`)] : [];
}

/** A test that is approximate for no reason in its settings has pooled files. */
export function mergedNotes(settings: MethylationSettings, isApproximate: boolean): ReturnType<typeof testNotes> {
  const notes = testNotes(settings);
  if (notes.isApproximate || !isApproximate) return notes;
  return { ...notes, isApproximate, warnings: [...notes.warnings, pooledFiles("")] };
}

/** Each sample's sites, mean depth and share of methylated reads. */
export function sampleNotes(design: string[], sums: SampleSums[], files?: string[]): Pick<Notes, "lines" | "fields"> {
  const samples = sampleNames(design).map((name, i) => {
    const { sites, methylated, reads } = sums[i];
    return { name, group: design[i], file: files?.[i], sites, depth: reads / sites, level: methylated / reads };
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

function lossLines(table: SiteTable, { design, maxCoverage }: MethylationSettings): string[] {
  const { joined, sides } = table.account();
  const names = design ? groupsOf(design).map(({ label }) => `Group ${label}`) : ["First", "Second"];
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

function emptyGroup(
  table: SiteTable,
  samples: Sample[],
  { design, maxCoverage }: MethylationSettings,
): string | undefined {
  const sums = table.sampleSums();
  const empty = design && groupsOf(design).find((group) => group.samples.every((i) => sums[i].sites === 0));
  if (!empty) return undefined;
  const limit = maxCoverage ? ` with at most ${maxCoverage} reads` : "";
  const files = empty.samples.map((i) => filesOf(samples[i].sources)).join(", ");
  return `Group ${empty.label} (${files}) has no covered site${limit}.`;
}

export function siteNotes(table: SiteTable, samples: Sample[], settings: MethylationSettings): Notes {
  const { design } = settings;
  const { joined, sides, reason } = table.account();
  const test = testNotes(settings);
  const files = samples.map(({ sources }) => filesOf(sources));
  const each = design && sampleNotes(design, table.sampleSums(), files);
  return {
    lines: [...lossLines(table, settings), ...(each?.lines ?? []), ...(reason ? [] : test.lines)],
    fields: { sites: { joined, sides }, ...each?.fields, ...test.fields },
    warnings: [...table.warnings, ...(design ? [] : poolingWarnings(samples)), ...test.warnings],
    cautions: test.cautions,
    emptyReason: reason && [emptyGroup(table, samples, settings), reason].filter(Boolean).join(" "),
  };
}
