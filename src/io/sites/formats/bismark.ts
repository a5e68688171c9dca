// Bismark's files, and MethylDackel's, which follow them.
import { isCount, numberOf } from "../../table/number-text.js";
import type { Table } from "../../table/types.js";
import { areCounts, BED_PLACE, inMostRows, levelAgrees, percentAt, type SiteFormatEntry, spanOf } from "../layout.js";

const trackLine = ({ preamble }: Table): string | undefined => preamble.find((line) => /^"?track\b/.test(line));

/** Six columns in which the percentage agrees with the counts. */
function isCoverage(cells: string[]): boolean {
  if (cells.length !== 6) return false;
  const [percent, methylated, unmethylated] = cells.slice(3).map(numberOf);
  return spanOf(cells) >= 0 && spanOf(cells) <= 3 && levelAgrees(percent / 100, methylated, methylated + unmethylated);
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
  const isNamedSo = /\.(bedgraph|zero\.cov)(\.b?gz|\.zst)?$/i.test(table.name);
  return (
    isNamedSo ||
    trackLine(table) !== undefined ||
    cutsPercentages(table) ||
    table.preview.some((cells) => spanOf(cells) > 1)
  );
}

const COVERAGE_COUNTS = { level: percentAt(3), methylated: 4, unmethylated: [5] };

export const coverage: SiteFormatEntry = {
  description: "Bismark coverage file",
  width: 6,
  fitsRow: isCoverage,
  isMeant: (table) => !isZeroBased(table),
  layout: (table) => ({
    chromosome: 0,
    position: 1,
    base: 1,
    end: { column: 2, least: 0, most: table.preview.every((cells) => spanOf(cells) === 0) ? 0 : Infinity },
    mergesStrands: inMostRows(table, (cells) => spanOf(cells) > 0),
    ...COVERAGE_COUNTS,
  }),
};

export const methylDackel: SiteFormatEntry = {
  description: "MethylDackel bedGraph",
  width: 6,
  fitsRow: isCoverage,
  layout: (table) => ({
    ...BED_PLACE,
    statedContext: / (CpG|CHG|CHH)( merged)? methylation /.exec(trackLine(table) ?? "")?.[1],
    mergesStrands: table.preview.some((cells) => spanOf(cells) > 1),
    ...COVERAGE_COUNTS,
  }),
};

export const cytosineReport = (base: 0 | 1): SiteFormatEntry => ({
  description: `Bismark cytosine report${base === 0 ? " counted from 0" : ""}`,
  width: 6,
  fitsRow: (cells) => /^[+-]$/.test(cells[2]) && /^[CG][A-Zp]{1,2}$/.test(cells[5]) && areCounts(cells, 1, 3, 4),
  // Nothing in the file shows that it was written with --zero_based.
  isMeant: () => base === 1,
  layout: () => ({
    chromosome: 0,
    position: 1,
    base,
    isBaseOpen: true,
    strand: 2,
    methylated: 3,
    unmethylated: [4],
    context: 5,
  }),
});

/** A bedGraph of one value a site, as MethylDackel's `--fraction` and Bismark write. */
export const isLevelsOnly = (table: Table): boolean =>
  table.columns.length === 4 &&
  (trackLine(table) !== undefined ||
    (!table.hasHeader && inMostRows(table, (cells) => spanOf(cells) === 1 && !isCount(cells[0]))));
