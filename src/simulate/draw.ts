import { type Kernels, simulate as kernelModule } from "../core/wasm/generated/simulate.js";
import type { DesignName } from "./catalog.js";
import { batchRows, nullsAmong, type SimulationPlan } from "./plan.js";

export interface Drawn {
  isNull: Uint8Array;
  counts: Uint32Array[];
  reals: Float64Array[];
}

export const hasSites = ({ design }: SimulationPlan): boolean =>
  ["methylation", "replicates", "regions"].includes(design);

export const chromosomeRows = (plan: SimulationPlan): number => Math.ceil(plan.rows / 5);

/** Methylation changes come in regions of this many sites. */
const REGION_SITES = 25;

const KERNELS: Record<DesignName, (kernels: Kernels, plan: SimulationPlan, start: number) => void> = {
  methylation: (k, plan, start) => k.drawMethylation(start, chromosomeRows(plan)),
  replicates: (k, plan, start) =>
    k.drawReplicates(start, chromosomeRows(plan), plan.replicates, plan.strata, plan.depth, plan.rho),
  regions(k, plan, start) {
    const [before, after] = [start, Math.min(plan.rows, start + batchRows(plan))].map((rows) =>
      Math.round((plan.planted * rows) / plan.rows),
    );
    k.drawRegions(start, chromosomeRows(plan), plan.replicates, plan.strata, plan.depth, after - before);
  },
  expression: (k) => k.drawExpression(),
  shallow: (k) => k.drawShallow(),
  deep: (k) => k.drawDeep(),
  continuous: (k) => k.drawContinuous(),
  "two-sample": (k, plan) => k.drawTwoSample(plan.depth, plan.oddsRatio, plan.correlation, plan.blockSize),
  "chen-doerge-1": (k, plan) => k.drawChenDoerge1(plan.smallEffects),
  "chen-doerge-2": (k, plan) => k.drawChenDoerge2(plan.smallEffects),
  "chen-doerge-3": (k, plan) => k.drawChenDoerge3(plan.smallEffects),
  "weighted-binomial": (k) => k.drawWeightedBinomial(),
  "weighted-fisher": (k) => k.drawWeightedFisher(),
  "weighted-negative-binomial": (k) => k.drawWeightedNegativeBinomial(),
  "negative-binomial-power": (k, plan) => k.drawNegativeBinomialPower(plan.probability, plan.oddsRatio, plan.size),
  "storey-independent": (k) => k.drawStorey(0),
  "storey-dependent": (k, plan) => k.drawStorey(plan.correlation),
};

/** Fills `target` with the plan's rows from `start` on, which must be where a batch begins. */
export function drawRows(plan: SimulationPlan, start: number, target: Drawn): void {
  const step = batchRows(plan);
  const { pi0 = 1 } = plan;
  for (let offset = 0; offset < target.isNull.length; offset += step) {
    const first = start + offset;
    const length = Math.min(step, target.isNull.length - offset);
    const nulls = Math.min(length, nullsAmong(first + length, pi0) - nullsAmong(first, pi0));
    kernelModule.run((workspace) => {
      const isNull = workspace.reserve(Uint8Array, length);
      const counts = workspace.reserve(Uint32Array, length * target.counts.length);
      const reals = workspace.reserve(Float64Array, length * target.reals.length);
      workspace.call.startBatch(plan.seed, first, length, isNull, counts, reals);
      workspace.call.drawTruth(nulls, hasSites(plan) ? REGION_SITES : 1);
      KERNELS[plan.design](workspace.call, plan, first);
      target.isNull.set(isNull.view(), offset);
      copyColumns(counts.view(), target.counts, offset);
      copyColumns(reals.view(), target.reals, offset);
    });
  }
}

function copyColumns<T extends Uint32Array | Float64Array>(joined: T, columns: T[], offset: number): void {
  const length = joined.length / columns.length;
  for (const [i, column] of columns.entries()) column.set(joined.subarray(i * length, (i + 1) * length), offset);
}
