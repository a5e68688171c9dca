// The reads of a batch of sites, checked against all else that their rows say.
import { type Region, updated } from "../../core/wasm/workspace.js";
import { COMPARISON_SUMS } from "../columns/totals-by-data.js";
import type { BlockBatch } from "../table/batch.js";
import { LEVEL_TOLERANCE, type Level, percentAt, type SiteLayout } from "./layout.js";

/** methylKit keeps a site if nine in ten of its reads are C or T. */
const LEAST_PERCENT_SUM = 89;
const MOST_PERCENT_SUM = 101;

/** What only the whole file can show. Its blocks' signs add up. */
export interface Signs {
  /** Of methylated against unmethylated reads, where nothing else shows that the second are no totals. */
  comparison: Float64Array;
  /** Of levels that were turned into counts: how many, those that fit no whole count, and those above 1. */
  levels: Float64Array;
}

export const noSigns = (): Signs => ({ comparison: new Float64Array(COMPARISON_SUMS), levels: new Float64Array(3) });

type Column = Region<Float64Array>;
export type Counts = [methylated: Column, unmethylated: Column];

const MISFIT = "The file does not fit this layout: check ‹--format› or ‹--site-columns›";

function restOf(batch: BlockBatch, column: number, part: Column, total: Column): Column {
  const bad = batch.scanner.kernels.subtractCounts(part, total, batch.length, total);
  if (bad >= 0) throw batch.error("invalid-count", bad, column, `it is above the site's total. ${MISFIT}`);
  return total;
}

function countsByLevel(batch: BlockBatch, layout: SiteLayout, signs: Signs): Counts {
  const { kernels } = batch.scanner;
  const { calledPerMille, otherPercent } = layout;
  const level = layout.level as Level;
  const { column } = level;
  let total = batch.hold(layout.total as number, "count", "total");
  /** The reads of the total that a column's values are a share of, in place of the values. */
  function readsAt({ column, scale }: Level, values: Column, sums = noSigns().levels): Column {
    const bad = kernels.countsFromLevels(values, total, batch.length, scale, LEVEL_TOLERANCE, updated(sums));
    if (bad < 0) return values;
    throw batch.error("invalid-number", bad, column, `it must be from 0 to ${scale}. ${MISFIT}`);
  }
  if (calledPerMille !== undefined)
    total = readsAt({ column: calledPerMille, scale: 1000 }, batch.hold(calledPerMille, "number", "called"));
  const first = batch.hold(column, "number", "first");
  if (otherPercent === undefined) return [readsAt(level, first, signs.levels), restOf(batch, column, first, total)];
  const second = batch.hold(otherPercent, "number", "second");
  const bad = kernels.firstSumOutside(first, second, total, batch.length, LEAST_PERCENT_SUM, MOST_PERCENT_SUM);
  if (bad < 0) return [readsAt(level, first), readsAt(percentAt(otherPercent), second)];
  const rule = `with the ${batch.text(bad, otherPercent)} beside it, the frequencies do not add up to 100`;
  const advice =
    Math.abs(first.view()[bad] + second.view()[bad] - 1) < 0.1
      ? "For fractions, give ‹--site-columns› with fraction and total"
      : MISFIT;
  throw batch.error("invalid-number", bad, column, `${rule}. ${advice}`);
}

function givenCounts(batch: BlockBatch, layout: SiteLayout, { comparison }: Signs): Counts {
  const { kernels } = batch.scanner;
  const { length } = batch;
  const { methylated, unmethylated = [] } = layout;
  const columns = methylated === undefined ? unmethylated : [methylated, ...unmethylated];
  const first = batch.hold(columns[0], "count", "first");
  const second = columns.length > 1 && batch.hold(columns[1], "count", "second");
  const total = layout.total === undefined ? undefined : batch.hold(layout.total, "count", "total");
  if (!second) {
    const rest = restOf(batch, columns[0], first, total as Column);
    return methylated === undefined ? [rest, first] : [first, rest];
  }
  for (const column of columns.slice(2)) kernels.addInto(second, batch.hold(column, "count", "parsed"), length);
  if (!total && !layout.level && !layout.areCountsSeparate)
    kernels.compareCounts(first, second, length, updated(comparison));
  const bad = total ? kernels.firstOffTotal(first, second, total, length, layout.isTotalBound ?? false) : -1;
  if (bad < 0) return [first, second];
  const rule = `the coverage does not agree with the sum of columns ${columns.map((column) => column + 1).join(" and ")}`;
  throw batch.error("invalid-count", bad, layout.total as number, `${rule}. ${MISFIT}`);
}

export function readSiteCounts(batch: BlockBatch, layout: SiteLayout, signs: Signs): Counts {
  const { level, groupSize } = layout;
  if (layout.methylated === undefined && !layout.unmethylated) return countsByLevel(batch, layout, signs);
  const { kernels } = batch.scanner;
  const counts = givenCounts(batch, layout, signs);
  if (level) {
    const levels = batch.hold(level.column, "number", "parsed");
    const bad = kernels.firstOffLevel(...counts, levels, batch.length, level.scale, LEVEL_TOLERANCE);
    if (bad >= 0) {
      const [x, y] = counts.map((own) => own.view()[bad]);
      const rule = `it does not agree with ${x} methylated reads of ${x + y}`;
      throw batch.error("invalid-number", bad, level.column, `${rule}. ${MISFIT}`);
    }
  }
  if (groupSize === undefined) return counts;
  const sizes = batch.hold(groupSize, "count", "parsed");
  for (const own of counts) {
    const bad = kernels.divideCounts(own, sizes, batch.length);
    if (bad >= 0) throw batch.error("invalid-count", bad, groupSize, `the counts are no multiples of it. ${MISFIT}`);
  }
  return counts;
}
