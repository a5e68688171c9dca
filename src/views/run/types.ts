// What the page and the report show of a run, as plain data.

import type { RowDecisions } from "../../core/classes/expand.js";
import type { Guarantee } from "../../core/procedures/guarantees.js";
import type { Gene } from "../../io/regions/genes.js";
import type { Effect, EffectGroups, Signs } from "../../pipeline/analyses/effects.js";
import type { RunSummary } from "../../pipeline/index.js";
import type { DiscoveryCurve, Histogram, ManhattanPoints, NullCdfs, Pi0Curves, Points } from "../index.js";

/** What was found in a row. They are bits, so that a filter is their sum. */
export const CHANGES = { none: 1, up: 2, down: 4, undirected: 8 } as const;

export const DISCOVERIES = CHANGES.up + CHANGES.down + CHANGES.undirected;
export const ALL_ROWS = DISCOVERIES + CHANGES.none;

export interface Directions {
  up: number;
  down: number;
}

/** The effect size that gives a discovery its direction, on a scale where 0 is no change. */
export interface LeadingEffect extends Signs {
  /** In the result table. */
  column: string;
  label: string;
  /** Among the job's effects. */
  index: number;
  isRatio?: boolean;
  /** The effect is that of the second against the first. Absent where nothing is compared. */
  groups?: [baseline: string, other: string];
}

export interface ShownSample {
  name: string;
  /** A place in `groupNames`. */
  group: number;
  stratum?: string;
  /** Of the rows' lines: a gene's count, or a site's methylated and unmethylated reads. */
  columns: number[];
  /** For genes: its normalised library over the samples' geometric mean. */
  sizeFactor?: number;
}

/** What is said of a run in words. */
export interface Findings {
  summary: RunSummary;
  methodLabel: string;
  /** The name of what is controlled. */
  errorRate: string;
  guarantee: Guarantee;
  /** Its threshold is on p × weight. */
  isWeighted: boolean;
  /** Why an adjusted value can lie below its p-value, if it can. */
  belowP?: string;
  /** What one row is. */
  noun: string;
  effect?: LeadingEffect;
  /** The direction that a one-sided test looks in. */
  tested?: keyof Directions;
  /** Its null laws are estimated. */
  isApproximate?: boolean;
  groupNames?: [string, string];
  samples: ShownSample[];
  /** Of a sheet: the columns that put the samples in groups, the compared one first, with each sample's value. */
  sheetColumns: { name: string; values: string[] }[];
  /** Where the rows are regions, and the sites were tested too. */
  sites?: Pick<RunSummary, "discoveries" | "m">;
  notes: string[];
  files: string[];
  command: string;
}

export interface LabelledCurve extends DiscoveryCurve {
  label: string;
  isRecommended: boolean;
  guarantee: Guarantee["group"];
}

/** The views that need only a tally. The first curve is that of the method in use. */
export interface Diagnostics {
  histogram: Histogram;
  nulls: NullCdfs;
  pi0?: Pi0Curves;
  curves: LabelledCurve[];
}

export interface Dots extends Points {
  /** −log10 p. */
  heights: Float64Array;
}

export interface RowPlots {
  volcano?: Dots;
  /** x is the logarithm to base 2 of the mean count, and y the effect. */
  ma?: Dots;
  genome?: Dots & ManhattanPoints;
  /** Why rows that have positions have no genome plot. */
  unplaced?: string;
}

export const SCATTERS = ["volcano", "ma", "genome"] as const;

export type ScatterName = (typeof SCATTERS)[number];

/** A column of the rows' lines. */
export interface LineColumn {
  name: string;
  /** A `label` names or places a row. An `unshown` one is empty, or repeats the p-value. */
  role: "label" | "effect" | "annotation" | "input" | "unshown";
  isNumeric: boolean;
  /** `isOpposed`: it has another baseline than the leading effect. */
  effect?: Omit<Effect, "of" | "against"> & EffectGroups & { isOpposed: boolean };
}

/** Rows for the table: their cells as lines of text, and the numbers that no procedure changes. */
export interface ListedRows {
  columns: LineColumn[];
  /** The columns of the chromosome, the start and the end, which for a site is its start. */
  range?: [number, number, number];
  chunks: { text: Uint8Array; rows: number }[];
  /** Their places in the input, ascending, unless they are all of it. */
  rowNumbers?: Float64Array;
  logP: Float64Array;
  effects?: Float64Array;
}

export interface RowViews {
  plots: RowPlots;
  /** Among all rows, listed or not. */
  directions: Directions;
  listed: ListedRows;
  decisions: RowDecisions;
}

/** A region with its flanks, in the coordinates of BED. */
export interface Locus {
  row: number;
  chromosome: string;
  start: number;
  end: number;
  from: number;
  to: number;
  /** One site in so many is drawn. */
  step: number;
  /** Counted from 1. */
  positions: Float64Array;
  /** For each site, each sample's methylated and unmethylated reads. */
  reads: Float64Array;
  /** Absent without an annotation. */
  genes?: Gene[];
}

export interface Report {
  findings: Findings;
  diagnostics: Diagnostics;
  /** A fit from tallies has no rows. */
  rows?: RowViews;
  /** Of the strongest regions. */
  loci: Locus[];
  version: string;
}
