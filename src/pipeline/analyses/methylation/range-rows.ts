// The worker's side of tiles and regions: from ranges of sites to their rows.

import { BLOCK_ROWS } from "../../../core/classes/class-table.js";
import type { DesignLabels } from "../../../core/design/design.js";
import { CONTEST_COLUMNS, useRelabelling } from "../../../core/design/relabel.js";
import { forEachSampleBlock, packedCounts, SampleBlock, type SampleCounts } from "../../../core/design/sample-block.js";
import { STATISTICS } from "../../../core/design/statistic.js";
import { countAtMost } from "../../../core/ties.js";
import { core } from "../../../core/wasm/generated/core.js";
import { text } from "../../../core/wasm/generated/text.js";
import { output } from "../../../core/wasm/workspace.js";
import { ByteList, bytesOf, recycle } from "../../../io/buffers.js";
import type { SiteRanges } from "../../../io/regions/site-ranges.js";
import { PLACE_COLUMNS } from "../../../io/sites/join-range.js";
import { packedBatches } from "../../../io/table/column-batch.js";
import { type Block, packBlock, textColumn } from "../../../io/table/column-table.js";
import type { TableBlock } from "../../../io/table/types.js";
import type { MethylationSettings } from "./settings.js";

export interface RangeTask {
  ranges: SiteRanges;
  labels: DesignLabels;
  settings: MethylationSettings;
}

function countsOf({ blocks }: SiteRanges, samples: number): SampleCounts {
  const batches = blocks.flatMap((block) => packedBatches(block, PLACE_COLUMNS.length + 2 * samples));
  return packedCounts(
    batches.map(({ rows, columns }) => ({ bytes: columns(PLACE_COLUMNS.length), rows })),
    samples,
  );
}

function placesOf({ columns: [codes, starts, ends, sites], chromosomes, regions, isStranded }: SiteRanges): Block {
  const parts = isStranded ? (["name", "strand"] as const) : (["name"] as const);
  const named = regions ? parts.map((part) => textColumn(regions.map((region) => region[part]))) : [];
  return [{ values: codes, labels: chromosomes }, { values: starts }, { values: ends }, ...named, { values: sites }];
}

/** Each range's place, its sites, and each sample's reads added up. */
function sumRanges({ ranges, labels }: RangeTask): TableBlock {
  const samples = labels.groups.length;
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
  return packBlock([...placesOf(ranges), ...sums], ranges.progress);
}

/** Gives the stretches the starts and ends of their best windows, to which `firsts` and the sites have been narrowed. */
function placeWindows({ blocks, firsts, columns: [, starts, ends, sites] }: SiteRanges, samples: number): void {
  const batches = blocks.flatMap((block) => packedBatches(block, PLACE_COLUMNS.length + 2 * samples));
  text.run((workspace) => {
    const positions = workspace.reserve(
      Float64Array,
      batches.reduce((sum, { rows }) => sum + rows, 0),
    );
    let at = 0;
    for (const { rows, columns } of batches) {
      workspace.call.unpackColumns(columns(1, 2), 1, rows, positions.from(at), rows);
      at += rows;
    }
    workspace.call.placeRanges(positions, firsts, sites, firsts.length, output(starts), output(ends));
  });
}

/** Each range's place, its sites, and each sample's level. Its effects and its contest are prepared columns. */
function relabelRanges({ ranges, labels, settings }: RangeTask): TableBlock {
  const { rho = 0, findRegions } = settings;
  const [samples, length] = [labels.groups.length, ranges.firsts.length];
  const counts = countsOf(ranges, samples);
  const width = STATISTICS.relabelled.effects + CONTEST_COLUMNS;
  return core.run((workspace) => {
    const { call } = workspace;
    const [firsts, sites] = [ranges.firsts, ranges.columns[3]].map((column) => workspace.hold(column));
    const results = workspace.reserve(Float64Array, (width + samples) * length);
    const withBlock = (start: number, rows: number, work: () => void): void =>
      workspace.scoped(() => {
        useRelabelling(new SampleBlock(workspace, counts, start, rows).label(labels), settings);
        work();
      });
    if (findRegions) {
      for (let from = 0, to = 0; from < length; from = to) {
        const start = ranges.firsts[from];
        to = countAtMost(ranges.firsts, start + BLOCK_ROWS);
        const rows = ranges.firsts[to - 1] + ranges.columns[3][to - 1] - start;
        withBlock(start, rows, () => call.relabelStretches(rho, start, firsts, sites, from, to, results, length));
      }
      ranges.firsts.set(firsts.view());
      ranges.columns[3].set(sites.view());
      placeWindows(ranges, samples);
    } else {
      const sums = workspace.hold(new Float64Array(call.sumsARange(samples) * length));
      forEachSampleBlock(workspace, counts, (block, start) => {
        useRelabelling(block.label(labels), settings);
        call.addToRelabelledRanges(rho, start, firsts, sites, length, sums);
      });
      withBlock(0, 0, () => call.relabelRanges(rho, length, sums, results));
    }
    const levels = Array.from({ length: samples }, (_, i) => ({
      values: results.from((width + i) * length).view(length),
    }));
    const prepared = new ByteList().append(bytesOf(results.view(width * length))).bytes;
    return { ...packBlock([...placesOf(ranges), ...levels], ranges.progress), prepared };
  });
}

export function rangeRows(task: RangeTask): TableBlock {
  const block = (task.settings.relabel ? relabelRanges : sumRanges)(task);
  for (const { bytes } of task.ranges.blocks) recycle(bytes);
  return block;
}
