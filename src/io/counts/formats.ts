import { dataColumns } from "../columns/data-columns.js";
import { hasColumns, indexesWhere, shareOf } from "../columns/find-column.js";
import { isIdentifierName, isIndexName, simplify } from "../columns/names.js";
import { isNumber } from "../table/number-text.js";
import type { Table } from "../table/types.js";

export const STRANDS = ["unstranded", "forward", "reverse"] as const;
export type Strand = (typeof STRANDS)[number];

/** The rows in which HTSeq-count and STAR total the reads that went to no gene. */
export const SUMMARY_ROW =
  /^(__\w+|N_(unmapped|multimapping|noFeature|ambiguous)|no_feature|ambiguous|too_low_aQual|not_aligned|alignment_not_unique)$/;

export const ALIGNMENT_FILE = /\.(bam|sam|cram)$/i;

export interface CountFormat {
  name: string;
  description: string;
  /** The file holds one sample, which is named after the file. */
  isOneSample: boolean;
  matches(table: Table): boolean;
  samples(table: Table, strand: Strand): number[];
}

const named = (table: Table, names: string[]): number[] =>
  indexesWhere(table, (name) => names.includes(simplify(name)));

/** The Genomic Data Commons adds a header and more columns to STAR's file. */
const GDC_COLUMNS = ["unstranded", "strandedfirst", "strandedsecond"];
/** Of Salmon, kallisto and RSEM. */
const ESTIMATE_COLUMNS = ["numreads", "estcounts", "expectedcount"];

/** The attributes of `--extraAttributes` may be numbers. The command above the table names them. */
function featureCountsSamples(table: Table): number[] {
  const attributes = /--extraAttributes(?:"?\s+"?|=)([^"\s]+)/.exec(table.preamble.join(" "))?.[1].split(",") ?? [];
  const others = named(table, ["strand", ...attributes.map(simplify)]);
  const samples = dataColumns(table, isNumber).filter((index) => !others.includes(index));
  // Attributes come before the samples, so without that line the first alignment file shows where they end.
  const firstFile = samples.findIndex((index) => ALIGNMENT_FILE.test(table.columns[index]));
  return table.preamble.length === 0 ? samples.slice(Math.max(0, firstFile)) : samples;
}

const FORMATS: CountFormat[] = [
  {
    name: "featurecounts",
    description: "featureCounts table",
    isOneSample: false,
    matches: (table) => hasColumns(table, "geneid", "chr", "start", "end", "strand", "length"),
    samples: featureCountsSamples,
  },
  {
    name: "star",
    description: "STAR gene counts",
    isOneSample: true,
    matches: (table) =>
      hasColumns(table, ...GDC_COLUMNS) ||
      (table.columns.length === 4 &&
        !table.hasHeader &&
        (table.preview[0]?.[0] === "N_unmapped" || /ReadsPerGene/i.test(table.name))),
    samples: (table, strand) => [
      named(table, [GDC_COLUMNS[STRANDS.indexOf(strand)]])[0] ?? 1 + STRANDS.indexOf(strand),
    ],
  },
  {
    name: "estimates",
    description: "Salmon, kallisto or RSEM estimates",
    isOneSample: true,
    matches: (table) => hasColumns(table, "tpm") && named(table, ESTIMATE_COLUMNS).length === 1,
    samples: (table) => named(table, ESTIMATE_COLUMNS),
  },
  {
    name: "htseq",
    description: "HTSeq-count file",
    isOneSample: true,
    matches: (table) =>
      dataColumns(table, isNumber).filter((index) => index > 0).length === 1 && shareOf(table, 0, isNumber) < 0.5,
    samples: (table) => dataColumns(table, isNumber),
  },
  {
    name: "matrix",
    description: "count matrix",
    isOneSample: false,
    matches: () => true,
    samples: (table) => dataColumns(table, isNumber),
  },
];

export const findCountFormat = (table: Table): CountFormat =>
  FORMATS.find(({ matches }) => matches(table)) as CountFormat;

/**
 * HTSeq-count names neither its identifiers nor its additional attributes, and both may be numbers. Its last row, a
 * summary, has counts in the samples' columns alone.
 */
export async function htseqSamples(table: Table): Promise<number[] | undefined> {
  if (table.columns[0] !== "column_1") return undefined;
  let last: string[] = [""];
  for await (const batch of table.batches()) if (batch.length > 0) last = batch.cells(batch.length - 1);
  return SUMMARY_ROW.test(last[0]) ? indexesWhere(table, (_, index) => isNumber(last[index])) : undefined;
}

/** The column that names the genes, if one is left beside the samples. */
export function geneColumn(table: Table, samples: number[]): number | undefined {
  const others = indexesWhere(
    table,
    (_, index) => !samples.includes(index) && !Number.isNaN(shareOf(table, index, isNumber)),
  );
  const isRowNumbers = (index: number): boolean =>
    isIndexName(table.columns[index]) && shareOf(table, index, isNumber) === 1;
  const isName = (index: number): boolean =>
    isIdentifierName(table.columns[index]) || shareOf(table, index, isNumber) < 0.5;
  return others.find((index) => isName(index) && !isRowNumbers(index)) ?? others[0];
}

/** The columns that are left to describe the genes. The numbers in a file of one sample describe that sample. */
export const describingColumns = (table: Table, format: CountFormat, taken: (number | undefined)[]): number[] =>
  indexesWhere(table, (name, index) => {
    const share = shareOf(table, index, isNumber);
    const isRowNumbers = table.indexColumns?.includes(index) || (isIndexName(name) && share === 1);
    const isBlank = Number.isNaN(share) && /^column_\d+$/.test(name);
    return !taken.includes(index) && !isRowNumbers && !isBlank && !(format.isOneSample && share >= 0.5);
  });
