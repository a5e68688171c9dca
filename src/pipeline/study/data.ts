// The data of a sheet's samples: their own files, or one table in which they are found by name.

import { DiscreteFdrError, type Warning } from "../../core/errors.js";
import type { CountOptions } from "../../io/counts/count-file.js";
import { countMatrix } from "../../io/counts/read-counts.js";
import { matchNames } from "../../io/counts/sample-names.js";
import { type CountMatrix, type ReadOptions, readCounts, type Source } from "../../io/index.js";
import { findSiteFormat } from "../../io/sites/formats.js";
import type { SiteOptions } from "../../io/sites/options.js";
import { sampleInTable, samplesInTable } from "../../io/sites/table-samples.js";
import { openAnyTable } from "../../io/table/open-table.js";
import { rowSums } from "../filled.js";
import type { Comparison } from "./comparison.js";
import { badSheet } from "./sheet.js";

/** Either each sample's files, or the table of all. `columns` has each one's place there, where names need not find it. */
export type StudyData =
  | { lists: Source[][]; table?: undefined; columns?: undefined }
  | { table: Source; lists?: undefined; columns?: number[] };

/** Proportions come in the formats of sites. Anything else is taken for counts. */
export async function analysisOfData(
  data: StudyData,
  { format, siteColumns, read }: SiteOptions,
): Promise<"methylation" | "counts"> {
  if (format !== undefined || siteColumns !== undefined) return "methylation";
  for (const source of data.table ? [data.table] : data.lists.flat()) {
    // A file that is no table is reported by the reader of counts, which knows more layouts to name.
    const table = await openAnyTable(source, read).catch(() => undefined);
    if (table?.preview.length !== 0) return table && findSiteFormat(table) ? "methylation" : "counts";
  }
  return "counts";
}

function unlistedWarnings({ name }: Source, unread: string[], { leftOut }: Comparison): Warning[] {
  const known = matchNames(leftOut, unread);
  const unlisted = unread.filter((_, i) => !known.includes(i));
  const message = `${name} has samples that the sheet lacks, which were left out: ${unlisted.join(", ")}.`;
  return unlisted.length > 0 ? [{ code: "unlisted-samples", message }] : [];
}

/** The sources of each sample. Samples that their table does not name are known by their places, from 1. */
export async function sitesOfData(
  data: StudyData,
  comparison: Comparison,
  read?: ReadOptions,
): Promise<{ lists: Source[][]; warnings: Warning[] }> {
  if (data.lists) return { lists: data.lists, warnings: [] };
  const { table } = data;
  const found = await samplesInTable(table, read);
  if (found === undefined) badSheet(table, "holds one sample. List each sample's file in the sheet's column file.");
  const names = typeof found === "number" ? Array.from({ length: found }, (_, i) => String(i + 1)) : found;
  const wanted = comparison.sheet.samples.map(({ name }) => name);
  const places = data.columns ?? matchNames(wanted, names);
  const missing = wanted.filter((_, i) => places[i] < 0);
  if (missing.length > 0) {
    const has =
      typeof found === "number"
        ? `It names none of its ${found} samples: in the sheet, call them 1 to ${found}, in its order`
        : `It has ${names.join(", ")}`;
    throw new DiscreteFdrError(
      "unknown-column",
      `${table.name} lacks these samples of the sheet: ${missing.join(", ")}. ${has}.`,
    );
  }
  return {
    lists: places.map((place) => [sampleInTable(table, typeof found === "number" ? place : names[place])]),
    warnings: unlistedWarnings(
      table,
      names.filter((_, i) => !data.columns && !places.includes(i)),
      comparison,
    ),
  };
}

/** A matrix with a column for each sample, under the sheet's names. Lanes are added up. */
export async function genesOfData(
  data: StudyData,
  comparison: Comparison,
  options: CountOptions,
): Promise<CountMatrix> {
  const samples = comparison.sheet.samples.map(({ name }) => name);
  if (data.columns) {
    const matrix = await readCounts([data.table], { ...options, columns: data.columns.map((column) => column + 1) });
    return { ...matrix, samples };
  }
  if (data.table) {
    const matrix = await readCounts([data.table], { ...options, named: samples });
    matrix.warnings.push(...unlistedWarnings(data.table, matrix.unread, comparison));
    return matrix;
  }
  const lanes = await readCounts(data.lists.flat(), options);
  if (lanes.counts.length !== data.lists.flat().length) {
    const found = `The sheet's ${data.lists.flat().length} files hold ${lanes.counts.length} columns of counts, where each should hold one`;
    throw new DiscreteFdrError(
      "invalid-sheet",
      `${found}. Give a matrix with ‹--data›, and sites in another layout with ‹--site-columns›.`,
    );
  }
  const columns = [...lanes.counts];
  const counts = data.lists.map(({ length }) => rowSums(columns.splice(0, length)));
  return countMatrix(lanes.table.name, { ...lanes, samples, counts });
}
