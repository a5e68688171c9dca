import type { Option } from "../check/option.js";
import { DiscreteFdrError } from "../errors.js";
import { output, type Region } from "../wasm/workspace.js";
import { type Comparison, forEachLabelledBlock, type SampleBlock, type StatisticSettings } from "./sample-block.js";

export const RHO = {
  label: "Correlation within a sample",
  help: "the common correlation between two reads of one sample, in place of its estimate",
  kind: "number",
  interval: "[0, 1]",
} as const satisfies Option;

/** What tested sites say about the common ρ. The sums are whole numbers, so they merge exactly, in any order. */
export interface MomentSums {
  sites: number;
  u: bigint;
  v: bigint;
}

export const NO_MOMENTS: MomentSums = { sites: 0, u: 0n, v: 0n };

export const addMoments = (first: MomentSums, second: MomentSums): MomentSums => ({
  sites: first.sites + second.sites,
  u: first.u + second.u,
  v: first.v + second.v,
});

/** Each site's U, V and d of docs/replicates.md. Finding them again in a later pass costs less than keeping them. */
export function momentsOfBlock(block: SampleBlock, settings: StatisticSettings): Region<Float64Array> {
  const { minSamples = 1, minTotal = 0, maxTotal = Infinity } = settings;
  const moments = block.reserve(3);
  block.workspace.call.findMoments(minSamples, moments);
  block.workspace.call.dropByTotal(minTotal, maxTotal, moments.from(2 * block.stride));
  return moments;
}

/** The sums of the sites' moments. */
export function findMoments(comparison: Comparison): MomentSums {
  const sums = new Float64Array(3);
  let total = NO_MOMENTS;
  forEachLabelledBlock(comparison, (block) => {
    block.workspace.call.sumMoments(momentsOfBlock(block, comparison.settings), output(sums));
    total = addMoments(total, { sites: sums[0], u: BigInt(sums[1]), v: BigInt(sums[2]) });
  });
  return total;
}

/** ρ0: the ratio of the sums, within [0, 1] and to four decimals. It is NaN if no site is tested. */
export function commonRho({ sites, u, v }: MomentSums): number {
  if (sites === 0) return Number.NaN;
  if (v === 0n) {
    const cause = "no site has two samples of one group with reads that vary";
    throw new DiscreteFdrError(
      "no-replicates",
      `The variation between replicates is unknown: ${cause}. Give option ‹rho›.`,
    );
  }
  return Math.min(1, Math.max(0, Number((20_000n * u + v) / (2n * v)) / 10_000));
}
