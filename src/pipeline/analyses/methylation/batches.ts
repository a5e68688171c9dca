// The worker's side of methylation: from a batch's counts to its moments, its law's columns and its effects.

import type { Design } from "../../../core/design/design.js";
import { labelsOf } from "../../../core/design/design.js";
import { findMoments, type MomentSums } from "../../../core/design/moments.js";
import { contestsOf } from "../../../core/design/relabel.js";
import { packedCounts, type SampleBlock, type SampleCounts } from "../../../core/design/sample-block.js";
import { type Comparison, columnsOf, fillEffects, STATISTICS, type Statistic } from "../../../core/design/statistic.js";
import { DiscreteFdrError } from "../../../core/errors.js";
import type { Batch } from "../../../io/index.js";
import type { Genes } from "../../../io/regions/genes.js";
import { once } from "../../once.js";
import type { BatchRows } from "../analysis.js";
import { intervalsOf } from "../intervals.js";
import { geneColumns } from "./genes.js";
import { type MethylationSettings, needsRho, relabelsRegions, statisticOf } from "./settings.js";

export interface SitePlan {
  /** Of the table's samples. */
  design: Design;
  /** The first of their columns. */
  firstCount: number;
  genes?: Genes;
}

/** The same counts, which are refused at a pile-up that would swamp ρ0. */
function withoutPileUps(counts: SampleCounts, batch: Batch, { samples }: Design): SampleCounts {
  function load(block: SampleBlock, start: number): void {
    counts.load(block, start);
    for (const [i, { name }] of samples.entries()) {
      const bad = block.workspace.call.checkSample(i);
      if (bad < 0) continue;
      const place = `${batch.text(start + bad, 0)}:${batch.text(start + bad, 1)}`;
      const found = `Sample ${name} has ${block.counts.view()[(2 * i + 1) * block.stride + bad]} reads at ${place}`;
      throw new DiscreteFdrError(
        "limit-exceeded",
        `${found}, and the limit is 2^31 − 1. Option ‹maxCoverage› leaves out pile-ups.`,
      );
    }
  }
  return { ...counts, load };
}

function comparisonOf(batch: Batch, { design, firstCount }: SitePlan, settings: MethylationSettings): Comparison {
  const counts = packedCounts([{ bytes: batch.packedFrom(firstCount), rows: batch.length }], design.samples.length);
  return {
    counts: needsRho(settings) ? withoutPileUps(counts, batch, design) : counts,
    labels: labelsOf(design),
    settings,
  };
}

export const batchMoments = ([plan, settings]: [SitePlan, MethylationSettings], batch: Batch): MomentSums =>
  findMoments(comparisonOf(batch, plan, settings));

/** The effects of relabelled rows end with their nominal p and its logarithm. */
function relabelledRows(columns: object, effects: () => Float64Array[]): BatchRows {
  return { columns, effects: () => effects().slice(0, 4), p: () => effects()[4], logP: () => effects()[5] };
}

function testedRows(batch: Batch, plan: SitePlan, settings: MethylationSettings): BatchRows {
  const statistic: Statistic = STATISTICS[statisticOf(settings)];
  const { prepared } = batch;
  if (relabelsRegions(settings)) return relabelledRows(contestsOf(prepared.slice(statistic.effects)), () => prepared);
  const comparison = comparisonOf(batch, plan, settings);
  const columns = columnsOf(statistic, comparison);
  let wanted: Uint8Array | undefined;
  const wantOnly = (rows: Uint8Array): void => {
    wanted = rows;
  };
  const effects = once(() => {
    const own = Array.from({ length: statistic.effects }, (_, j) => batch.scratch(`effect ${j}`));
    fillEffects(statistic, { ...comparison, wanted }, own);
    return own;
  });
  if (settings.relabel) return { ...relabelledRows(columns, effects), wantOnly };
  // Pooled rows keep their effects where a filter leaves them out.
  const unfiltered = needsRho(settings) ? comparison : { ...comparison, settings: {} };
  return {
    columns,
    effects: () => [...effects(), ...intervalsOf(() => columnsOf(statistic, unfiltered).toArrays(4), settings)],
  };
}

export function readSites(batch: Batch, plan: SitePlan, settings: MethylationSettings): BatchRows {
  const { genes } = plan;
  return { ...testedRows(batch, plan, settings), annotations: genes && (() => geneColumns(batch, genes)) };
}
