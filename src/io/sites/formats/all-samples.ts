// Formats that can hold all samples in one table.
import { DiscreteFdrError } from "../../../core/errors.js";
import { columnsOr, hasColumns, isVcf } from "../../columns/find-column.js";
import { simplify } from "../../columns/names.js";
import { isCount, isMissing, numberOf } from "../../table/number-text.js";
import type { Table } from "../../table/types.js";
import { BED_PLACE, inMostRows, isStrand, type SiteFormatEntry, STRAND_OF_BASE, spanOf } from "../layout.js";

const numbers = (length: number): number[] => Array.from({ length }, (_, i) => i);

/** `unite` gives each sample its coverage, Cs and Ts. */
function unitedColumns(table: Table): number[][] {
  const titles = table.columns.map(simplify);
  if (!hasColumns(table, "chr", "start", "strand", "coverage1"))
    return numbers((titles.length - 4) / 3).map((i) => [4 + 3 * i, 5 + 3 * i, 6 + 3 * i]);
  return titles
    .flatMap((title) => /^coverage(\d+)$/.exec(title)?.[1] ?? [])
    .map((number) => ["coverage", "numcs", "numts"].map((part) => titles.indexOf(part + number)));
}

export const methylKitUnited: SiteFormatEntry = {
  description: "methylKit united table",
  width: 10,
  fits(table) {
    const samples = unitedColumns(table);
    if (hasColumns(table, "chr", "start", "strand", "coverage1")) return !samples.flat().includes(-1);
    const addsUp = ([total, cs, ts]: string[]): boolean =>
      isMissing(total) || numberOf(cs) + numberOf(ts) === numberOf(total);
    return (
      table.columns.length % 3 === 1 &&
      inMostRows(
        table,
        (cells) => spanOf(cells) >= 0 && isStrand(cells[3]) && samples.every(([first]) => addsUp(cells.slice(first))),
      )
    );
  },
  layout(table) {
    const [chromosome, position, strand] = columnsOr(table, ["chr", "start", "strand"], [0, 1, 3]);
    const samples = unitedColumns(table).map(([total, methylated, ts]) => ({ total, methylated, unmethylated: [ts] }));
    return { chromosome, position, base: 1, strand, isTotalBound: true, samples };
  },
};

/** Its header has a name for each pair of columns, or one for each column. */
function radmethNames({ hasHeader, columns, preamble }: Table): string[] {
  const titles = hasHeader ? columns.slice(1) : (preamble.at(-1)?.replace(/^#/, "").trim().split(/\s+/) ?? []);
  if (titles.length === columns.length - 1)
    return titles.filter((_, j) => j % 2 === 0).map((title) => title.replace(/[_:]R$/, ""));
  return 2 * titles.length === columns.length - 1 ? titles : [];
}

/** dnmtools marks a site that may be mutated with an x. */
export const DNMTOOLS_CONTEXTS = /* @__PURE__ */ Object.fromEntries(
  Object.entries({ CpG: "CG", CXG: "CHG", CCG: "CHG", CHH: "CHH" }).flatMap(([own, name]) => [
    [own, name],
    [`${own}x`, name],
  ]),
);

export const radmeth: SiteFormatEntry = {
  description: "radmeth proportion table",
  width: 3,
  fits: (table) =>
    table.layout.delimiter !== undefined &&
    table.columns.length % 2 === 1 &&
    inMostRows(table, ([place, ...counts]) => /^[^:]+:\d+:[+-]:C\w+$/.test(place) && counts.every(isCount)),
  layout(table) {
    const names = radmethNames(table);
    return {
      chromosome: 0,
      position: 0,
      strand: 0,
      context: 0,
      fields: { chromosome: 0, position: 1, strand: 2, context: 3 },
      base: 0,
      contextNames: DNMTOOLS_CONTEXTS,
      samples: numbers(table.columns.length / 2).map((i) => ({
        name: names[i],
        total: 1 + 2 * i,
        methylated: 2 + 2 * i,
      })),
    };
  },
};

const gemBsSamples = ({ columns }: Table): string[] =>
  columns
    .flatMap((title) => /^(.*):non_conv$/.exec(title)?.[1] ?? [])
    .filter((name) => columns.includes(`${name}:conv`));

export const gemBs: SiteFormatEntry = {
  description: "gemBS table",
  width: 6,
  fits: (table) => table.columns.slice(1, 4).join() === "Pos0,Pos1,Ref" && gemBsSamples(table).length > 0,
  // Its level is a model's estimate, and no ratio of these reads.
  layout(table) {
    const mergesStrands = inMostRows(table, (cells) => spanOf(cells) > 1);
    const samples = gemBsSamples(table).map((name) => ({
      name,
      methylated: table.columns.indexOf(`${name}:non_conv`),
      unmethylated: [table.columns.indexOf(`${name}:conv`)],
    }));
    const strands = { strand: 3, strandNames: { ...STRAND_OF_BASE, A: ".", T: ".", N: "." } };
    return { ...BED_PLACE, ...(!mergesStrands && strands), mergesStrands, areCountsSeparate: true, samples };
  },
};

const isSyncCell = (cell: string): boolean => /^(\d+|\.)(:(\d+|\.)){5}$/.test(cell);

export const sync: SiteFormatEntry = {
  description: "PoPoolation2 sync file",
  width: 4,
  fits: (table) =>
    table.layout.delimiter !== undefined &&
    inMostRows(table, (cells) => isCount(cells[1]) && cells.slice(3).every(isSyncCell)),
  layout: ({ columns, hasHeader }) => ({
    chromosome: 0,
    position: 1,
    base: 1,
    countNames: ["major", "minor"],
    hasBaseCounts: true,
    samples: columns.slice(3).map((title, i) => ({ name: hasHeader ? title : undefined, cell: 3 + i })),
  }),
};

const [ALT, FORMAT] = [4, 8];

export const vcf: SiteFormatEntry = {
  description: "VCF with allele depths",
  width: 8,
  fits: (table) => table.layout.delimiter !== undefined && isVcf(table),
  layout({ name, columns, hasHeader, preview }) {
    const depths = preview.flatMap((cells) => {
      const field = cells[FORMAT]?.split(":").indexOf("AD") ?? -1;
      return cells[ALT] === "." ? [] : cells.slice(FORMAT + 1).flatMap((cell) => cell.split(":")[field] ?? []);
    });
    // VarScan's AD has the other allele's reads alone.
    const isAlone = depths.some((cell) => /^\d+$/.test(cell)) && !depths.some((cell) => cell.includes(","));
    if (isAlone || !preview.some((cells) => cells[FORMAT]?.split(":").includes("AD"))) {
      const message = `${name} is a VCF without each sample's reads of each allele (FORMAT/AD). bcftools mpileup -a AD writes them.`;
      throw new DiscreteFdrError("no-counts", message);
    }
    return {
      chromosome: 0,
      position: 1,
      base: 1,
      countNames: ["ref", "alt"],
      alleles: [3, ALT],
      format: FORMAT,
      samples: columns
        .slice(FORMAT + 1)
        .map((title, i) => ({ name: hasHeader ? title : undefined, cell: FORMAT + 1 + i })),
    };
  },
};
