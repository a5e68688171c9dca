import { DiscreteFdrError } from "../core/errors.js";
import { countColumns, looksLikeSamples, namedCountColumns } from "./columns/count-columns.js";
import { dataColumns } from "./columns/data-columns.js";
import { hasColumns, shareOf } from "./columns/find-column.js";
import { namedGenotypeColumns } from "./columns/genotype-columns.js";
import { isChromosomeName, isTotalName } from "./columns/names.js";
import { isPColumnGuessed, namedPColumns, onlyPColumn } from "./columns/p-column.js";
import { logarithmIn } from "./columns/p-names.js";
import { namedOrder } from "./columns/totals.js";
import { findCountFormat } from "./counts/formats.js";
import { isSpacedBedMethyl } from "./sites/formats/bed.js";
import { isLevelsOnly } from "./sites/formats/bismark.js";
import { findSiteFormat, siteFormat } from "./sites/formats.js";
import { mayHoldSites } from "./sites/recognise.js";
import { isCount, isNumber, numberOf } from "./table/number-text.js";
import type { Table } from "./table/types.js";

export type FileKind =
  "methylation" | "sample-counts" | "count-matrix" | "fisher" | "binomial" | "hardy-weinberg" | "p-values" | "unknown";

export interface Description {
  kind: FileKind;
  format: string;
  /** For people. */
  description: string;
  /** The columns to analyse. A methylation format has fixed ones, and lists none. */
  columns: number[];
  /** The columns are counts, each followed by its total. */
  withTotals?: true;
  /** Set where the file could as well be meant for another test: what to settle before running one. */
  doubt?: string;
}

const doubtThat = (readings: string): { doubt: string } => ({ doubt: `${readings}. Check the test, then run it.` });

/** What `choose` picks, or nothing where it would ask the user. */
function unlessInDoubt(choose: () => number[] | undefined): number[] | undefined {
  try {
    return choose();
  } catch (error) {
    if (error instanceof DiscreteFdrError) return undefined;
    throw error;
  }
}

function asSites(table: Table): Description | undefined {
  const format = isSpacedBedMethyl(table) ? "bedmethyl" : findSiteFormat(table);
  // One such table is a test of its own.
  if (format === "asereadcounter") return undefined;
  if (format) return { kind: "methylation", format, description: siteFormat(format).description, columns: [] };
  if (!isLevelsOnly(table)) return undefined;
  return { kind: "methylation", format: "bedgraph", description: "bedGraph without read counts", columns: [] };
}

function asOtherSites(table: Table): Description | undefined {
  if (!mayHoldSites(table)) return undefined;
  const doubt = "These could be methylation calls, in no known format. Name their columns, or choose another test.";
  return { kind: "methylation", format: "columns", description: "sites with counts", columns: [], doubt };
}

const TABLES = {
  fisher: ["2×2 tables", "These four columns could be 2×2 tables, counts with their totals, or four samples"],
  binomial: [
    "pairs of counts",
    "These two columns could be pairs of counts, a count with its total, or two libraries of different sizes",
  ],
};

function asNamedTables(table: Table, kind: keyof typeof TABLES): Description | undefined {
  const columns = unlessInDoubt(() => namedCountColumns(table, kind));
  if (!columns) return undefined;
  if (kind === "binomial" && hasColumns(table, "refcount", "altcount"))
    return { kind, format: "asereadcounter", description: "GATK ASEReadCounter table", columns };
  const [description, readings] = TABLES[kind];
  // Anything may be called x and y.
  const isSure = kind === "fisher" || (dataColumns(table, isNumber).length === 2 && !/^gene/i.test(table.columns[0]));
  return { kind, format: "table", description, columns, ...(!isSure && doubtThat(readings)) };
}

function asTables(table: Table, kind: keyof typeof TABLES): Description | undefined {
  const columns = unlessInDoubt(() => countColumns({ ...table, warnings: [] }, kind, undefined, false));
  if (!columns || (kind === "fisher" && looksLikeSamples(table, columns))) return undefined;
  const [description, readings] = TABLES[kind];
  const found = { kind, format: "table", description, columns, ...doubtThat(readings) };
  const order = namedOrder(table, columns);
  return order ? { ...found, description: "counts with their totals", columns: order, withTotals: true } : found;
}

function asGenotypes(table: Table): Description | undefined {
  const columns = unlessInDoubt(() => namedGenotypeColumns(table));
  if (!columns) return undefined;
  // Samples of mice are also called het and hom.
  const mayBeSamples = !table.columns.some(isChromosomeName) && dataColumns(table, isCount).length > 3;
  const doubt =
    namedPColumns(table).length > 0
      ? doubtThat("This file has genotype counts, and p-values too")
      : mayBeSamples && doubtThat("These columns could be genotype counts or samples");
  return { kind: "hardy-weinberg", format: "table", description: "genotype counts", columns, ...doubt };
}

function asPValues(table: Table): Description | undefined {
  const columns = unlessInDoubt(() => [onlyPColumn(table)]);
  if (!columns || (namedPColumns(table).length === 0 && dataColumns(table, isCount).includes(columns[0])))
    return undefined;
  // A sample may be called P.
  if (!logarithmIn(table.columns[columns[0]]) && shareOf(table, columns[0], (cell) => numberOf(cell) > 1) > 0.5)
    return undefined;
  const doubt = isPColumnGuessed(table)
    ? { doubt: "No column is named as p-values. Check the column, then run the analysis." }
    : {};
  const found = { kind: "p-values", columns, ...doubt } as const;
  if (hasColumns(table, "chr", "snp") || hasColumns(table, "chrom", "pos", "id"))
    return { ...found, format: "plink", description: "PLINK association results" };
  if (hasColumns(table, "chromosome", "basepairlocation"))
    return { ...found, format: "gwas-ssf", description: "GWAS-SSF summary statistics" };
  return { ...found, format: "table", description: "p-values" };
}

/** Formats with marks of their own come before those that any table of numbers would pass for. */
function asCounts(table: Table, isMarked: boolean): Description | undefined {
  const { name: format, description, isOneSample, samples } = findCountFormat(table);
  if (isMarked === (format === "matrix" || format === "htseq") || dataColumns(table, isNumber).length === 0)
    return undefined;
  const columns = samples(table, "unstranded");
  const holdsFractions = (index: number): boolean =>
    shareOf(table, index, isCount) < 1 && shareOf(table, index, (cell) => numberOf(cell) > 1) === 0;
  if (!isMarked && columns.every(holdsFractions)) return undefined;
  if (isOneSample || columns.length === 1) return { kind: "sample-counts", format, description, columns };
  const found = { kind: "count-matrix", format, description, columns } as const;
  if (isMarked || (columns.length > 4 && !columns.some((index) => isTotalName(table.columns[index])))) return found;
  return { ...found, ...doubtThat("These columns could be samples, 2×2 tables, or counts with their totals") };
}

/**
 * What a file holds, as far as its first rows show. It is a suggestion, and `doubt` says when it could be another.
 *
 * @example
 * describeTable(await openTable(sourceFromText("id,a,b,c,d\ng,1,2,3,4\n"))).kind; // "fisher"
 */
export function describeTable(table: Table): Description {
  return (
    asSites(table) ??
    asCounts(table, true) ??
    asNamedTables(table, "fisher") ??
    asNamedTables(table, "binomial") ??
    asGenotypes(table) ??
    asPValues(table) ??
    asTables(table, "fisher") ??
    asOtherSites(table) ??
    asTables(table, "binomial") ??
    asCounts(table, false) ?? { kind: "unknown", format: "table", description: "table", columns: [] }
  );
}
