// Formats with a layout of their own. Where a header has their names, the columns may come in any order.
import { columnsOr, hasColumns } from "../../columns/find-column.js";
import { simplify } from "../../columns/names.js";
import { numberOf } from "../../table/number-text.js";
import type { Table } from "../../table/types.js";
import {
  areCounts,
  fractionAt,
  inMostRows,
  isStrand,
  percentAt,
  type SiteFormatEntry,
  STRAND_OF_BASE,
  spanOf,
} from "../layout.js";
import { DNMTOOLS_CONTEXTS } from "./all-samples.js";

const isContext = (cell: string): boolean => /^C(G|HG|HH)$/.test(cell);

const METHYLKIT = ["chr", "base", "strand", "coverage", "freqc", "freqt"];

export const methylKit: SiteFormatEntry = {
  description: "methylKit text",
  width: 6,
  fits: (table) => hasColumns(table, ...METHYLKIT),
  fitsRow: (cells) => cells.length === 7 && /^[FR]$/.test(cells[3]) && areCounts(cells, 2, 4),
  layout(table) {
    const [chromosome, position, strand, total, freqC, otherPercent] = columnsOr(table, METHYLKIT, [1, 2, 3, 4, 5, 6]);
    return { chromosome, position, base: 1, strand, total, level: percentAt(freqC), otherPercent };
  },
};

const METHYLKIT_DB = ["chr", "start", "strand", "coverage", "numcs", "numts"];

export const methylKitTable: SiteFormatEntry = {
  description: "methylKit table or database",
  width: 7,
  fits: (table) => hasColumns(table, ...METHYLKIT_DB),
  fitsRow(cells) {
    const [total, methylated, unmethylated] = cells.slice(4).map(numberOf);
    return cells.length === 7 && spanOf(cells) === 0 && isStrand(cells[3]) && methylated + unmethylated === total;
  },
  layout(table) {
    const [chromosome, position, strand, total, methylated, ts] = columnsOr(table, METHYLKIT_DB, [0, 1, 3, 4, 5, 6]);
    return { chromosome, position, base: 1, strand, total, methylated, unmethylated: [ts], isTotalBound: true };
  },
};

const DSS = ["chr", "pos", "n", "x"];

export const dss: SiteFormatEntry = {
  description: "DSS table",
  width: 4,
  fits: (table) => hasColumns(table, ...DSS),
  layout(table) {
    const [chromosome, position, total, methylated] = columnsOr(table, DSS, [0, 1, 2, 3]);
    return { chromosome, position, base: 1, isBaseOpen: true, total, methylated };
  },
};

export const allc: SiteFormatEntry = {
  description: "allc file",
  width: 6,
  fitsRow: (cells) =>
    /^[+-]$/.test(cells[2]) && /^[ACGTN]{3,}$/.test(cells[3]) && areCounts(cells, 1, 4, 5) && /^[01]$/.test(cells[6]),
  layout: (table) => ({
    chromosome: 0,
    position: 1,
    base: 1,
    strand: 2,
    // For NOMe-seq the sequence starts a base earlier.
    ...(table.preview.every((cells) => cells[3].startsWith("C")) && { context: 3, spellsContext: "onward" }),
    methylated: 4,
    total: 5,
  }),
};

export const cgmap: SiteFormatEntry = {
  description: "CGmap file",
  width: 8,
  fitsRow: (cells) => cells.length === 8 && /^[CG]$/.test(cells[1]) && isContext(cells[3]) && areCounts(cells, 2, 6, 7),
  layout: () => ({
    chromosome: 0,
    strand: 1,
    strandNames: STRAND_OF_BASE,
    position: 2,
    base: 1,
    context: 3,
    level: fractionAt(5),
    methylated: 6,
    total: 7,
  }),
};

const BSMAP = ["chr", "pos", "strand", "context", "ccount", "ctcount"];

export const bsmap: SiteFormatEntry = {
  description: "BSMAP methratio table",
  width: 8,
  fits: (table) => hasColumns(table, ...BSMAP),
  fitsRow: (cells) =>
    cells.length === 12 &&
    /^[+-]$/.test(cells[2]) &&
    /^[ACGTNH]{2,5}$/i.test(cells[3]) &&
    /^\d+\.\d\d$/.test(cells[5]) &&
    areCounts(cells, 1, 6, 7),
  // Its ratio is over a coverage that is corrected for SNPs, and is no ratio of reads.
  layout(table) {
    const [chromosome, position, strand, context, methylated, total] = columnsOr(table, BSMAP, [0, 1, 2, 3, 6, 7]);
    const isCentred = inMostRows(table, (cells) => /^[ACGTN]{2}[CG][ACGTN]{2}$/i.test(cells[context]));
    const isOnward = inMostRows(table, (cells) => /^C[ACGTNH]{1,2}$/.test(cells[context]));
    const contexts = (isCentred || isOnward) && ({ context, spellsContext: isCentred ? "centred" : "onward" } as const);
    return { chromosome, position, base: 1, strand, ...contexts, methylated, total };
  },
};

const NANOPOLISH = ["chromosome", "start", "calledsites", "calledsitesmethylated", "methylatedfrequency"];
const groupColumn = ({ columns }: Table): number =>
  columns.findIndex((name) => /^num(motifs|cpgs)ingroup$/.test(simplify(name)));

export const nanopolish: SiteFormatEntry = {
  description: "nanopolish frequency table",
  width: 7,
  fits: (table) => hasColumns(table, ...NANOPOLISH) && groupColumn(table) >= 0,
  fitsRow: (cells) =>
    cells.length === 8 && areCounts(cells, 1, 2, 3, 4, 5) && /^([ACGTN]{5,}|split-group)$/.test(cells[7]),
  layout(table) {
    const [chromosome, position, total, methylated, fraction] = columnsOr(table, NANOPOLISH, [0, 1, 4, 5, 6]);
    const groupSize = groupColumn(table) < 0 ? 3 : groupColumn(table);
    const level = fractionAt(fraction);
    return { chromosome, position, base: 0, mergesStrands: true, total, methylated, level, groupSize };
  },
};

export const dnmtools: SiteFormatEntry = {
  description: "dnmtools counts file",
  width: 6,
  fitsRow: (cells) =>
    cells.length === 6 &&
    /^[+-]$/.test(cells[2]) &&
    Object.hasOwn(DNMTOOLS_CONTEXTS, cells[3]) &&
    numberOf(cells[4]) <= 1 &&
    areCounts(cells, 1, 5),
  layout: (table) => ({
    chromosome: 0,
    position: 1,
    base: 0,
    strand: 2,
    context: 3,
    contextNames: DNMTOOLS_CONTEXTS,
    mergesStrands: table.preview.every((cells) => cells[2] === "+" && cells[3].startsWith("CpG")),
    level: fractionAt(4),
    total: 5,
  }),
};

const ASE = ["contig", "position", "refallele", "altallele", "refcount", "altcount"];

export const aseReadCounter: SiteFormatEntry = {
  description: "GATK ASEReadCounter table",
  width: 7,
  fits: (table) => hasColumns(table, ...ASE),
  layout(table) {
    const [chromosome, position, ref, alt, methylated, others] = columnsOr(table, ASE, [0, 1, 3, 4, 5, 6]);
    const counts = { methylated, unmethylated: [others], areCountsSeparate: true };
    return { chromosome, position, base: 1, alleles: [ref, alt], countNames: ["ref", "alt"], ...counts };
  },
};
