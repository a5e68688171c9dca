// Cuts a table of joined sites into tiles or regions, a list at a time. Each list comes with the sites that it covers.
import { text } from "../../core/wasm/generated/text.js";
import { recycle } from "../buffers.js";
import type { SiteTable } from "../sites/join-sites.js";
import { loadKept } from "../store.js";
import { packedBatches } from "../table/column-batch.js";
import { rowsOfBlock } from "../table/column-table.js";
import type { TableBlock } from "../table/types.js";
import type { BedRegion } from "./read-regions.js";

/** The width of tiles, stretches of nearby sites, or a function from a chromosome to its regions. */
export type Intervals = number | "stretches" | ((chromosome: string) => BedRegion[]);

const MOST_RANGES = 4096;

/** Ranges of sites, as plain data. */
export interface SiteRanges {
  /** Codes of `chromosomes`, starts and ends as in BED, and the number of sites. */
  columns: [chromosomes: Float64Array, starts: Float64Array, ends: Float64Array, sites: Float64Array];
  chromosomes: string[];
  /** If they are given. */
  regions?: BedRegion[];
  /** Each has only the sites of its strand, so the ranges' rows are not in order. */
  isStranded?: boolean;
  /** Each range's first site, among the rows of `blocks`. */
  firsts: Float64Array;
  blocks: TableBlock[];
  progress: number;
}

async function withBlocks(
  { kept, chromosomes }: SiteTable,
  columns: Float64Array[],
  regions?: BedRegion[],
): Promise<SiteRanges> {
  const [ranks, starts, ends, numbers, sites, firsts] = columns;
  const end = firsts.reduce((most, first, i) => Math.max(most, first + sites[i]), 0);
  const reached = kept.filter(
    (block) => block.firstLine <= end && block.firstLine + rowsOfBlock(block) > firsts[0] + 1,
  );
  const before = reached[0].firstLine - 1;
  return {
    columns: [ranks.map((rank) => rank - ranks[0]), starts, ends, sites],
    chromosomes: chromosomes.slice(ranks[0], ranks[ranks.length - 1] + 1),
    regions: regions && Array.from(numbers, (number) => regions[number]),
    firsts: firsts.map((first) => first - before),
    blocks: await Promise.all(
      reached.map(async ({ bytes, batchRows }) => ({ bytes: await loadKept(bytes), batchRows, progress: 0 })),
    ),
    progress: reached[0].progress,
  };
}

/** The ranges with at least `minSites` sites. `onEnd` hears how many had some, but too few. */
export async function* siteRanges(
  sites: SiteTable,
  intervals: Intervals,
  minSites: number,
  onEnd: (sparse: number) => void,
): AsyncGenerator<SiteRanges> {
  const workspace = text.open();
  const { call, keep } = workspace;
  const lists = typeof intervals === "function" ? sites.chromosomes.map(intervals) : undefined;
  const regions = lists?.flat();
  const bounds = lists?.flatMap((own, rank) => own.flatMap(({ start, end }) => [rank, start, end])) ?? [];
  const listed = workspace.reserve(Float64Array, 6 * MOST_RANGES);
  const tileWidth = typeof intervals === "number" ? intervals : 0;
  keep.openRanges(tileWidth, Uint32Array.from(bounds), regions?.length ?? -1, minSites);
  for (const [i, block] of sites.kept.entries()) {
    const bytes = await loadKept(block.bytes);
    keep.reservePlaces(rowsOfBlock(block));
    for (const { rows, columns } of packedBatches({ ...block, bytes, prepared: undefined }, sites.columns.length))
      call.addPlaces(columns(0, 2), rows, block.firstChromosome);
    recycle(bytes);
    call.settlePlaces(i === sites.kept.length - 1);
    for (let count = call.nextRanges(listed, MOST_RANGES); count > 0; count = call.nextRanges(listed, MOST_RANGES)) {
      const columns = [0, 1, 2, 3, 4, 5].map((j) => listed.view().slice(j * MOST_RANGES, j * MOST_RANGES + count));
      yield await withBlocks(sites, columns, regions);
    }
  }
  onEnd(call.sparseRanges());
}
