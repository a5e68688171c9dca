import { hasColumns } from "../columns/find-column.js";
import { simplify } from "../columns/names.js";
import { isCount, numberOf } from "../table/number-text.js";
import type { Batch, Table } from "../table/types.js";

/** Where a format keeps the parts of a site. */
export interface SiteLayout {
  chromosome: number;
  position: number;
  /** The number of a chromosome's first base. */
  base: 0 | 1;
  strand?: number;
  context?: number;
  /** modkit's code, alone or with a motif: `m` or `m,CG,0`. */
  modification?: number;
  /** The context of the whole file. */
  statedContext?: string;
  /** Whether one row holds both strands of a CpG. */
  mergesStrands?: boolean;
  counts(batch: Batch): [methylated: Float64Array, unmethylated: Float64Array];
}

interface SiteFormatEntry {
  description: string;
  /** The fewest columns that the layout needs. */
  width: number;
  matches(table: Table): boolean;
  layout(table: Table): SiteLayout;
}

/** A few bad rows must not hide the format: the reader then names them. */
export const inMostRows = ({ preview }: Table, test: (cells: string[]) => boolean): boolean =>
  2 * preview.filter(test).length > preview.length;

const spanOf = (cells: string[]): number => numberOf(cells[2]) - numberOf(cells[1]);
const trackLine = ({ preamble }: Table): string | undefined => preamble.find((line) => /^"?track\b/.test(line));

/** Six columns in which the percentage agrees with the counts. */
function isCoverage(table: Table): boolean {
  const agrees = (cells: string[]): boolean => {
    const [percent, methylated, unmethylated] = cells.slice(3).map(numberOf);
    const isUncovered = methylated + unmethylated === 0;
    return isUncovered || Math.abs(percent - (100 * methylated) / (methylated + unmethylated)) <= 1;
  };
  return (
    table.columns.length === 6 &&
    inMostRows(table, (cells) => spanOf(cells) >= 0 && spanOf(cells) <= 3 && agrees(cells))
  );
}

/** MethylDackel cuts 66.7% down to 66, which gives away a piece of its file that has lost the track line. */
function cutsPercentages({ preview }: Table): boolean {
  const shortfalls = preview.map((cells) => {
    const [percent, methylated, unmethylated] = cells.slice(3).map(numberOf);
    return Number.isInteger(percent) ? (100 * methylated) / (methylated + unmethylated) - percent : -1;
  });
  return shortfalls.every((shortfall) => shortfall >= 0) && shortfalls.some((shortfall) => shortfall > 0.5);
}

function isZeroBased(table: Table): boolean {
  if (table.preview.some((cells) => spanOf(cells) === 0)) return false;
  const isNamedSo = /\.(bedgraph|zero\.cov)(\.b?gz)?$/i.test(table.name);
  return (
    isNamedSo ||
    trackLine(table) !== undefined ||
    cutsPercentages(table) ||
    table.preview.some((cells) => spanOf(cells) > 1)
  );
}

const countsAt =
  (first: number) =>
  (batch: Batch): [Float64Array, Float64Array] => [batch.counts(first), batch.counts(first + 1)];

/** Column 10 only bounds the counts: with `--bedrmod` it includes the calls that failed. */
function modkitCounts(batch: Batch): [Float64Array, Float64Array] {
  const [coverage, modified, canonical, otherwiseModified] = [9, 11, 12, 13].map((column) => batch.counts(column));
  for (let row = 0; row < batch.length; row++) {
    canonical[row] += otherwiseModified[row];
    if (modified[row] + canonical[row] > coverage[row])
      throw batch.error("invalid-count", row, 9, "the coverage is below the sum of columns 12 to 14");
  }
  return [modified, canonical];
}

const reportLayout = (base: 0 | 1) => (): SiteLayout => ({
  chromosome: 0,
  position: 1,
  base,
  strand: 2,
  context: 5,
  counts: countsAt(3),
});

function countsFromPercent(batch: Batch, coverage: Float64Array, column: number): Float64Array {
  const values = batch.numbers(column);
  for (let row = 0; row < batch.length; row++) {
    if (values[row] < 0 || values[row] > 100)
      throw batch.error("invalid-number", row, column, "it must be a percentage");
    values[row] = Math.round((coverage[row] * values[row]) / 100);
  }
  return values;
}

const METHYLKIT_COLUMNS = ["chr", "base", "strand", "coverage", "freqc", "freqt"];

function methylKitLayout(table: Table): SiteLayout {
  const names = table.columns.map(simplify);
  const isNamed = hasColumns(table, ...METHYLKIT_COLUMNS);
  const [chromosome, position, strand, coverage, freqC, freqT] = METHYLKIT_COLUMNS.map((name, j) =>
    isNamed ? names.indexOf(name) : j + 1,
  );
  const counts = (batch: Batch): [Float64Array, Float64Array] => {
    const depth = batch.counts(coverage);
    return [countsFromPercent(batch, depth, freqC), countsFromPercent(batch, depth, freqT)];
  };
  return { chromosome, position, base: 1, strand, counts };
}

const FORMATS = {
  "bismark-cov": {
    description: "Bismark coverage file",
    width: 6,
    matches: (table) => isCoverage(table) && !isZeroBased(table),
    layout: (table) => ({
      chromosome: 0,
      position: 1,
      base: 1,
      mergesStrands: inMostRows(table, (cells) => spanOf(cells) > 0),
      counts: countsAt(4),
    }),
  },
  "bismark-report": {
    description: "Bismark cytosine report",
    width: 6,
    matches: (table) =>
      table.columns.length >= 6 &&
      inMostRows(
        table,
        (cells) =>
          /^[+-]$/.test(cells[2]) && /^[CG][A-Zp]{1,2}$/.test(cells[5]) && [1, 3, 4].every((j) => isCount(cells[j])),
      ),
    layout: reportLayout(1),
  },
  "bismark-report-zero": {
    description: "Bismark cytosine report counted from 0",
    width: 6,
    // Nothing in the file shows that it was written with --zero_based.
    matches: () => false,
    layout: reportLayout(0),
  },
  methyldackel: {
    description: "MethylDackel bedGraph",
    width: 6,
    matches: (table) => isCoverage(table) && isZeroBased(table),
    layout: (table) => ({
      chromosome: 0,
      position: 1,
      base: 0,
      statedContext: / (CpG|CHG|CHH)( merged)? methylation /.exec(trackLine(table) ?? "")?.[1],
      mergesStrands: table.preview.some((cells) => spanOf(cells) > 1),
      counts: countsAt(4),
    }),
  },
  bedmethyl: {
    description: "modkit bedMethyl",
    width: 18,
    matches: (table) =>
      table.columns.length >= 18 &&
      inMostRows(
        table,
        (cells) => spanOf(cells) >= 0 && /^[+.-]$/.test(cells[5]) && isCount(cells[9]) && isCount(cells[11]),
      ),
    layout: (table) => ({
      chromosome: 0,
      position: 1,
      base: 0,
      strand: 5,
      modification: 3,
      mergesStrands: inMostRows(table, (cells) => cells[5] === "."),
      counts: modkitCounts,
    }),
  },
  methylkit: {
    description: "methylKit text",
    width: 6,
    matches: (table) =>
      hasColumns(table, ...METHYLKIT_COLUMNS) ||
      (table.columns.length === 7 &&
        inMostRows(table, (cells) => /^[FR]$/.test(cells[3]) && isCount(cells[2]) && isCount(cells[4]))),
    layout: methylKitLayout,
  },
} satisfies Record<string, SiteFormatEntry>;

export type SiteFormat = keyof typeof FORMATS;

export const SITE_FORMATS = Object.keys(FORMATS) as readonly SiteFormat[];

export const siteFormat = (format: SiteFormat): SiteFormatEntry => FORMATS[format];

export const findSiteFormat = (table: Table): SiteFormat | undefined =>
  SITE_FORMATS.find((format) => FORMATS[format].matches(table));

/** Older versions of modkit put spaces between columns 10 to 18. */
export const isSpacedBedMethyl = (table: Table): boolean =>
  table.columns.length === 10 && inMostRows(table, (cells) => /^\d+( +\S+){8}$/.test(cells[9]));

/** A bedGraph of one value a site, as MethylDackel's `--fraction` and Bismark write. */
export const isLevelsOnly = (table: Table): boolean =>
  table.columns.length === 4 &&
  (trackLine(table) !== undefined ||
    (!table.hasHeader && inMostRows(table, (cells) => spanOf(cells) === 1 && !isCount(cells[0]))));
