import { isCount, numberOf } from "../table/number-text.js";
import type { Table } from "../table/types.js";

/** A column of shares out of `scale`: 1 for fractions, 100 for percentages. */
export interface Level {
  column: number;
  scale: number;
}

/**
 * Where a format keeps the parts of a site. It is plain data, so that any thread can read by it. Two of `methylated`,
 * `unmethylated`, `total` and `level` give the counts, and any further one is checked against them.
 */
export interface SiteLayout {
  chromosome: number;
  position: number;
  /** The number of a chromosome's first base. */
  base: 0 | 1;
  /** Nothing in the file shows its base, so the user may state another. */
  isBaseOpen?: boolean;
  /** The column of ends, and how far each may lie past its position. */
  end?: { column: number; least: number; most: number };
  strand?: number;
  /** This format's own words for +, - and a dot. */
  strandNames?: Record<string, string>;
  context?: number;
  contextNames?: Record<string, string>;
  /** The context is given as the bases from the cytosine on, or as the forward strand's five around it. */
  spellsContext?: "onward" | "centred";
  /** Of parts that share a cell, with colons between: the place of each. */
  fields?: Partial<Record<"chromosome" | "position" | "strand" | "context", number>>;
  /** A name such as `5mC`, or modkit's code, alone or with a motif: `m` or `m,CG,0`. */
  modification?: number;
  /** The context of the whole file. */
  statedContext?: string;
  /** Whether one row holds both strands of a CpG. */
  mergesStrands?: boolean;
  methylated?: number;
  /** Several columns add up. */
  unmethylated?: number[];
  total?: number;
  /** Earlier rows have shown that the unmethylated reads are no totals. */
  areCountsSeparate?: boolean;
  /** The total includes reads that were called neither way. */
  isTotalBound?: boolean;
  /** The methylated share. */
  level?: Level;
  /** methylKit's unmethylated percentage. */
  otherPercent?: number;
  /** modbam2bed's score: how many in a thousand of the total were called. */
  calledPerMille?: number;
  /** nanopolish counts each read once for each motif of a group. */
  groupSize?: number;
  /** What the two counts are of, if they are of alleles. */
  countNames?: [string, string];
  /** The columns of the reference allele and of the other. */
  alleles?: [number, number];
  /** The column in which a sample has all its counts: by VCF's column `format`, or one for each base. */
  cell?: number;
  format?: number;
  hasBaseCounts?: boolean;
  /** Of a format that can hold several samples: where each has its counts. */
  samples?: (Pick<SiteLayout, "methylated" | "unmethylated" | "total" | "cell"> & { name?: string })[];
}

export interface SiteFormatEntry {
  description: string;
  /** The fewest columns that the layout needs. */
  width: number;
  /** A file has this format's shape if `fits` holds for it, or `fitsRow` for most of its first rows. */
  fits?(table: Table): boolean;
  fitsRow?(cells: string[]): boolean;
  /** Of formats with one shape: whether this is the one. */
  isMeant?(table: Table): boolean;
  layout(table: Table): SiteLayout;
}

/**
 * A few bad rows must not hide the format: the reader then names them. It stops once the answer is sure, since every
 * file of a study is asked about every format.
 */
export function inMostRows({ preview }: Table, test: (cells: string[]) => boolean): boolean {
  let lead = 0;
  for (let row = 0; row < preview.length && Math.abs(lead) <= preview.length - row; row++)
    lead += test(preview[row]) ? 1 : -1;
  return lead > 0;
}

export const spanOf = (cells: string[]): number => numberOf(cells[2]) - numberOf(cells[1]);

export const isStrand = (cell: string): boolean => /^[+.*?-]$/.test(cell);

export const areCounts = (cells: string[], ...columns: number[]): boolean => columns.every((j) => isCount(cells[j]));

export const percentAt = (column: number): Level => ({ column, scale: 100 });
export const fractionAt = (column: number): Level => ({ column, scale: 1 });

/** Tools round or cut a level to whole percent at worst. */
export const LEVEL_TOLERANCE = 0.010001;

export const levelAgrees = (level: number, methylated: number, total: number): boolean =>
  total === 0 || Math.abs(level - methylated / total) <= LEVEL_TOLERANCE;

/** The base on the forward strand tells which strand has the cytosine. */
export const STRAND_OF_BASE = { C: "+", G: "-" };

/** The first three columns of a BED file. */
export const BED_PLACE = { chromosome: 0, position: 1, base: 0, end: { column: 2, least: 1, most: Infinity } } as const;
