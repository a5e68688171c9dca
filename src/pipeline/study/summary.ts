import type { Warning } from "../../core/errors.js";
import { warnOnce } from "../../io/table/make-table.js";
import { checkLines, type SampleChecks } from "../checks/sample-checks.js";
import { methodLines, type RunSummary } from "../summary.js";
import { grouped } from "../wording.js";
import { type Comparison, groupingColumns } from "./comparison.js";
import type { StudyContrast } from "./contrasts.js";

export type Rows = keyof StudyContrast["jobs"];

/** The content of a study's JSON summary. */
export interface StudySummary extends Partial<Record<Rows, RunSummary>> {
  by: string;
  baseline: string;
  versus: string;
  within: string[];
  /** What a positive effect means. */
  direction: string;
  /** The samples of the two levels. `columns` has those of the sheet that put them in groups. */
  samples: { name: string; files: string[]; columns: Record<string, string> }[];
  leftOut: string[];
  sampleChecks?: SampleChecks;
  /** Those of all its parts. */
  warnings: Warning[];
}

export function summarizeStudy(
  comparison: Comparison,
  contrast: StudyContrast,
  parts: Partial<Record<Rows, RunSummary>>,
): StudySummary {
  const { sheet, by, within, leftOut } = comparison;
  const {
    samples,
    groups: [baseline, versus],
  } = contrast.design;
  const warnings: Warning[] = [];
  for (const source of [comparison, contrast, ...Object.values(parts)])
    for (const warning of source.warnings) warnOnce(warnings, warning);
  const shown = [...new Set([by, ...within, ...groupingColumns(sheet)])];
  return {
    by,
    baseline,
    versus,
    within,
    direction: `Every effect is ${versus} against ${baseline}: a positive one means ${parts.genes ? "more reads" : "a higher level"} in ${versus}.`,
    samples: sheet.samples
      .filter((_, i) => [baseline, versus].includes(samples[i].group))
      .map(({ name, files, values }) => ({
        name,
        files: files.filter(Boolean),
        columns: Object.fromEntries(shown.map((column) => [column, values[sheet.columns.indexOf(column)][0]])),
      })),
    leftOut,
    sampleChecks: (parts.sites ?? parts.genes)?.sampleChecks,
    warnings,
    ...Object.fromEntries(Object.entries(parts).map(([rows, part]) => [rows, { ...part, sampleChecks: undefined }])),
  };
}

/** The summary for people, without its warnings. It leads with the regions or the genes. */
export function studyLines(summary: StudySummary): string[] {
  const { by, baseline, versus, within, leftOut, sampleChecks, sites, regions, genes } = summary;
  const main = genes ?? (regions?.rows ? regions : sites);
  const found = (noun: string, part?: RunSummary): string[] =>
    part ? [`${noun}: ${grouped(part.discoveries)} discoveries among ${grouped(part.m)} tested`] : [];
  return [
    `Comparing ${by}: ${versus} against the baseline ${baseline}${within.length > 0 ? `, within ${within.join(" and ")}` : ""}`,
    summary.direction,
    ...(leftOut.length > 0 ? [`Left out: ${leftOut.join(", ")}`] : []),
    ...(sampleChecks ? checkLines(sampleChecks) : []),
    ...(main ? methodLines(main) : []),
    ...found("Regions", regions),
    ...found("Sites", sites),
    ...found("Genes", genes),
  ];
}
