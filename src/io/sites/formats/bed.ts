// Formats that extend BED, and so count from 0.
import { isCount, isMissing, isNumber, numberOf } from "../../table/number-text.js";
import type { Table } from "../../table/types.js";
import {
  areCounts,
  BED_PLACE,
  fractionAt,
  inMostRows,
  isStrand,
  levelAgrees,
  percentAt,
  type SiteFormatEntry,
  type SiteLayout,
  STRAND_OF_BASE,
  spanOf,
} from "../layout.js";
import { MODIFICATION_CODES } from "../vocabulary.js";

/** Nine columns of BED, and then the coverage. */
const isBedMethyl = (cells: string[]): boolean => spanOf(cells) >= 0 && isStrand(cells[5]) && isCount(cells[9]);

const bedMethylPlace = (table: Table): SiteLayout => ({
  ...BED_PLACE,
  strand: 5,
  strandNames: { "?": "." },
  mergesStrands: inMostRows(table, (cells) => cells[5] === "."),
  total: 9,
});

export const modkit: SiteFormatEntry = {
  description: "modkit bedMethyl",
  width: 18,
  fitsRow: (cells) => isBedMethyl(cells) && isCount(cells[11]),
  layout: (table) => ({
    ...bedMethylPlace(table),
    modification: 3,
    methylated: 11,
    unmethylated: [12, 13],
    // With `--bedrmod` the coverage includes the calls that failed.
    isTotalBound: true,
    level: table.preamble.some((line) => /bedrmod/i.test(line)) ? undefined : percentAt(10),
  }),
};

/** Older versions of modkit put spaces between columns 10 to 18. */
export const isSpacedBedMethyl = (table: Table): boolean =>
  table.columns.length === 10 && inMostRows(table, (cells) => /^\d+( +\S+){8}$/.test(cells[9]));

export const modbam2bed: SiteFormatEntry = {
  description: "modbam2bed bedMethyl",
  width: 11,
  fitsRow: (cells) =>
    [11, 14, 15, 16].includes(cells.length) &&
    isBedMethyl(cells) &&
    (cells.length > 11 ? isCount(cells[11]) : MODIFICATION_CODES.has(cells[3]) && cells[8] === "0,0,0"),
  // Other tools write this colour and these names too, but cap the coverage for a score.
  isMeant: (table) =>
    table.columns.length > 11 ||
    !inMostRows(
      { ...table, preview: table.preview.filter((cells) => cells[9] !== "0") },
      (cells) => cells[4] === cells[9],
    ),
  layout(table) {
    const width = table.columns.length;
    const counts =
      width < 13
        ? { calledPerMille: 4 }
        : { methylated: 12, unmethylated: width < 16 ? [11] : [11, 15], isTotalBound: true };
    return { ...bedMethylPlace(table), modification: 3, level: percentAt(10), ...counts };
  },
};

export const encode: SiteFormatEntry = {
  description: "ENCODE bedMethyl",
  width: 11,
  // gemBS adds two genotypes and their quality.
  fitsRow: (cells) =>
    [11, 14].includes(cells.length) &&
    isBedMethyl(cells) &&
    spanOf(cells) <= 3 &&
    (numberOf(cells[10]) <= 100 || isMissing(cells[10])) &&
    !isNumber(cells[11] ?? ""),
  layout: (table) => ({
    ...bedMethylPlace(table),
    modification: inMostRows(table, ([, , , name]) => /^[a-z](,|$)/.test(name) || MODIFICATION_CODES.has(name))
      ? 3
      : undefined,
    level: percentAt(10),
  }),
};

export const pbCpgTools: SiteFormatEntry = {
  description: "pb-CpG-tools BED file",
  width: 9,
  fitsRow: (cells) => spanOf(cells) > 0 && /^(total|hap\d)$/i.test(cells[4]) && areCounts(cells, 5, 6, 7),
  layout: (table) => ({
    ...BED_PLACE,
    statedContext: "CG",
    mergesStrands: true,
    total: 5,
    methylated: 6,
    unmethylated: [7],
    isTotalBound: true,
    // The model's own score is not the ratio of its counts. The mode that counts has a tenth column.
    level: percentAt(table.columns.length === 9 ? 8 : 3),
  }),
};

/**
 * `vcf2bed -e` puts the base and three kinds of context before the fraction, and `mergecg` both strands at the end.
 * With `-c` they write a percentage and both counts, in place of the fraction and the coverage.
 */
function biscuitLayout(table: Table): SiteLayout {
  const hasBothStrands = inMostRows(table, (cells) => /^C:.*G:/.test(cells[cells.length - 1]));
  const width = table.columns.length - Number(hasBothStrands);
  const column = width >= 9 ? 7 : 3;
  return {
    ...BED_PLACE,
    ...(width >= 9 && { strand: 3, strandNames: STRAND_OF_BASE, context: 4 }),
    mergesStrands: hasBothStrands || table.preview.some((cells) => spanOf(cells) === 2),
    ...(width === column + 3
      ? { level: percentAt(column), methylated: column + 1, unmethylated: [column + 2] }
      : { level: fractionAt(column), total: column + 1 }),
  };
}

export const biscuit: SiteFormatEntry = {
  description: "BISCUIT BED file",
  width: 5,
  fits(table) {
    const { level, methylated, strand } = biscuitLayout(table);
    const column = level?.column as number;
    const last = column + (methylated ? 2 : 1);
    const hasShape = (cells: string[]): boolean =>
      (cells.length === last + 1 || (cells.length === last + 2 && /^C:.*G:/.test(cells[last + 1]))) &&
      (strand === undefined || /^[CG]$/.test(cells[strand]));
    const isRatio = (cells: string[]): boolean => {
      const [share, reads, others] = cells.slice(column).map(numberOf);
      if (methylated) return reads + others > 0 && levelAgrees(share / 100, reads, reads + others);
      return share <= 1 && isCount(cells[last]) && levelAgrees(share, Math.round(share * reads), reads);
    };
    return (
      inMostRows(table, (cells) => hasShape(cells) && spanOf(cells) > 0 && spanOf(cells) <= 2 && isRatio(cells)) &&
      // Zeros and ones alone could be counts.
      (methylated !== undefined || table.preview.some((cells) => /\d[.,]\d/.test(cells[column])))
    );
  },
  layout: biscuitLayout,
};

export const wgbsTools: SiteFormatEntry = {
  description: "wgbstools beta2bed file",
  width: 5,
  fits: (table) =>
    table.columns.length === 5 &&
    table.preview.every(
      (cells) => spanOf(cells) === 2 && isCount(cells[3]) && numberOf(cells[3]) <= numberOf(cells[4]),
    ),
  // Other tools write the unmethylated reads where this one has the total.
  isMeant: () => false,
  layout: () => ({ ...BED_PLACE, statedContext: "CG", mergesStrands: true, methylated: 3, total: 4 }),
};
