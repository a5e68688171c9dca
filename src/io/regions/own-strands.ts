// Keeps each region to the sites of its own strand. These are gathered by strand, so that a region is a range again.
import { text } from "../../core/wasm/generated/text.js";
import { updated } from "../../core/wasm/workspace.js";
import { ByteList, recycle } from "../buffers.js";
import { STRANDS } from "../sites/vocabulary.js";
import { packedBatches } from "../table/column-batch.js";
import { packColumns, rowsOfBlock } from "../table/column-table.js";
import type { TableBlock } from "../table/types.js";
import type { SiteRanges } from "./site-ranges.js";

/** The sites of one strand, and how many of them come before each row. */
function sitesOfStrand(blocks: TableBlock[], width: number, strand: number): [TableBlock, Float64Array] {
  const before = new Float64Array(1 + blocks.reduce((sum, block) => sum + rowsOfBlock(block), 0));
  const [packed, batchRows] = [new ByteList(), [] as number[]];
  let first = 0;
  for (const { rows, columns: bytesOf } of blocks.flatMap((block) => packedBatches(block, width))) {
    text.run((workspace) => {
      const columns = workspace.reserve(Float64Array, width * rows);
      workspace.call.unpackColumns(bytesOf(), width, rows, columns, rows);
      const kept = workspace.call.keepStrand(
        columns,
        width,
        rows,
        strand,
        updated(before.subarray(first, first + rows + 1)),
      );
      if (kept === 0) return;
      packed.append(packColumns(workspace, columns, rows, width, kept));
      batchRows.push(kept);
    });
    first += rows;
  }
  return [{ bytes: packed.bytes, batchRows, progress: 0 }, before];
}

/** A region without a strand keeps both. `onSparse` hears of each that is left with some sites, but too few. */
export async function* onOwnStrands(
  lists: AsyncIterable<SiteRanges>,
  width: number,
  minSites: number,
  onSparse: () => void,
): AsyncGenerator<SiteRanges> {
  for await (const ranges of lists) {
    const { columns, firsts, regions = [] } = ranges;
    const sites = columns[3];
    const hasBoth = regions.some(({ strand }) => strand === ".");
    const blocks = hasBoth ? [...ranges.blocks] : [];
    for (const strand of ["+", "-"]) {
      const offset = blocks.reduce((sum, block) => sum + rowsOfBlock(block), 0);
      const [block, before] = sitesOfStrand(ranges.blocks, width, STRANDS.indexOf(strand));
      blocks.push(block);
      for (const [i, region] of regions.entries()) {
        if (region.strand !== strand) continue;
        sites[i] = before[firsts[i] + sites[i]] - before[firsts[i]];
        firsts[i] = offset + before[firsts[i]];
        if (sites[i] > 0 && sites[i] < minSites) onSparse();
      }
    }
    if (!hasBoth) for (const { bytes } of ranges.blocks) recycle(bytes);
    const isKept = (_: unknown, i: number): boolean => sites[i] >= minSites;
    if (!sites.some(isKept)) continue;
    yield {
      ...ranges,
      columns: columns.map((column) => column.filter(isKept)) as SiteRanges["columns"],
      firsts: firsts.filter(isKept),
      regions: regions.filter(isKept),
      isStranded: true,
      blocks,
    };
  }
}
