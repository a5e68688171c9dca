// Where a table of counts names its samples.
import { DiscreteFdrError } from "../../core/errors.js";
import { baseName, type Source } from "../bytes/source.js";
import { textChunks } from "../bytes/text-chunks.js";
import { indexesWhere, listColumns } from "../columns/find-column.js";
import { isNumber } from "../table/number-text.js";
import { openTable } from "../table/open-table.js";
import type { ReadOptions, Table } from "../table/types.js";
import { ALIGNMENT_FILE, SUMMARY_ROW } from "./formats.js";

/** deepTools puts its names in single quotes. */
export const unquoted = (name: string): string => name.replace(/^#?'(.*)'$/, "$1");

export function shortName(path: string): string {
  const name = baseName(path).replace(/\.(b?gz|zst)$/i, "");
  return (
    name.replace(
      /([._]?ReadsPerGene\.out\.tab|\.(bam|sam|cram|txt|tsv|csv|tab|counts?|htseq|sf|genes|results|parquet|xlsx))+$/i,
      "",
    ) || name
  );
}

export function refuseTransposed(name: string): never {
  const message = `${name} has a row for each sample and a column for each gene. Transpose it: genes must be the rows.`;
  throw new DiscreteFdrError("no-counts", message);
}

async function refuseMatrixMarket(source: Source): Promise<void> {
  let start = "";
  try {
    for await (const chunk of textChunks(source, undefined, () => {})) {
      start = new TextDecoder().decode(chunk.subarray(0, 20));
      break;
    }
  } catch {
    // Opening the table reports what is wrong with it.
  }
  if (!/^%%?MatrixMarket/i.test(start)) return;
  const advice =
    "Write it as a table, with a row for each gene and a column for each sample, and with cells added up by sample.";
  throw new DiscreteFdrError(
    "no-counts",
    `${source.name} is a sparse Matrix Market file, which is not read. ${advice}`,
  );
}

/** Samples may be named by numbers. Then the first row has different numbers, after a word that is unlike the genes' names. */
function startsWithNames({ preview: [[corner, ...cells], ...rows] }: Table): boolean {
  const hasDigit = (name: string): boolean => /\d/.test(name);
  if (cells.length < 2 || new Set(cells).size < cells.length || !cells.every(isNumber) || SUMMARY_ROW.test(corner))
    return false;
  return !hasDigit(corner) && rows.length >= 10 && rows.every(([gene]) => hasDigit(gene) || SUMMARY_ROW.test(gene));
}

function risesSteadily({ preview: [[, ...cells]] }: Table): boolean {
  const numbers = cells.map(Number);
  return numbers.length >= 4 && numbers.every((number, i) => i === 0 || number > numbers[i - 1]);
}

export async function openCountTable(
  source: Source,
  { read, named }: { read?: ReadOptions; named?: string[] },
): Promise<Table> {
  await refuseMatrixMarket(source);
  const table = await openTable(source, read);
  if (table.hasHeader || read?.header !== undefined) return table;
  const isNamed = named?.some((name) => table.preview[0].includes(name)) || startsWithNames(table);
  const opened = isNamed ? await openTable(source, { ...read, header: true }) : table;
  const [taken, other] = isNamed ? ["the samples' names", "no"] : ["a gene", "yes"];
  const message = `The first row of ${source.name} was taken for ${taken}: ${table.preview[0].slice(0, 4).join(", ")}. If it is not, give --has-header ${other}.`;
  if (isNamed ? !named : risesSteadily(table)) opened.warnings.push({ code: "doubtful-header", message });
  return opened;
}

/** One form for accents and for spaces, which differ by the program that wrote them. */
export const plainText = (text: string): string => text.normalize().replace(/\s+/g, " ").trim();

/** R writes `1-a` as `X1.a`, and featureCounts names a sample by the path of its alignments. */
const SPELLINGS: ((name: string) => string)[] = [
  (name) => name,
  plainText,
  (name) => (ALIGNMENT_FILE.test(unquoted(name)) ? shortName(unquoted(name)) : unquoted(name)),
  (name) =>
    name
      .replace(/^X(?=\d)/, "")
      .replace(/[^\p{L}\d_]/gu, ".")
      .toLowerCase(),
];

/** The place of each wanted name among `names`, or −1. A looser spelling counts only where it leaves no doubt. */
export const matchNames = (wanted: string[], names: string[]): number[] =>
  wanted.map((name) => {
    for (const spell of SPELLINGS) {
      const isAlike = (other: string): boolean => spell(other) === spell(name);
      const found = names.filter(isAlike).length;
      if (found > 1 && spell === SPELLINGS[0])
        throw new DiscreteFdrError("unknown-column", `The data has ${found} samples named ${name}.`);
      if (found === 1 && wanted.filter(isAlike).length === 1) return names.findIndex(isAlike);
    }
    return -1;
  });

/** The columns of the samples that a sheet names. `detected` are those that hold counts. */
export function namedColumns(table: Table, named: string[], detected: number[]): number[] {
  const columns = matchNames(named, table.columns);
  const missing = named.filter((_, i) => columns[i] < 0);
  if (missing.length === 0) return columns;
  if (missing.every((name) => table.preview.some((cells) => cells.includes(name)))) refuseTransposed(table.name);
  const unused = indexesWhere(table, (_, index) => detected.includes(index) && !columns.includes(index));
  const rest = unused.length > 0 ? ` Its other samples: ${listColumns(table, unused)}.` : "";
  throw new DiscreteFdrError(
    "unknown-column",
    `${table.name} lacks these samples of the sheet: ${missing.join(", ")}.${rest}`,
  );
}
