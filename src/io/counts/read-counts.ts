import { checkKeys, choice, flag, show } from "../../core/check/options.js";
import { DiscreteFdrError, refuse, type Warning } from "../../core/errors.js";
import type { Source } from "../bytes/source.js";
import { isPositionName } from "../columns/names.js";
import { blockRows, packBlock, packedTable, textColumn } from "../table/column-table.js";
import type { Table, TableBlock } from "../table/types.js";
import { type CountFile, type CountOptions, type GeneAnnotation, readCountFile } from "./count-file.js";
import { STRANDS } from "./formats.js";

export interface CountMatrix {
  genes: string[];
  samples: string[];
  /** A column for each sample. NaN is a missing cell, or a gene that the sample's file lacks. */
  counts: Float64Array[];
  /** Of each file. */
  formats: string[];
  warnings: Warning[];
  /** @internal The other columns. Of several files, they are the first one's. */
  annotations: GeneAnnotation[];
  /** @internal The samples of a matrix that were not chosen. */
  unread: string[];
  /** The genes and the counts, for the row writer. */
  table: Table;
}

type Warn = (code: string, message: string) => void;

function repeatedGene(genes: string[]): string | undefined {
  const seen = new Set<string>();
  return genes.find((gene) => seen.size === seen.add(gene).size);
}

function joinByGene(files: CountFile[], warn: Warn): Pick<CountMatrix, "genes" | "counts"> {
  const rowOf = new Map<string, number>();
  for (const { name, genes } of files) {
    const repeated = repeatedGene(genes);
    if (repeated !== undefined)
      throw new DiscreteFdrError(
        "duplicate-gene",
        `${name} lists the gene ${show(repeated)} twice, so it cannot be joined by gene.`,
      );
    if (rowOf.size > 0 && !genes.some((gene) => rowOf.has(gene))) {
      const examples = `it starts with ${show(genes[0])}, and ${files[0].name} with ${show(files[0].genes[0])}`;
      throw new DiscreteFdrError("no-common-genes", `${name} shares no gene with the files before it: ${examples}.`);
    }
    for (const gene of genes) if (!rowOf.has(gene)) rowOf.set(gene, rowOf.size);
  }
  const counts = files.flatMap(({ name, genes, counts: columns }) => {
    const lacking = rowOf.size - genes.length;
    if (lacking > 0)
      warn("missing-genes", `${name} lacks ${lacking} of the ${rowOf.size} genes, which are not tested.`);
    const rows = genes.map((gene) => rowOf.get(gene) as number);
    return columns.map((column) => {
      const joined = new Float64Array(rowOf.size).fill(Number.NaN);
      for (let i = 0; i < rows.length; i++) joined[rows[i]] = column[i];
      return joined;
    });
  });
  return { genes: [...rowOf.keys()], counts };
}

/**
 * Reads a count matrix, or joins several files by gene, without their summary rows. In R: edgeR's `readDGE`.
 *
 * @example
 * const { counts } = await readCounts([a1, a2, b1, b2], { strand: "reverse" });
 * countMatrixTest({ first: counts.slice(0, 2), second: counts.slice(2) });
 */
export async function readCounts(sources: Source[], options: CountOptions = {}): Promise<CountMatrix> {
  checkKeys(options, ["strand", "round", "columns", "read", "named"]);
  const strand = choice("strand", options.strand, STRANDS, "unstranded");
  flag("round", options.round);
  if (!(sources.length > 0)) refuse("Counts need a list of at least one file.");
  const files: CountFile[] = [];
  for (const source of sources) files.push(await readCountFile(source, options, sources.length > 1));

  const formats = files.map(({ format }) => format);
  const warnings = files.flatMap((file) => file.warnings);
  const warn: Warn = (code, message) => warnings.push({ code, message });
  if (strand !== "unstranded" && !formats.includes("star"))
    warn("unused-strand", "--strand had no effect: only STAR's files have a column for each strand.");
  const { genes, counts } = files.length > 1 ? joinByGene(files, warn) : files[0];
  const { annotations, unread } = files[0];
  const arePlaces = annotations.some(({ name }) => isPositionName(name));
  const repeated = files.length > 1 || arePlaces ? undefined : repeatedGene(genes);
  if (repeated !== undefined)
    warn("repeated-genes", `${files[0].name} repeats genes, such as ${show(repeated)}. Each row is tested by itself.`);
  const names = files.flatMap((file) => file.samples);
  const areDistinct = new Set(names.map(([short]) => short)).size === names.length;
  const samples = names.map(([short, long]) => (areDistinct ? short : long));

  const name = files.map((file) => file.name).join(", ");
  return countMatrix(name, { genes, samples, counts, formats, warnings, annotations, unread });
}

/** @internal */
export async function countMatrix(name: string, parts: Omit<CountMatrix, "table">): Promise<CountMatrix> {
  const { genes, samples, counts, warnings } = parts;
  async function* blocks(): AsyncGenerator<TableBlock> {
    const step = blockRows(1 + counts.length);
    for (let start = 0; start < genes.length; start += step) {
      const end = Math.min(genes.length, start + step);
      const own = counts.map((column) => ({ values: column.subarray(start, end) }));
      yield packBlock([textColumn(genes.slice(start, end)), ...own], end / genes.length);
    }
  }
  return { ...parts, table: await packedTable(name, ["gene", ...samples], blocks, warnings) };
}
