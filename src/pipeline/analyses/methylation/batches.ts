// The worker's side of methylation: from a batch's counts to its moments, its law's columns and its effects.

import type { Design, DesignLabels } from "../../../core/design/design.js";
import { findMoments, type MomentSums } from "../../../core/design/moments.js";
import { contestsOf } from "../../../core/design/relabel.js";
import { type Comparison, packedCounts } from "../../../core/design/sample-block.js";
import { columnsOf, fillEffects, STATISTICS, type Statistic } from "../../../core/design/statistic.js";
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
  labels: DesignLabels;
  /** The first of their columns. */
  firstCount: number;
  genes?: Genes;
}

function comparisonOf(
  batch: Batch,
  { design, labels, firstCount }: SitePlan,
  settings: MethylationSettings,
): Comparison {
  const batches = [{ bytes: batch.packedFrom(firstCount), rows: batch.length }];
  function refusePileUp(row: number, sample: number, reads: number): never {
    const found = `Sample ${design.samples[sample].name} has ${reads} reads at ${batch.text(row, 0)}:${batch.text(row, 1)}`;
    const limit = "the limit is 2^31 − 1. Option ‹maxCoverage› leaves out pile-ups.";
    throw new DiscreteFdrError("limit-exceeded", `${found}, and ${limit}`);
  }
  // A pile-up would swamp ρ0.
  const counts = packedCounts(batches, design.samples.length, needsRho(settings) ? refusePileUp : undefined);
  return { counts, labels, settings };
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
  const effects = once(() => {
    const own = Array.from({ length: statistic.effects }, (_, j) => batch.scratch(`effect ${j}`));
    fillEffects(statistic, comparison, own);
    return own;
  });
  if (settings.relabel) return relabelledRows(columns, effects);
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
