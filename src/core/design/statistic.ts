// A statistic turns the samples' counts and a design into the rows of a law, and into effects.
import { ComputedColumns } from "../laws/rows.js";
import type { LawName } from "../laws/table.js";
import { core } from "../wasm/generated/core.js";
import type { Region } from "../wasm/workspace.js";
import type { DesignLabels } from "./design.js";
import { forEachSampleBlock, SampleBlock, type SampleCounts } from "./sample-block.js";

export interface StatisticSettings {
  rho?: number;
  /** The covered samples that each group needs or, with strata, the strata that have both groups. */
  minSamples?: number;
  /** Limits on the successes of both groups together. */
  minTotal?: number;
  maxTotal?: number;
}

export interface Comparison {
  counts: SampleCounts;
  labels: DesignLabels;
  settings: StatisticSettings;
  /** A column for each of the sites' moments, which `findMoments` fills. */
  moments?: Float64Array[];
}

/** Columns of a block: those of the law, and the effects. */
export interface Computed {
  columns: Region<Float64Array>;
  effects: Region<Float64Array>;
}

export interface Statistic {
  law: Exclude<LawName, "custom">;
  /** For a law that takes lists: their lengths. */
  shape?(labels: DesignLabels): number[];
  usesMoments?: boolean;
  /** Runs on the labelled block, whose first row is the comparison's row `start`. */
  compute(block: SampleBlock, comparison: Comparison, start: number): Computed;
}

/** Each group's level, and the second less the first. */
export const LEVEL_COLUMNS = 3;

const tablesOf = (block: SampleBlock, { strataCount }: DesignLabels): Computed => ({
  columns: block.reserve(4 * strataCount),
  effects: block.reserve(LEVEL_COLUMNS),
});

export const STATISTICS = {
  /** The reads of each group, added up. */
  pooled: {
    law: "fisher",
    compute(block, { labels, settings: { minTotal = 0, maxTotal = Infinity } }) {
      const { call } = block.workspace;
      const { columns, effects } = tablesOf(block, labels);
      call.pooledTables(columns);
      call.pooledLevels(columns, effects);
      call.dropByTotal(minTotal, maxTotal, columns);
      return { columns, effects };
    },
  },
  /** The same within each stratum. */
  strata: {
    law: "mantel-haenszel",
    shape: ({ strataCount }) => [strataCount],
    compute(block, { labels, settings: { minSamples = 1, minTotal = 0, maxTotal = Infinity } }) {
      const { call } = block.workspace;
      const { columns, effects } = tablesOf(block, labels);
      call.pooledTables(columns);
      call.strataLevels(columns, minSamples, effects);
      call.dropByTotal(minTotal, maxTotal, columns);
      return { columns, effects };
    },
  },
  /** The independent reads that each group's samples are worth. */
  shrunken: {
    law: "fisher",
    usesMoments: true,
    compute(block, { labels, settings: { rho = 0 }, moments = [] }, start) {
      const { columns, effects } = tablesOf(block, labels);
      block.workspace.call.shrunkenTables(block.copyIn(moments, start), rho, columns, effects);
      return { columns, effects };
    },
  },
} satisfies Record<string, Statistic>;

/** The input of the statistic's law. It is computed block by block as it is counted, and fills `effects` meanwhile. */
export function columnsOf(statistic: Statistic, comparison: Comparison, effects: Float64Array[] = []): ComputedColumns {
  const { counts, labels } = comparison;
  return new ComputedColumns(counts.rows, statistic.shape?.(labels) ?? [], (workspace, start, rows) => {
    const block = new SampleBlock(workspace, counts, start, rows).label(labels);
    const computed = statistic.compute(block, comparison, start);
    block.copyOut(computed.effects, effects, start);
    return { values: computed.columns, stride: block.stride };
  });
}

export function fillEffects(statistic: Statistic, comparison: Comparison, effects: Float64Array[]): void {
  core.run((workspace) =>
    forEachSampleBlock(workspace, comparison.counts, (block, start) =>
      block.copyOut(statistic.compute(block.label(comparison.labels), comparison, start).effects, effects, start),
    ),
  );
}
