import type { Options } from "../../../core/check/option.js";
import { DiscreteFdrError } from "../../../core/errors.js";
import { LAWS } from "../../../core/laws/table.js";
import { RHO } from "../../../core/proportions/moments.js";
import type { JoinRules } from "../../../io/sites/join-ranges.js";
import { SITE_OPTIONS, type SiteOptions } from "../../../io/sites/options.js";
import type { Settings } from "../analysis.js";
import { byLabel, DESIGN, groupsOf } from "../design.js";
import { checkTotals, type TotalSettings, totalOptions } from "../filter.js";
import { CONFIDENCE_OPTION, type IntervalSettings } from "../intervals.js";

export interface MethylationSettings
  extends Settings,
    TotalSettings,
    IntervalSettings,
    JoinRules,
    Omit<SiteOptions, "onProgress"> {
  design?: string[];
  strata?: string[];
  rho?: number;
  minSamples?: number;
  tiles?: number;
  /** The name of a BED file. */
  regions?: string;
  minSites?: number;
  oddsRatio?: number;
  minOddsRatio?: number;
}

export const OPTIONS: Options = {
  design: DESIGN,
  rho: RHO,
  strata: {
    label: "Pairs or strata",
    help: "each sample's pair or stratum, such as 1,2,1,2, for the exact Mantel-Haenszel test",
    kind: "list",
    placeholder: "labels",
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
    help: "test the regions of this BED file, in place of sites",
    kind: "text",
    placeholder: "file",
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

/** Whether the test is the one for replicates, which needs ρ0. */
export const hasReplicates = ({ design, strata }: MethylationSettings): boolean => !!design && !strata;

export const hasRegions = ({ tiles, regions }: MethylationSettings): boolean => (tiles ?? regions) !== undefined;

export function refuse(message: string): never {
  throw new DiscreteFdrError("invalid-option", message);
}

type Name = keyof MethylationSettings;

function checkCompany(settings: MethylationSettings): void {
  const isGiven = (name: Name): boolean => settings[name] !== undefined && settings[name] !== OPTIONS[name].fallback;
  for (const name of ["rho", "strata", "minSamples"] as const) {
    if (isGiven(name) && !settings.design) refuse(`Option ${name} needs option design.`);
  }
  for (const name of ["rho", "oddsRatio", "minOddsRatio", "confidence"] as const) {
    if (isGiven(name) && settings.strata) refuse(`Option ${name} does not go with option strata.`);
  }
  if (isGiven("tiles") && isGiven("regions")) refuse("Give option tiles or option regions, not both.");
  if (isGiven("minSites") && !hasRegions(settings)) refuse("Option minSites needs option tiles or option regions.");
  if (settings.mergeStrands && !/(^|,)\s*Cp?G\s*(,|$)/i.test(settings.context ?? "CG"))
    refuse("Option mergeStrands is for CpGs, which option context leaves out.");
}

function checkStrata(design: string[], strata: string[], minSamples: number): void {
  if (strata.length !== design.length)
    refuse(`Option strata has ${strata.length} labels, but option design has ${design.length}.`);
  const listed = byLabel(strata);
  for (const { label, samples } of listed) {
    const [first, ...others] = samples.map((sample) => design[sample]);
    if (others.every((other) => other === first))
      refuse(`Stratum ${label} has only samples of group ${first}. Each stratum needs both groups.`);
  }
  if (minSamples > listed.length) refuse(`Option minSamples is ${minSamples}, but there are ${listed.length} strata.`);
}

export function checkSettings(settings: MethylationSettings): void {
  const { design, strata, rho, minSamples = 1, minCoverage = 1, maxCoverage = Infinity } = settings;
  checkTotals(settings);
  checkCompany(settings);
  if (minCoverage > maxCoverage)
    refuse(`Option minCoverage (${minCoverage}) is above option maxCoverage (${maxCoverage}).`);
  if (!design) return;
  for (const { label, samples } of groupsOf(design)) {
    if (samples.length < minSamples)
      refuse(`Option minSamples is ${minSamples}, but group ${label} has only ${samples.length}.`);
  }
  if (strata) checkStrata(design, strata, minSamples);
  else if (design.length === 2 && rho === undefined) {
    const advice = "Give option rho, or leave out option design for Fisher's test on the reads.";
    refuse(`With one sample a group, the variation between replicates is unknown. ${advice}`);
  }
}
