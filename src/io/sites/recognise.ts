// From a file's first rows and the user's flags to its layout, and whether the whole file bears that out.
import { show } from "../../core/check/options.js";
import { DiscreteFdrError, type Warning, warning } from "../../core/errors.js";
import { columnsOr } from "../columns/find-column.js";
import { possibleOrders } from "../columns/totals.js";
import { showsTotal } from "../columns/totals-by-data.js";
import { isCount, numberOf } from "../table/number-text.js";
import type { Table } from "../table/types.js";
import { isLevelsOnly } from "./formats/bismark.js";
import { findSiteFormat, fitsFormat, type KnownFormat, SITE_FORMATS, type SiteFormat, siteFormat } from "./formats.js";
import { inMostRows, type SiteLayout, spanOf } from "./layout.js";
import {
  EXAMPLE_COLUMNS,
  flagsFor,
  layoutOfColumns,
  otherPartsByHeader,
  type Parts,
  partsByHeader,
  partsOf,
} from "./site-columns.js";
import type { Signs } from "./site-counts.js";

/** What the user has said of a group's files. */
export interface Stated {
  format?: KnownFormat;
  columns?: Parts<string>;
  zeroBased?: boolean;
}

export interface Recognised {
  format: SiteFormat;
  layout: SiteLayout;
  warnings: Warning[];
}

/** The flags for each way to read a position and two bare counts. */
function readingsOfTwoCounts(table: Table): string[] {
  if (table.columns.length !== 4 || !inMostRows(table, (cells) => cells.slice(1).every(isCount))) return [];
  const counts: Parts[] = [
    { methylated: 2, unmethylated: 3 },
    { methylated: 3, unmethylated: 2 },
    ...possibleOrders(table, [2, 3]).map(([methylated, total]) => ({ methylated, total })),
  ];
  return counts.map((parts) => flagsFor({ chr: 0, position: 1, ...parts }));
}

/** Whether a file of no known format has a place and two counts. */
export const mayHoldSites = (table: Table): boolean =>
  partsByHeader(table) !== undefined ||
  (!table.hasHeader && inMostRows(table, ([name]) => /^chr/i.test(name)) && readingsOfTwoCounts(table).length > 0);

function adviceOnUnknown(table: Table): string {
  if (fitsFormat(table, "wgbstools"))
    return `If it ends in the methylated reads and the total, give ‹--format› wgbstools. Otherwise give ${flagsFor({ chr: 0, position: 1, methylated: 3, unmethylated: 4 }, 0)}.`;
  const named = partsByHeader(table);
  const readings = named ? [flagsFor(named)] : readingsOfTwoCounts(table);
  const advice =
    readings.length > 0
      ? `${named ? "By its header, give" : "Nothing says which count is which. Give"} ${readings.join(", or ")}`
      : `If it is one of ${SITE_FORMATS.join(", ")}, say so with ‹--format›. Otherwise name its columns, as in ‹--site-columns› ${EXAMPLE_COLUMNS}`;
  return `${advice}, with ‹--zero-based› if it counts positions from 0.`;
}

function chooseFormat(table: Table, { format: given, zeroBased }: Stated): KnownFormat {
  if (isLevelsOnly(table)) {
    const advice = "Use Bismark's .cov file, or run MethylDackel without --fraction, --counts and --logit.";
    throw new DiscreteFdrError(
      "no-counts",
      `${table.name} has methylation fractions without read counts, or coverage alone. An exact test needs the methylated and the unmethylated reads. ${advice}`,
    );
  }
  const isTrusted = given && fitsFormat(table, given);
  const found = isTrusted ? undefined : findSiteFormat(table);
  const format = given ?? found;
  const unknown = (cause: string): DiscreteFdrError => new DiscreteFdrError("unknown-format", `${table.name} ${cause}`);
  const width = table.columns.length;
  if (!format) {
    const shape = `it has ${width} columns, and starts ${show(table.preview[0].join(" "))}`;
    throw unknown(`is in no known methylation format: ${shape}. ${adviceOnUnknown(table)}`);
  }
  const likeness = found ? ` It has the layout of ‹--format› ${found} (${siteFormat(found).description}).` : "";
  if (width < siteFormat(format).width)
    throw unknown(`has ${width} columns, too few for the format ${format}.${likeness}`);
  if (given && found) throw unknown(`does not fit the format ${given}.${likeness}`);
  const hasLengths = table.preview.every((cells) => spanOf(cells) > 0);
  return zeroBased && format === "bismark-cov" && hasLengths ? "methyldackel" : format;
}

/** Where a file was read as counted from 1, while its rows have the look of BED. */
function baseWarnings(table: Table, { format, layout }: Omit<Recognised, "warnings">, stated: Stated): Warning[] {
  const { position, base, mergesStrands } = layout;
  // Merged CpGs and a bedGraph that has lost its track line look alike, except for Bismark's six decimals.
  const mayBeBedGraph =
    format === "bismark-cov" &&
    !stated.format &&
    mergesStrands &&
    !inMostRows(table, (cells) => /[.,]\d{6}$/.test(cells[3]));
  const mayBeBed =
    format === "columns" &&
    base === 1 &&
    table.preview.every((cells) => numberOf(cells[position + 1] ?? "") - numberOf(cells[position]) === 1);
  if (!mayBeBedGraph && !mayBeBed) return [];
  const message = mayBeBed
    ? `${table.name} was read as counted from 1, but has ends as BED does. If it is counted from 0, give ‹--zero-based›.`
    : `${table.name} was read as Bismark's merged CpGs, counted from 1. If it is counted from 0, give ‹--format› methyldackel, or for BISCUIT's -c, biscuit.`;
  return [warning("assumed-base", message)];
}

/** Stops at a second reading of the counts. Columns that the user named only draw a warning, as no flag says more. */
function otherReading({ format, layout }: Omit<Recognised, "warnings">, cause: string, other: Parts): Warning {
  const advice = `For that reading, give ${flagsFor(other, layout.base)}.`;
  if (format === "columns") return warning("doubtful-columns", `${cause} ${advice}`);
  const usual = `To read it as ${format} all the same, give ${flagsFor(partsOf(layout), layout.base)}.`;
  throw new DiscreteFdrError("ambiguous-columns", `${cause} ${advice} ${usual}`);
}

/** methylKit writes tiles in the layout of its sites. */
function tileWarnings(table: Table, format: SiteFormat): Warning[] {
  const [start, end] = table.hasHeader ? columnsOr(table, ["start", "end"], []) : [1, 2];
  if (!format.startsWith("methylkit-") || start === undefined) return [];
  const widthOf = (cells: string[]): number => numberOf(cells[end]) - numberOf(cells[start]) + 1;
  if (!inMostRows(table, (cells) => widthOf(cells) > 2)) return [];
  const found = `${table.name} holds tiles or regions, and each was read as one site at its first base.`;
  return [
    warning("tiles-as-sites", `${found} To write them with their ends, give ‹--tiles› ${widthOf(table.preview[0])}.`),
  ];
}

export function recognise(table: Table, stated: Stated): Recognised {
  const format = stated.columns ? "columns" : chooseFormat(table, stated);
  const own = format === "columns" ? layoutOfColumns(table, stated.columns ?? {}) : siteFormat(format).layout(table);
  const found = { format, layout: stated.zeroBased && own.isBaseOpen ? { ...own, base: 0 as const } : own } as const;
  const warnings = [...baseWarnings(table, found, stated), ...tileWarnings(table, format)];
  const other = otherPartsByHeader(table, own);
  if (other) warnings.push(otherReading(found, `The header of ${table.name} gives its counts other meanings.`, other));
  return { ...found, warnings };
}

/** The share of levels that may fit no whole count without a warning. */
const MOST_MISFITS = 0.1;

export function judgeSigns(table: Table, found: Recognised, { comparison, levels }: Signs): Warning[] {
  const parts = partsOf(found.layout);
  const [rows, misfits, aboveOne] = levels;
  if (showsTotal(comparison)) {
    const total = parts.unmethylated as number;
    const cause = `Column ${total + 1} of ${table.name} could be the total: the methylated reads often come close to it, but never pass it.`;
    return [otherReading(found, cause, { ...parts, unmethylated: undefined, total })];
  }
  if (parts.percent !== undefined && misfits > 0 && aboveOne === 0) {
    const flags = flagsFor({ ...parts, percent: undefined, fraction: parts.percent }, found.layout.base);
    const cause = `Column ${parts.percent + 1} of ${table.name} is never above 1, and as percentages its values are parts of a read.`;
    throw new DiscreteFdrError("ambiguous-columns", `${cause} If they are fractions, give ${flags}.`);
  }
  if (misfits <= MOST_MISFITS * rows) return [];
  const message = `${table.name} has ${misfits} of ${rows} levels that are no ratio of whole reads, so their counts were rounded. Check the columns of the level and the total.`;
  return [{ code: "rounded-counts", message }];
}
