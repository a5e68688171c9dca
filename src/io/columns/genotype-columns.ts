// Where a table keeps a variant's three genotype counts.
import { DiscreteFdrError } from "../../core/errors.js";
import { isCountTriple } from "../table/count-lists.js";
import { isCount } from "../table/number-text.js";
import type { Table } from "../table/types.js";
import {
  type ColumnChoice,
  columnsNamed,
  findColumns,
  hasColumns,
  indexesWhere,
  listColumns,
  shareOf,
} from "./find-column.js";
import { wordsOf } from "./names.js";

/** PLINK 2's .hardy, .hardy.x and .gcount. */
const PLINK_NAMES = [
  "homa1ct heta1ct twoaxct",
  "femalehoma1ct femaleheta1ct femaletwoaxct",
  "homrefct hetrefaltcts twoaltgenocts",
];

/** By names such as `hom_ref`, `n_het`, `AA` and `Aa`. */
function zygosityOf(name: string): "hom" | "het" | undefined {
  const [, first, second] = /^(?:(?:n|obs|count)[_.]?)?([A-Za-z])([A-Za-z])$/.exec(name) ?? [];
  if (first && !/^(id|bp)$/i.test(name)) return first === second ? "hom" : "het";
  return wordsOf(name)
    .map((word) => /^n?(hom|het)(s|ref|alt|[eo]\w*zyg\w*)?$/.exec(word)?.[1] as "hom" | "het")
    .find(Boolean);
}

/** One column of cells such as `2/1/3`, or three with the heterozygotes in the middle, if the table says which. */
export function namedGenotypeColumns(table: Table): number[] | undefined {
  const plink = columnsNamed(table, PLINK_NAMES);
  if (plink) return plink;
  const triples = indexesWhere(table, (name) => /^(GENO|(FEMALE_)?GCOUNTS|OBS\(HOM1\/HET\/HOM2\))$/.test(name));
  if (triples.length === 1 && shareOf(table, triples[0], isCountTriple) !== 0) return triples;
  const [homs, hets] = ["hom", "het"].map((kind) =>
    indexesWhere(table, (name, index) => zygosityOf(name) === kind && shareOf(table, index, isCount) !== 0),
  );
  const letters = (indexes: number[]): string =>
    [...new Set(indexes.flatMap((index) => [...table.columns[index].slice(-2)]))].sort().join();
  const isSpelt = (index: number): boolean => /ho?m|het/i.test(table.columns[index]);
  const own = hets.filter((index) => (homs.every(isSpelt) ? isSpelt(index) : letters([index]) === letters(homs)));
  // PLINK 1.9's .frqx counts haploid mitochondrial calls among the homozygotes.
  if (homs.length !== 2 || own.length !== 1 || hasColumns(table, "chapa1")) return undefined;
  return [homs[0], own[0], homs[1]];
}

/** Tools differ on where the heterozygotes stand, so the order of nameless columns is never guessed. */
export function genotypeColumns(table: Table, choices?: ColumnChoice[]): number[] {
  const indexes = choices ? findColumns(table, choices) : namedGenotypeColumns(table);
  if (indexes) return indexes;
  const message = `Cannot tell which columns of ${table.name} hold the genotype counts. Give ‹--columns› hom1,het,hom2, with the heterozygotes in the middle.`;
  throw new DiscreteFdrError("ambiguous-columns", `${message} Its columns: ${listColumns(table)}.`);
}
