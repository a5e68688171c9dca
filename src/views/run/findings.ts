import type { FdrOptions } from "../../api/index.js";
import type { Warning } from "../../core/errors.js";
import { checkFdrOptions } from "../../core/procedures/options.js";
import { ERROR_RATES } from "../../core/procedures/procedure.js";
import { PROCEDURES } from "../../core/procedures/table.js";
import { guaranteeOf, type TestTraits } from "../../core/procedures/traits.js";
import { analysisOf, type Job, type Notes, type RunSummary } from "../../pipeline/index.js";
import type { StudySummary } from "../../pipeline/study/index.js";
import { effectOf } from "./effect.js";
import type { Findings, ShownSample } from "./types.js";

const NOUNS = { table: "row", sites: "site", genes: "gene" };

export const traitsOf = ({ settings, isApproximate }: Job): TestTraits => ({ midP: settings.midP, isApproximate });

function nounOf({ settings, table }: Job): string {
  const { reads } = analysisOf(settings.job);
  return reads === "sites" && table.columns.includes("end") ? "region" : NOUNS[reads];
}

function whyBelowP({ method, pi0 }: RunSummary): string | undefined {
  const { sumsNullLaws, needsOrientations, dependsOnAlpha } = PROCEDURES[method];
  if (dependsOnAlpha) return undefined;
  if (sumsNullLaws)
    return "rows with low counts can never give so small a p-value, and the method corrects only for those that can";
  if (needsOrientations) return "the method favours the groups of rows that have more signal";
  return pi0 < 1 ? "the method corrects only for the share π₀ of rows that it estimates to be unchanged" : undefined;
}

function samplesOf({ samples = [], groupNames }: Job, summary: RunSummary): ShownSample[] {
  const told = (summary as { samples?: { stratum?: string; librarySize: number; normFactor: number }[] }).samples ?? [];
  const logSizes = told.map(({ librarySize, normFactor }) => Math.log(librarySize * normFactor));
  const mean = logSizes.reduce((sum, own) => sum + own, 0) / logSizes.length;
  return samples.map((sample, i) => ({
    ...sample,
    // Two files without a design are called 1 and 2.
    name: told.length === 0 && sample.name === String(i + 1) ? (groupNames?.[i] ?? sample.name) : sample.name,
    stratum: told[i]?.stratum,
    sizeFactor: Math.exp(logSizes[i] - mean) || undefined,
  }));
}

function sheetColumnsOf({ by, samples }: StudySummary, job: Job): Findings["sheetColumns"] {
  const rows = (job.samples ?? []).map(({ name }) => samples.find((sample) => sample.name === name)?.columns ?? {});
  const names = new Set([by, ...Object.keys(rows[0] ?? {})]);
  const columns = Array.from(names, (name) => ({ name, values: rows.map((row) => row[name] ?? "") }));
  return columns.filter(({ values }) => new Set(values).size > 1);
}

/** A run that has its summary. */
export interface Finished {
  summary: RunSummary;
  options: FdrOptions;
  notes?: Notes;
  /** A fit from tallies has none. */
  job?: Job;
  study?: StudySummary;
}

/** `worded` names the options in a warning as the user knows them. */
export function findingsOf(
  { summary, options, notes, job, study }: Finished,
  traits: TestTraits,
  worded: (warning: Warning) => string,
): Omit<Findings, "files" | "command"> {
  const warnings = (study ?? summary).warnings.map((own) => ({ code: own.code, message: worded(own) }));
  const settings = checkFdrOptions(options);
  const { label, needsOrientations = false } = PROCEDURES[settings.method];
  const effect = job && effectOf(job);
  const { alternative } = (job?.settings ?? {}) as { alternative?: string };
  const isOneSided = alternative === "less" || alternative === "greater";
  return {
    summary: { ...summary, warnings, sampleChecks: study?.sampleChecks ?? summary.sampleChecks },
    methodLabel: label,
    errorRate: ERROR_RATES[summary.controls].name,
    guarantee: guaranteeOf(settings, traits),
    isWeighted: needsOrientations,
    belowP: whyBelowP(summary),
    noun: job ? nounOf(job) : NOUNS.table,
    effect,
    tested: effect && isOneSided ? (alternative === effect.upAlternative ? "up" : "down") : undefined,
    isApproximate: traits.isApproximate,
    groupNames: job?.groupNames,
    samples: job ? samplesOf(job, summary) : [],
    sheetColumns: study && job ? sheetColumnsOf(study, job) : [],
    sites:
      study?.regions && study.sites && job?.sites
        ? { discoveries: study.sites.discoveries, m: study.sites.m }
        : undefined,
    notes: notes?.lines ?? [],
  };
}
