// Where a table of regions keeps their parts: by its header, or by the shape of its first rows.
import { show } from "../../core/check/options.js";
import { DiscreteFdrError, type Warning } from "../../core/errors.js";
import { isChromosomeName, isRowLabelName, simplify } from "../columns/names.js";
import { inMostRows, isStrand } from "../sites/layout.js";
import { isCount, isNumber, numberOf } from "../table/number-text.js";
import type { Table } from "../table/types.js";

export interface RegionLayout {
  /** A cell such as `chr1:101-200` is the chromosome, the start and the end. */
  chromosome: number;
  start: number;
  end: number;
  /** The number of a chromosome's first base. From 1, a region includes its end. */
  base: 0 | 1;
  name?: number;
  strand?: number;
  /** The gene of a row that is a transcript. */
  gene?: number;
  /** The first of two lists: BED's sizes and relative starts, or UCSC's starts and ends. */
  exons?: { column: number; areSizes: boolean };
  /** GTF or GFF, whose rows are parts of genes. */
  isAnnotation?: boolean;
  /** It has the columns of a caller of differential regions. */
  hasResults?: boolean;
  warning?: Warning;
}

export const RANGE = /^(\S+):([\d,]+)(?:[-–]|\.\.)([\d,]+)(?:[:(]([+.*-])\)?)?$/;

const START = /^((chrom|chr|tx|geno|gene|region|dmr)?(start|begin)(pos|position|bp)?|from)$/;
const END = /^((chrom|chr|tx|geno|gene|region|dmr)?(end|stop)(pos|position|bp)?|to)$/;
const LENGTH = /^(width|length|len|size)$/;
const RESULT = /^([pq]val(ue)?|padj(usted)?|fdr|areastat|methdiff|diffmethy)$/;
/** BioMart's titles. */
const OTHER_CHROMOSOME = /^(genoname|chromosome(scaffold)?name)$/;

const isList = (cell = ""): boolean => /^\d+(,\d+)*,?$/.test(cell);

function columnWhere(titles: string[], test: (title: string, column: number) => boolean): number | undefined {
  const column = titles.findIndex(test);
  return column < 0 ? undefined : column;
}

/** R leaves row names without a title, which the table reader allows for unless the header starts with `#`. */
function titlesOf({ hasHeader, columns, preamble }: Table): string[] {
  if (hasHeader) return columns;
  const cells = /^#(?!#)\s*(.*\S)/.exec(preamble.at(-1) ?? "")?.[1].split(/[\s,;]+/) ?? [];
  return cells.length === columns.length - 1 ? ["", ...cells] : [];
}

function asAnnotation(table: Table): RegionLayout | undefined {
  const fits = (cells: string[]): boolean =>
    !isNumber(cells[2]) && isCount(cells[3]) && isCount(cells[4]) && isStrand(cells[6]) && /^[.012]$/.test(cells[7]);
  if (table.columns.length < 8 || !inMostRows(table, fits)) return undefined;
  return { chromosome: 0, start: 3, end: 4, base: 1, strand: 6, isAnnotation: true };
}

/** The exons of BED12, or those of UCSC's tables of genes. */
function exonsOf(table: Table, chromosome: number, start: number): RegionLayout["exons"] {
  const areSizes = start === chromosome + 1;
  const column = start + (areSizes ? 9 : 5);
  const fits = (cells: string[]): boolean =>
    isList(cells[column]) &&
    isList(cells[column + 1]) &&
    cells[column].split(",").filter(Boolean).length === Number(cells[column - 1]);
  return inMostRows(table, fits) ? { column, areSizes } : undefined;
}

function baseOf(table: Table, titles: string[], start: number, end: number): 0 | 1 | undefined {
  const { preview, name } = table;
  if (/^(chrom|tx|geno)start$/.test(titles[start]) || preview.some((cells) => cells[start] === "0")) return 0;
  const length = columnWhere(titles, (title) => LENGTH.test(title));
  for (const base of [0, 1] as const) {
    const fits = (cells: string[]): boolean =>
      numberOf(cells[end]) - numberOf(cells[start]) + base === numberOf(cells[length as number]);
    if (length !== undefined && preview.every(fits)) return base;
  }
  if (/\.(bed\d*|\w+Peak)(\.b?gz|\.zst)?$/i.test(name)) return 0;
  // Bioconductor, methylKit, BioMart, and featureCounts' SAF.
  const isFromOne = titles.some((title) => /^(seqnames|methdiff|genestartbp|startposition)$/.test(title));
  return isFromOne || titles.join() === "geneid,chr,start,end,strand" ? 1 : undefined;
}

function byHeader(table: Table): RegionLayout | undefined {
  const titles = titlesOf(table).map(simplify);
  const find = (pattern: RegExp): number | undefined => columnWhere(titles, (title) => pattern.test(title));
  const chromosome = columnWhere(titles, (title) => isChromosomeName(title) || OTHER_CHROMOSOME.test(title));
  const [start, end] = [find(START), find(END)];
  if (chromosome === undefined || start === undefined || end === undefined) return undefined;
  const base = baseOf(table, titles, start, end);
  const follows = end + 1 < titles.length && !/^(strand|width|length)$/.test(titles[end + 1]) ? end + 1 : undefined;
  const message = `${table.name} was read as BED is: starts count from 0. If they count from 1, add a column "width" of end − start + 1.`;
  return {
    chromosome,
    start,
    end,
    base: base ?? 0,
    name: find(/^(rep)?name$/) ?? columnWhere(titles, isRowLabelName) ?? follows,
    gene: find(/^(name2|(external)?genename|(gene|hgnc)?symbol)$/),
    strand: find(/^strand$/) ?? strandOfBed(table, start),
    exons: exonsOf(table, chromosome, start),
    hasResults: find(RESULT) !== undefined,
    warning: base === undefined ? { code: "assumed-base", message } : undefined,
  };
}

const strandOfBed = (table: Table, start: number): number | undefined =>
  [start + 4, start + 3, start + 2].find((column) => inMostRows(table, (cells) => /^[+-]$/.test(cells[column]))) ??
  (inMostRows(table, (cells) => isStrand(cells[start + 4])) ? start + 4 : undefined);

/** Before chromosomes that are numbers, row numbers would pass for chromosomes, and these for starts. */
function refuseRowNumbers({ name, preview, columns }: Table): void {
  const mayBeNumbered = (cells: string[]): boolean =>
    /^\d+$/.test(cells[0]) && /^[1-9]\d?$/.test(cells[1]) && numberOf(cells[3]) >= numberOf(cells[2]);
  if (columns.length < 4 || !preview.every(mayBeNumbered)) return;
  if (new Set(preview.map(([first]) => first)).size < preview.length) return;
  throw new DiscreteFdrError(
    "ambiguous-columns",
    `The first column of ${name} could be chromosomes or row numbers. Give it a header with chr, start and end.`,
  );
}

/** BED, also after row numbers or UCSC's bins, and UCSC's tables of genes, which have the strand before the start. */
function byShape(table: Table): RegionLayout | undefined {
  const width = table.columns.length;
  const holds = (column: number, test: (cell: string) => boolean): boolean =>
    column < width && inMostRows(table, (cells) => test(cells[column]));
  const start = [1, 2, 3, 4].find((column) => holds(column, isNumber) && holds(column + 1, isNumber));
  if (start === undefined) return undefined;
  const place = { start, end: start + 1, base: 0 } as const;
  if (start > 2 && holds(start - 1, isStrand)) {
    const chromosome = start - 2;
    const exons = exonsOf(table, chromosome, start);
    const gene = width === 16 ? 12 : width === 11 && start === 4 ? 0 : undefined;
    return exons && { ...place, chromosome, name: start - 3, gene, strand: start - 1, exons };
  }
  if (start === 1) refuseRowNumbers(table);
  else if (start > 2 || !holds(0, isCount)) return undefined;
  const [chromosome, strand] = [start - 1, strandOfBed(table, start)];
  const name = strand === start + 2 ? undefined : start + 2;
  return { ...place, chromosome, name, strand, exons: exonsOf(table, chromosome, start) };
}

/** As genome browsers and samtools show a range, it counts from 1. */
function asRanges(table: Table): RegionLayout | undefined {
  const columnLike = (pattern: RegExp): number | undefined =>
    columnWhere(table.columns, (_, j) => inMostRows(table, (cells) => pattern.test(cells[j])));
  const column = columnLike(RANGE);
  if (column === undefined) return undefined;
  const strand = columnLike(/^[+-]$/);
  const name = columnWhere(titlesOf(table), (title) => simplify(title) === "name") ?? Number(column === 0);
  return { chromosome: column, start: column, end: column, base: 1, name: name === strand ? undefined : name, strand };
}

export const findRegionLayout = (table: Table): RegionLayout | undefined =>
  asAnnotation(table) ?? byHeader(table) ?? byShape(table) ?? asRanges(table);

export const unknownRegions = ({ name, preview }: Table): DiscreteFdrError =>
  new DiscreteFdrError(
    "invalid-region",
    `${name} starts ${show(preview[0].join(" "))}, but a region needs a chromosome, a start and an end. Give BED, GTF, GFF3, ranges such as chr1:101-200, or a table with the columns chr, start and end.`,
  );
