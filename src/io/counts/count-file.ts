import { DiscreteFdrError, type Warning } from "../../core/errors.js";
import type { Source } from "../bytes/source.js";
import { type ColumnChoice, findColumns, listColumns } from "../columns/find-column.js";
import { numberOf } from "../table/number-text.js";
import type { Batch, ReadOptions, Table } from "../table/types.js";
import {
  ALIGNMENT_FILE,
  type CountFormat,
  describingColumns,
  findCountFormat,
  geneColumn,
  htseqSamples,
  type Strand,
  SUMMARY_ROW,
} from "./formats.js";
import { addFractions, notCountsWarnings } from "./not-counts.js";
import { namedColumns, openCountTable, shortName, unquoted } from "./sample-names.js";

export interface CountOptions {
  /** Which of STAR's three columns to read. Default `unstranded`. */
  strand?: Strand;
  /** Rounds estimated counts, halves to even. */
  round?: boolean;
  /** The samples to read from each file. */
  columns?: ColumnChoice[];
  read?: ReadOptions;
  /** @internal The samples of a matrix, as a sample sheet names them. */
  named?: string[];
}

/** A column that describes the genes, such as their symbols. */
export interface GeneAnnotation {
  name: string;
  cells: string[];
}

export interface CountFile {
  name: string;
  format: string;
  genes: string[];
  /** For each sample, a short name, and a longer one in case two samples share the short one. */
  samples: [short: string, long: string][];
  counts: Float64Array[];
  annotations: GeneAnnotation[];
  /** The titles of the samples that were not read. */
  unread: string[];
  warnings: Warning[];
}

function readColumn(batch: Batch, column: number, round: boolean): Float64Array {
  try {
    return batch.counts(column, { round });
  } catch (error) {
    if (round || !(error instanceof DiscreteFdrError && numberOf(String(error.value)) % 1 > 0)) throw error;
    const advice = " If these are estimated counts, ‹--round› rounds them.";
    throw new DiscreteFdrError(error.code, [...error.parts, advice], error);
  }
}

/** In a stranded library nearly all reads fall in one of STAR's last two columns. */
function strandWarnings(table: Table, format: CountFormat, strand: Strand | undefined): Warning[] {
  if (format.name !== "star") return [];
  const columns = (["forward", "reverse"] as const).map((own) => format.samples(table, own)[0]);
  const genes = table.preview.filter(([gene]) => !SUMMARY_ROW.test(gene));
  const [forward, reverse] = columns.map((j) => genes.reduce((sum, cells) => sum + numberOf(cells[j]), 0));
  const evident = forward > 5 * reverse ? "forward" : "reverse";
  if (!(Math.max(forward, reverse) > 5 * Math.min(forward, reverse) + 100) || strand === evident) return [];
  const message = `${table.name} looks like a ${evident}-stranded library: consider --strand ${evident}.`;
  return [{ code: "stranded-library", message }];
}

/** `needsGenes` says that the file will be joined to others. */
export async function readCountFile(source: Source, options: CountOptions, needsGenes: boolean): Promise<CountFile> {
  const table = await openCountTable(source, options);
  const { name } = table;
  const format = findCountFormat(table);
  const summarised = format.name === "star" ? undefined : await htseqSamples(table);
  const detected = summarised ?? format.samples(table, options.strand ?? "unstranded");
  let columns = options.named
    ? namedColumns(table, options.named, detected)
    : options.columns
      ? findColumns(table, options.columns)
      : detected;
  // Where every column holds numbers, the first must be numeric gene identifiers.
  if (needsGenes && columns.length === table.columns.length) columns = columns.slice(1);
  if (columns.length === 0)
    throw new DiscreteFdrError("no-counts", `${name} has no column of counts. Its columns: ${listColumns(table)}.`);
  if (table.preview[0]?.[0] === "Assigned" && table.columns[0] === "Status") {
    throw new DiscreteFdrError("no-counts", `${name} is featureCounts' summary. Give its table of genes instead.`);
  }

  const gene = summarised ? 0 : geneColumn(table, columns);
  if (needsGenes && gene === undefined)
    throw new DiscreteFdrError("no-common-genes", `${name} has no column of genes to join by.`);
  const genes: string[] = [];
  const counts: number[][] = columns.map(() => []);
  const fractions = { whole: 0, fractional: 0 };
  const described = describingColumns(table, format, [...detected, ...columns, gene]);
  const annotations = described.map((column) => ({ name: unquoted(table.columns[column]), cells: [] as string[] }));
  for await (const batch of table.batches()) {
    const values = columns.map((column) => readColumn(batch, column, options.round ?? false));
    if (options.round) for (const column of columns) addFractions(fractions, batch.numbers(column));
    for (let row = 0; row < batch.length; row++) {
      const id = gene === undefined ? String(batch.firstRow + row + 1) : batch.text(row, gene);
      if (SUMMARY_ROW.test(id)) continue;
      genes.push(id);
      for (let j = 0; j < described.length; j++) annotations[j].cells.push(batch.text(row, described[j]));
      for (let j = 0; j < values.length; j++) counts[j].push(values[j][row]);
    }
  }
  const samples = columns.map((column, j): [string, string] => {
    const title = table.columns[column];
    if (options.named) return [options.named[j], options.named[j]];
    if (columns.length === 1 && (format.isOneSample || !table.hasHeader)) return [shortName(name), name];
    return [ALIGNMENT_FILE.test(title) ? shortName(title) : title, needsGenes ? `${name}:${title}` : title];
  });
  const warnings = [
    ...table.warnings,
    ...notCountsWarnings(name, counts, format.isOneSample ? undefined : fractions),
    ...strandWarnings(table, format, options.strand),
  ];
  return {
    name,
    format: summarised ? "htseq" : format.name,
    genes,
    samples,
    counts: counts.map((column) => Float64Array.from(column)),
    annotations,
    unread: detected
      .filter((column) => !columns.includes(column) && column !== gene)
      .map((column) => table.columns[column]),
    warnings,
  };
}
