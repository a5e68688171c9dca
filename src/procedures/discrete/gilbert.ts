import type { Census } from "../../tally/census.js";
import { rank } from "../../tally/ranking.js";
import { core } from "../../wasm/generated/core.js";
import { updated } from "../../wasm/workspace.js";
import { applyRule, plainRule } from "../one-threshold.js";
import type { FdrSettings } from "../options.js";
import type { Verdict } from "../verdict.js";

/** Gilbert (2005): BH on the rows that Tarone's rule finds able to reach significance at all. */
export function gilbert(census: Census, { alpha }: FdrSettings): Verdict {
  const { lawCount, size } = census;
  const p = census.p.slice();
  const able = core.run((workspace) => {
    const minima = workspace.hold(census.minima);
    const lawRows = workspace.hold(census.lawRows);
    const ableAt = (k: number): number => workspace.call.weightBelow(minima, lawRows, lawCount, alpha / k);
    let [low, high] = [1, size];
    while (low < high) {
      const middle = Math.floor((low + high) / 2);
      if (ableAt(middle) <= middle) high = middle;
      else low = middle + 1;
    }
    workspace.call.dropUnreachable(updated(p), census.classes.lawStart, minima, lawCount, alpha / low);
    return ableAt(low);
  });
  return { ...applyRule(rank(p, census.counts), plainRule(able), alpha), layout: census.layout };
}
