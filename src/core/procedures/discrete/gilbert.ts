import type { TestedClasses } from "../../classes/tested-classes.js";
import { core } from "../../wasm/generated/core.js";
import { updated } from "../../wasm/workspace.js";
import type { ClassResults } from "../class-results.js";
import { applyRule, plainRule } from "../one-threshold.js";
import type { ProcedureSettings } from "../settings.js";

/** Gilbert (2005): BH on the rows that Tarone's rule finds able to reach significance at all. */
export function gilbert(tested: TestedClasses, { alpha }: ProcedureSettings): ClassResults {
  const { lawCount, size } = tested;
  const p = tested.p.slice();
  const able = core.run((workspace) => {
    const minima = workspace.hold(tested.minima);
    const lawRows = workspace.hold(tested.lawRows);
    const ableAt = (k: number): number => workspace.call.weightBelow(minima, lawRows, lawCount, alpha / k);
    let [low, high] = [1, size];
    while (low < high) {
      const middle = Math.floor((low + high) / 2);
      if (ableAt(middle) <= middle) high = middle;
      else low = middle + 1;
    }
    workspace.call.dropUnreachable(updated(p), tested.classes.lawStart, minima, lawCount, alpha / low);
    return ableAt(low);
  });
  return { ...applyRule({ p, counts: tested.counts }, plainRule(able), alpha), layout: tested.layout };
}
