import type { Options } from "../../../core/check/option.js";
import { labelsOf, membersOf, withoutUnpaired } from "../../../core/design/design.js";
import { RHO } from "../../../core/design/moments.js";
import { checkLabellings } from "../../../core/design/relabel.js";
import type { STATISTICS } from "../../../core/design/statistic.js";
import { refuse } from "../../../core/errors.js";
import { LAWS } from "../../../core/laws/table.js";
import { type JoinRules, SITE_OPTIONS, type SiteOptions } from "../../../io/sites/options.js";
import { DESIGN, type DesignSettings, designOf, refuseForRelabelling, STRATA } from "../design.js";
import { checkTotals, type TotalSettings, totalOptions } from "../filter.js";
import { CONFIDENCE_OPTION, type IntervalSettings } from "../intervals.js";
import type { Settings } from "../settings.js";

export interface MethylationSettings
  extends Settings,
    TotalSettings,
    IntervalSettings,
    JoinRules,
    DesignSettings,
    Omit<SiteOptions, "onProgress"> {
  rho?: number;
  minSamples?: number;
  tiles?: number;
  /** The names of files. */
  regions?: string;
  genes?: string;
  stranded?: boolean;
  findRegions?: boolean;
  minSites?: number;
  oddsRatio?: number;
  minOddsRatio?: number;
}

export const OPTIONS: Options = {
  design: DESIGN,
  rho: RHO,
  strata: {
    ...STRATA,
    help: `${STRATA.help}. Unless the method is relabel, they get the exact Mantel-Haenszel test, which takes about 80 ms a site at 100,000 reads`,
  },
  minSamples: {
    label: "Least samples",
    help: "the covered samples that each group needs",
    kind: "count",
    least: 1,
    fallback: 1,
  },
  tiles: {
    label: "Tile width",
    help: "test tiles of this many bases, in place of sites",
    kind: "count",
    least: 1,
    placeholder: "width",
  },
  regions: {
    label: "Regions",
    help: "test the regions of this file (BED, GTF, GFF3 or a table), in place of sites",
    kind: "text",
    placeholder: "file",
  },
  stranded: {
    label: "Stranded",
    help: "keep each region to the sites of its own strand",
    kind: "flag",
    fallback: false,
  },
  genes: {
    label: "Genes",
    help: "add the nearest gene, the distance to its start and the feature, from GTF, GFF3 or BED",
    kind: "text",
    placeholder: "file",
  },
  findRegions: {
    label: "Find regions",
    help: "relabel: find regions from the data, and test those in place of sites",
    kind: "flag",
    fallback: false,
  },
  minSites: {
    label: "Least sites",
    help: "the sites that a tile or region needs",
    kind: "count",
    least: 1,
    fallback: 1,
  },
  mergeStrands: { label: "Merge strands", help: "add up the two strands of a CpG", kind: "flag", fallback: false },
  ...SITE_OPTIONS,
  minCoverage: {
    label: "Least coverage",
    help: "leave a sample out of a site where it has fewer reads",
    kind: "count",
    fallback: 1,
  },
  maxCoverage: {
    label: "Greatest coverage",
    help: "leave a sample out of a site where it has more reads",
    kind: "count",
    least: 1,
  },
  ...totalOptions("the sum of methylated reads"),
  ...LAWS.fisher.options,
  ...CONFIDENCE_OPTION,
};

export const statisticOf = ({ design, strata, relabel }: MethylationSettings): keyof typeof STATISTICS =>
  relabel ? "relabelled" : strata ? "strata" : design ? "shrunken" : "pooled";

/** Whether the statistic needs ρ0. */
export const needsRho = (settings: MethylationSettings): boolean =>
  ["shrunken", "relabelled"].includes(statisticOf(settings));

export const hasRegions = ({ tiles, regions, findRegions = false }: MethylationSettings): boolean =>
  findRegions || (tiles ?? regions) !== undefined;

export const relabelsRegions = (settings: MethylationSettings): boolean => !!settings.relabel && hasRegions(settings);

type Name = keyof MethylationSettings;

function checkOptionCombinations(settings: MethylationSettings): void {
  const isGiven = (name: Name): boolean => settings[name] !== undefined && settings[name] !== OPTIONS[name].fallback;
  for (const name of ["rho", "strata", "minSamples"] as const) {
    if (isGiven(name) && !settings.design) refuse(`Option ‹${name}› needs option ‹design›.`);
  }
  for (const name of ["rho", "oddsRatio", "minOddsRatio", "confidence"] as const) {
    if (isGiven(name) && settings.strata && !settings.relabel)
      refuse(`Option ‹${name}› does not go with option ‹strata›.`);
  }
  if (isGiven("tiles") && isGiven("regions")) refuse("Give option ‹tiles› or option ‹regions›, not both.");
  if (isGiven("stranded") && !isGiven("regions")) refuse("Option ‹stranded› needs option ‹regions›.");
  if (isGiven("findRegions") && (isGiven("tiles") || isGiven("regions")))
    refuse("Option ‹findRegions› does not go with option ‹tiles› or option ‹regions›.");
  if (isGiven("findRegions") && !settings.relabel)
    refuse("Option ‹findRegions› needs the method relabel, which alone allows for the search.");
  if (settings.relabel && !settings.design)
    refuse("The method relabel needs replicates: give each file's group with option ‹design›.");
  if (settings.relabel) refuseForRelabelling(settings, OPTIONS);
  if (isGiven("minSites") && !hasRegions(settings))
    refuse("Option ‹minSites› needs option ‹tiles› or option ‹regions›.");
  if (settings.mergeStrands && !/(^|,)\s*H?Cp?G\s*(,|$)/i.test(settings.context ?? "CG"))
    refuse("Option ‹mergeStrands› is for CpGs, which option ‹context› leaves out.");
}

export function checkSettings(settings: MethylationSettings): void {
  const { design, strata, rho, minSamples = 1, minCoverage = 1, maxCoverage = Infinity } = settings;
  checkTotals(settings);
  checkOptionCombinations(settings);
  if (minCoverage > maxCoverage)
    refuse(`Option ‹minCoverage› (${minCoverage}) is above option ‹maxCoverage› (${maxCoverage}).`);
  if (!design) return;
  const paired = withoutUnpaired(designOf(settings)).design;
  for (const [i, { length }] of membersOf(paired).entries()) {
    if (length < minSamples)
      refuse(`Option ‹minSamples› is ${minSamples}, but group ${paired.groups[i]} has only ${length}.`);
  }
  if (settings.relabel) checkLabellings(paired);
  const { strataCount } = labelsOf(paired);
  if (strata && !settings.relabel && minSamples > strataCount)
    refuse(`Option ‹minSamples› is ${minSamples}, but there are ${strataCount} strata.`);
  if (!strata && design.length === 2 && rho === undefined) {
    const advice = "Give option ‹rho›, or leave out option ‹design› for Fisher's test on the reads.";
    refuse(`With one sample a group, the variation between replicates is unknown. ${advice}`);
  }
}
