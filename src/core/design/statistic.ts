// A statistic turns the samples' counts and a design into the rows of a law, and into effects.

import { ComputedColumns } from "../laws/rows.js";
import type { LawName } from "../laws/table.js";
import type { Region } from "../wasm/workspace.js";
import type { DesignLabels } from "./design.js";
import { momentsOfBlock } from "./moments.js";
import { CONTEST_COLUMNS, useRelabelling } from "./relabel.js";
import { type Comparison, forEachLabelledBlock, SampleBlock } from "./sample-block.js";

/** Columns of a block: those of the law, and the effects. */
export interface Computed {
  columns: Region<Float64Array>;
  effects: Region<Float64Array>;
}

export interface Statistic {
  law: Exclude<LawName, "custom">;
  /** For a law that takes lists: their lengths. */
  shape?(labels: DesignLabels): number[];
  /** How many columns of effects it gives. The first are each group's level, and the second less the first. */
  effects: number;
  /** Runs on the labelled block. It may give `only` one part. */
  compute(block: SampleBlock, comparison: Comparison, only?: keyof Computed): Computed;
}

const LEVEL_COLUMNS = 3;

const tablesOf = (block: SampleBlock, { strataCount }: DesignLabels): Computed => ({
  columns: block.reserve(4 * strataCount),
  effects: block.reserve(LEVEL_COLUMNS),
});

export const STATISTICS = {
  /** The reads of each group, added up. */
  pooled: {
    law: "fisher",
    effects: LEVEL_COLUMNS,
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
    effects: LEVEL_COLUMNS,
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
    effects: LEVEL_COLUMNS,
    compute(block, { labels, settings }) {
      const { columns, effects } = tablesOf(block, labels);
      block.workspace.call.shrunkenTables(momentsOfBlock(block, settings), settings.rho ?? 0, columns, effects);
      return { columns, effects };
    },
  },
  /** A contest between labellings. Its effects go on with the score, the nominal p and its logarithm. */
  relabelled: {
    law: "relabelling",
    effects: LEVEL_COLUMNS + 3,
    compute(block, { settings }, only) {
      const [columns, effects] = [block.reserve(CONTEST_COLUMNS), block.reserve(this.effects)];
      useRelabelling(block, settings);
      block.workspace.call.relabelSites(
        settings.rho ?? 0,
        only === "effects" ? null : columns,
        only === "columns" ? null : effects,
      );
      return { columns, effects };
    },
  },
} satisfies Record<string, Statistic>;

/** The input of the statistic's law. It is computed block by block as it is counted, and fills `effects` meanwhile. */
export function columnsOf(statistic: Statistic, comparison: Comparison, effects: Float64Array[] = []): ComputedColumns {
  const { counts, labels } = comparison;
  return new ComputedColumns(counts.rows, statistic.shape?.(labels) ?? [], (workspace, start, rows) => {
    const block = new SampleBlock(workspace, counts, start, rows).label(labels);
    const computed = statistic.compute(block, comparison, effects.length > 0 ? undefined : "columns");
    block.copyOut(computed.effects, effects, start);
    return { values: computed.columns, stride: block.stride };
  });
}

export function fillEffects(statistic: Statistic, comparison: Comparison, effects: Float64Array[]): void {
  forEachLabelledBlock(comparison, (block, start) =>
    block.copyOut(statistic.compute(block, comparison, "effects").effects, effects, start),
  );
}
