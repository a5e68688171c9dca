import { estimateFdrAt } from "../api/diagnostics/thresholds.js";
import {
  type Comparison,
  compare,
  discoveriesAt,
  type FdrOptions,
  type FdrSummary,
  fdr,
  type Input,
  type MethodName,
} from "../api/index.js";
import { withProcedureInput } from "../api/input.js";
import { testedClassesOf } from "../core/classes/procedure-input.js";
import type { Warning } from "../core/errors.js";
import { checkFdrOptions } from "../core/procedures/options.js";
import { ERROR_RATES } from "../core/procedures/procedure.js";
import { methodsFor, PROCEDURES } from "../core/procedures/table.js";
import { guaranteeOf, usesPi0 } from "../core/procedures/traits.js";
import type { Job } from "./analyses/analysis.js";
import { type Compared, directionLines, directionsOf } from "./analyses/effects.js";
import type { SampleChecks } from "./checks/sample-checks.js";
import type { CountedInput } from "./count.js";
import type { Notes } from "./notes.js";
import { nameLabellings, type RelabellingSummary, relabellingLines, relabellingWarnings } from "./relabel-summary.js";
import { aligned, grouped, rounded } from "./wording.js";

interface MethodSummary extends Comparison {
  /** False if `pi0` is only the 1 that stands for none. */
  usesPi0: boolean;
}

/** The content of the JSON summary. A job's notes add fields of their own. */
export interface RunSummary extends Omit<MethodSummary, "relabelling"> {
  relabelling?: RelabellingSummary;
  /** With the missing and the filtered ones, which `m` leaves out. */
  rows: number;
  /** What plain BH finds at the same level. Relabelled rows have no p-values for it. */
  bhDiscoveries?: number;
  /** Each effect's column, with the group that it describes and that group's baseline. */
  directions?: ReturnType<typeof directionsOf>;
  /** For sites, regions and genes. */
  sampleChecks?: SampleChecks;
  compare?: MethodSummary[];
  fdrAt?: { threshold: number; discoveries: number; fdr: number; pfdr: number }[];
  /** Whose estimates those are. */
  fdrAtMethod?: string;
}

export interface SummaryRequest {
  /** Those of the procedure that ran. */
  options: FdrOptions;
  notes?: Notes;
  /** Methods to compare, or true for the usual ones of the same error rate. */
  compare?: MethodName[] | true;
  /** P-value thresholds at which to estimate the FDR. */
  fdrAt?: number[];
}

type Counted = Pick<CountedInput, "rows" | "groups"> & {
  input: Input;
  job?: Pick<Job, "isApproximate"> & Partial<Compared>;
};

/** On a plain column, decisions alone need no sort. */
const countByBh = ({ input }: Counted, { alpha, tests }: FdrSummary): number =>
  input instanceof Float64Array
    ? fdr(input, { method: "bh", alpha, tests, adjusted: false }).discoveries
    : discoveriesAt(input, [alpha], { method: "bh", tests })[0];

const hasMidP = ({ input }: Counted): boolean =>
  !(input instanceof Float64Array) && withProcedureInput(input, (pValues) => testedClassesOf(pValues).nulls.midP);

function comparison(
  { input, groups, job }: Counted,
  { controls }: FdrSummary,
  request: SummaryRequest,
): MethodSummary[] {
  const { method: _, ...shared } = request.options;
  const usual = controls === "FDR" ? undefined : methodsFor(controls);
  const methods = Array.isArray(request.compare) ? request.compare : usual;
  return compare(input, { ...shared, ...(groups && { groups }), methods, isApproximate: job?.isApproximate }).map(
    (other) => ({ ...other, usesPi0: usesPi0({ method: other.method, pi0: shared.pi0 }) }),
  );
}

function estimatesAt({ input }: Counted, summary: FdrSummary, thresholds: number[]): Partial<RunSummary> {
  const at = estimateFdrAt(input, thresholds, summary);
  const fdrAt = thresholds.map((threshold, i) => ({
    threshold,
    discoveries: at.discoveries[i],
    fdr: at.fdr[i],
    pfdr: at.pfdr[i],
  }));
  return { fdrAt, fdrAtMethod: at.by };
}

function earlyStopWarnings({ method, discoveries }: FdrSummary, bhDiscoveries: number): Warning[] {
  const { stepUpForm } = PROCEDURES[method];
  if (!stepUpForm || bhDiscoveries <= 2 * discoveries + 1) return [];
  const message = `Method ${method} stops at the first p-value that is too large, which came early here. Where no p-value can be very small, as in rank tests on few samples, use ${stepUpForm}.`;
  return [{ code: "early-stop", message }];
}

export function summarize(counted: Counted, summary: FdrSummary, request: SummaryRequest): RunSummary {
  const { options, notes } = request;
  const settings = checkFdrOptions(options);
  const isPlainBh = summary.method === "bh" && options.pi0 === undefined && !options.positive;
  const relabelling = summary.relabelling && notes?.design && nameLabellings(summary.relabelling, notes.design);
  const bhDiscoveries = summary.relabelling ? undefined : isPlainBh ? summary.discoveries : countByBh(counted, summary);
  return {
    ...summary,
    relabelling,
    guarantee: guaranteeOf(settings, { midP: hasMidP(counted), isApproximate: counted.job?.isApproximate }).text,
    usesPi0: usesPi0(settings),
    warnings: [
      ...(notes?.warnings ?? []),
      ...summary.warnings,
      ...(notes?.cautions?.(summary) ?? []),
      ...earlyStopWarnings(summary, bhDiscoveries ?? 0),
      ...(relabelling ? relabellingWarnings(relabelling, summary) : []),
    ],
    rows: counted.rows,
    bhDiscoveries,
    directions: counted.job?.effects && directionsOf(counted.job as Compared),
    ...notes?.fields,
    compare: request.compare && comparison(counted, summary, request),
    ...(request.fdrAt && estimatesAt(counted, summary, request.fdrAt)),
  };
}

/** What is held to α, such as "false discovery rate (FDR), the expected share of false discoveries". */
function errorRateText({ controls, proportion = 0 }: Pick<FdrSummary, "controls" | "proportion">): string {
  const { name, meaning } = ERROR_RATES[controls];
  return `${name} (${controls}), ${meaning.replace("γ", `${rounded(100 * proportion)}%`)}`;
}

const SHOWN_GROUPS = 20;

function tableLines<Row>(rows: Row[] | undefined, header: string[], cells: (row: Row) => string[]): string[] {
  return rows?.length ? aligned([header, ...rows.map(cells)]) : [];
}

export function methodLines(summary: RunSummary): string[] {
  const { method, alpha, pi0, threshold } = summary;
  return [
    `Method: ${method}, alpha ${alpha}${summary.usesPi0 ? `, pi0 ${rounded(pi0)}` : ""}, threshold ${rounded(threshold)}`,
    `Error rate: ${errorRateText(summary)}`,
    `Guarantee: ${summary.guarantee}`,
    ...(summary.relabelling ? relabellingLines(summary.relabelling, summary) : []),
  ];
}

/** The summary for people, without its warnings. */
export function summaryLines(summary: RunSummary): string[] {
  const { method, m, rows, tests, discoveries, bhDiscoveries, groups = [] } = summary;
  const leftOut = rows > m ? ` of ${grouped(rows)} (${grouped(rows - m)} missing or filtered)` : "";
  const beside =
    bhDiscoveries === undefined || (method === "bh" && discoveries === bhDiscoveries)
      ? ""
      : ` (plain BH: ${bhDiscoveries})`;
  return [
    `Rows tested: ${grouped(m)}${leftOut}${tests === undefined ? "" : `, among ${grouped(tests)} tests in all`}`,
    ...directionLines(summary.directions),
    ...methodLines(summary),
    `Discoveries: ${discoveries}${beside}`,
    ...tableLines(groups.slice(0, SHOWN_GROUPS), ["group", "rows", "pi0", "weight", "discoveries"], (group) => [
      String(group.label),
      String(group.size),
      rounded(group.pi0),
      rounded(group.weight),
      String(group.discoveries),
    ]),
    ...(groups.length > SHOWN_GROUPS ? [`  and ${groups.length - SHOWN_GROUPS} more groups`] : []),
    ...tableLines(summary.compare, ["method", "discoveries", "pi0", "error", "guarantee"], (other) => [
      other.method,
      String(other.discoveries),
      other.usesPi0 ? rounded(other.pi0) : "-",
      other.controls,
      other.guarantee,
    ]),
    ...(summary.fdrAtMethod ? [`FDR as estimated by ${summary.fdrAtMethod}:`] : []),
    ...tableLines(summary.fdrAt, ["p at most", "rows", "FDR", "pFDR"], (at) => [
      String(at.threshold),
      String(at.discoveries),
      rounded(at.fdr),
      rounded(at.pfdr),
    ]),
  ];
}
