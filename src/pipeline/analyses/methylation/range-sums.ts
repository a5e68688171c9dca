// The worker's side of tiles and regions: from ranges of sites to their rows.
import { forEachSampleBlock, packedCounts, type SampleCounts } from "../../../core/design/sample-block.js";
import { core } from "../../../core/wasm/generated/core.js";
import { recycle } from "../../../io/buffers.js";
import type { SiteRanges } from "../../../io/regions/site-ranges.js";
import { PLACE_COLUMNS } from "../../../io/sites/join-range.js";
import { packedBatches } from "../../../io/table/column-batch.js";
import { type Block, packBlock, textColumn } from "../../../io/table/column-table.js";
import type { TableBlock } from "../../../io/table/types.js";

function countsOf({ blocks }: SiteRanges, samples: number): SampleCounts {
  const batches = blocks.flatMap((block) => packedBatches(block, PLACE_COLUMNS.length + 2 * samples));
  return packedCounts(
    batches.map(({ rows, from }) => ({ bytes: from[PLACE_COLUMNS.length], rows })),
    samples,
  );
}

function placesOf({ columns: [codes, starts, ends, sites], chromosomes, regions, isStranded }: SiteRanges): Block {
  const parts = isStranded ? (["name", "strand"] as const) : (["name"] as const);
  const named = regions ? parts.map((part) => textColumn(regions.map((region) => region[part]))) : [];
  return [{ values: codes, labels: chromosomes }, { values: starts }, { values: ends }, ...named, { values: sites }];
}

/** Each range's place, its sites, and each sample's reads added up. */
export function sumRanges({ ranges, samples }: { ranges: SiteRanges; samples: number }): TableBlock {
  const { length } = ranges.firsts;
  const sums = core.run((workspace) => {
    const [firsts, sites] = [ranges.firsts, ranges.columns[3]].map((column) => workspace.hold(column));
    const held = workspace.hold(new Float64Array(2 * samples * length));
    forEachSampleBlock(workspace, countsOf(ranges, samples), (_, start) =>
      workspace.call.addToRanges(start, firsts, sites, length, held),
    );
    return Array.from({ length: 2 * samples }, (_, j) => ({
      values: held
        .from(j * length)
        .view(length)
        .slice(),
    }));
  });
  for (const { bytes } of ranges.blocks) recycle(bytes);
  return packBlock([...placesOf(ranges), ...sums], ranges.progress);
}
