import { forEachBlock } from "../classes/expand.js";
import type { Core } from "../laws/nulls.js";
import { core } from "../wasm/generated/core.js";
import type { Region } from "../wasm/workspace.js";
import type { DesignLabels } from "./design.js";

/** Columns a power of two apart would share cache sets. */
const PADDING = 16;

/** Some rows of every sample, wherever they are kept. */
export interface SampleCounts {
  rows: number;
  samples: number;
  /** Fills the block with the rows from `start` on. */
  load(block: SampleBlock, start: number): void;
}

export interface StatisticSettings {
  rho?: number;
  /** For the labellings that are drawn. */
  seed?: number;
  /** The covered samples that each group needs or, for the strata statistic, the strata that have both groups. */
  minSamples?: number;
  /** Limits on the successes of both groups together. */
  minTotal?: number;
  maxTotal?: number;
}

export interface Comparison {
  counts: SampleCounts;
  labels: DesignLabels;
  settings: StatisticSettings;
}

/** The successes and trials of some rows, in the memory that counts their classes. It lasts for the current scope. */
export class SampleBlock {
  readonly stride: number;
  readonly counts: Region<Float64Array>;

  constructor(
    readonly workspace: Core,
    source: SampleCounts,
    start = 0,
    readonly rows = source.rows,
  ) {
    this.stride = rows + PADDING;
    const address = workspace.keep.openBlock(source.samples, rows, this.stride);
    this.counts = workspace.region(Float64Array, address, 2 * source.samples * this.stride);
    source.load(this, start);
  }

  /** The statistics that follow compare these groups. */
  label({ groups, strata, strataCount }: DesignLabels): this {
    this.workspace.keep.useLabels(groups, strata, strataCount);
    return this;
  }

  /** Room for columns with a value a row, a stride apart. */
  reserve(width: number): Region<Float64Array> {
    return this.workspace.reserve(Float64Array, width * this.stride);
  }

  copyOut(held: Region<Float64Array>, columns: Float64Array[], start: number): void {
    for (const [j, column] of columns.entries()) column.set(held.from(j * this.stride).view(this.rows), start);
  }
}

/** Loads one block after another. */
export function forEachSampleBlock(
  workspace: Core,
  counts: SampleCounts,
  visit: (block: SampleBlock, start: number) => void,
): void {
  forEachBlock(counts.rows, (start, rows) =>
    workspace.scoped(() => visit(new SampleBlock(workspace, counts, start, rows), start)),
  );
}

/** The same in the shared workspace, with each block labelled. */
export function forEachLabelledBlock(
  { counts, labels }: Pick<Comparison, "counts" | "labels">,
  visit: (block: SampleBlock, start: number) => void,
): void {
  core.run((workspace) => forEachSampleBlock(workspace, counts, (block, start) => visit(block.label(labels), start)));
}

/**
 * Batches of packed columns, one after another. Each has the successes and then the failures of every sample.
 * `onTooDeep` hears of a sample's first row with 2^31 trials or more.
 */
export function packedCounts(
  batches: { bytes: Uint8Array; rows: number }[],
  samples: number,
  onTooDeep?: (row: number, sample: number, trials: number) => void,
): SampleCounts {
  return {
    rows: batches.reduce((sum, { rows }) => sum + rows, 0),
    samples,
    load({ workspace: { call }, rows: length, counts, stride }, start) {
      let [first, mayBeDeep] = [start, 0];
      for (const { bytes, rows } of batches) {
        const [from, to] = [Math.max(0, first), Math.min(rows, first + length)];
        if (from < to) mayBeDeep |= call.unpackSamples(bytes, rows, from, to - from, from - first);
        first -= rows;
      }
      for (let sample = 0; mayBeDeep && onTooDeep && sample < samples; sample++) {
        const row = call.checkSample(sample);
        if (row >= 0) onTooDeep(start + row, sample, counts.view()[(2 * sample + 1) * stride + row]);
      }
    },
  };
}
