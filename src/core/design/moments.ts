import type { Option } from "../check/option.js";
import { DiscreteFdrError } from "../errors.js";
import { core } from "../wasm/generated/core.js";
import { output } from "../wasm/workspace.js";
import { forEachSampleBlock } from "./sample-block.js";
import type { Comparison } from "./statistic.js";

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

/** The columns U, V and d of docs/replicates.md. */
export const MOMENT_COLUMNS = 3;

/** Finds each site's moments, leaves them in the comparison's `moments`, and adds them up. */
export function findMoments({ counts, labels, settings, moments }: Comparison): MomentSums {
  const { minSamples = 1, minTotal = 0, maxTotal = Infinity } = settings;
  const sums = new Float64Array(3);
  let total = NO_MOMENTS;
  core.run((workspace) =>
    forEachSampleBlock(workspace, counts, (block, start) => {
      const found = block.label(labels).reserve(MOMENT_COLUMNS);
      workspace.call.findMoments(minSamples, found);
      workspace.call.dropByTotal(minTotal, maxTotal, found.from(2 * block.stride));
      workspace.call.sumMoments(found, output(sums));
      block.copyOut(found, moments ?? [], start);
      total = addMoments(total, { sites: sums[0], u: BigInt(sums[1]), v: BigInt(sums[2]) });
    }),
  );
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
