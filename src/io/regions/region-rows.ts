// The rows of a table of regions, with checked coordinates.
import { DiscreteFdrError } from "../../core/errors.js";
import type { Source } from "../bytes/source.js";
import { withBlocks } from "../table/make-table.js";
import { readings } from "../table/number-text.js";
import { openAnyTable } from "../table/open-table.js";
import type { Batch, ReadOptions, Table } from "../table/types.js";
import { findRegionLayout, RANGE, type RegionLayout, unknownRegions } from "./region-layout.js";

/** As in BED, `start` counts from 0 and `end` is the first base past the region. */
export interface Interval {
  start: number;
  end: number;
  strand: "+" | "-" | ".";
}

export interface RegionTable {
  table: Table;
  layout: RegionLayout;
}

const NOT_A_REGION = /^(#|(track|browser)(\s|$))/;
const LARGEST_COORDINATE = 2 ** 32 - 1;
/** Ensembl's tables have numbers. */
const STRANDS: Record<string, Interval["strand"] | undefined> = { "+": "+", "-": "-", "−": "-", 1: "+", "-1": "-" };

export const noRegions = (name: string): DiscreteFdrError =>
  new DiscreteFdrError("empty-file", `${name} has no regions.`);

/** A list of ranges has no numbers to show that its first line is no header. */
async function openWith(source: Source, options: ReadOptions): Promise<Table> {
  const table = await openAnyTable(source, { ...options, isRagged: true });
  const hasHeader = table.hasHeader && !table.columns.some((title) => RANGE.test(title));
  return hasHeader === table.hasHeader ? table : openAnyTable(source, { ...options, isRagged: true, header: false });
}

export async function openRegionTable(source: Source): Promise<RegionTable> {
  const detected = await openWith(source, {});
  // The commas of BED12 and of chr1:1,000-2,000 can pass for the delimiter.
  for (const delimiter of [undefined, "tab", "space"] as const) {
    const table = delimiter && detected.layout.delimiter ? await openWith(source, { delimiter }) : detected;
    const layout = table.preview.length > 0 && findRegionLayout(table);
    if (!layout || /\s\d+\s+\d/.test(table.preview[0][layout.chromosome])) continue;
    if ((layout.name ?? 0) < table.columns.length || !table.layout.delimiter) return { table, layout };
    // Only some lines of a BED file may have a name.
    const columns = [...table.columns, `column_${table.columns.length + 1}`];
    return { table: withBlocks({ ...table, columns, layout: { ...table.layout, columns } }, table.blocks), layout };
  }
  throw detected.preview.length > 0 ? unknownRegions(detected) : noRegions(source.name);
}

function coordinate(batch: Batch, row: number, column: number, text: string, least: number): number {
  const found = readings(text);
  const value = Number(found[0]?.text);
  if (found.length === 1 && Number.isInteger(value) && value >= least && value <= LARGEST_COORDINATE) return value;
  const rule =
    found.length > 1
      ? `it could be ${value} or ${Number(found[1].text)}. Write coordinates with digits alone`
      : `a coordinate must be a whole number from ${least} to 2^32 − 1`;
  throw batch.error("invalid-region", row, column, rule);
}

export function intervalAt(batch: Batch, row: number, layout: RegionLayout): Interval {
  let [first, last] = [batch.text(row, layout.start), batch.text(row, layout.end)];
  let strand = layout.strand === undefined ? "." : batch.text(row, layout.strand);
  if (layout.start === layout.end) {
    const match = RANGE.exec(first);
    if (!match) throw batch.error("invalid-region", row, layout.start, "a range must be like chr1:101-200");
    [first, last, strand] = [match[2].replaceAll(",", ""), match[3].replaceAll(",", ""), match[4] ?? strand];
  }
  const start = coordinate(batch, row, layout.start, first, layout.base);
  const end = coordinate(batch, row, layout.end, last, 0);
  if (end < start) throw batch.error("invalid-region", row, layout.end, `the end is before the start, ${start}`);
  return { start: start - layout.base, end, strand: Object.hasOwn(STRANDS, strand) ? (STRANDS[strand] ?? ".") : "." };
}

export const cellAt = (batch: Batch, row: number, column: number | undefined, { columns }: Table): string =>
  column === undefined || column >= columns.length ? "" : batch.text(row, column);

/** Passes over a browser's settings between the rows, and stops at the sequences that may end a GFF3 file. */
export async function eachRegionRow(
  { table, layout }: RegionTable,
  use: (batch: Batch, row: number, chromosome: string) => void,
): Promise<void> {
  for await (const batch of table.batches()) {
    const { codes, labels } = batch.labels(layout.chromosome);
    const isSkipped = labels.map((label) => NOT_A_REGION.test(label));
    const names = layout.start === layout.end ? labels.map((label) => RANGE.exec(label)?.[1] ?? label) : labels;
    for (let row = 0; row < batch.length; row++) {
      const chromosome = names[codes[row]];
      if (layout.isAnnotation && chromosome.startsWith(">")) return;
      if (chromosome === "") throw batch.error("invalid-region", row, layout.chromosome, "a region needs a chromosome");
      if (!isSkipped[codes[row]]) use(batch, row, chromosome);
    }
  }
}
