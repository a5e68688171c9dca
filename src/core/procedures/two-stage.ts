import type { TestedClasses } from "../classes/tested-classes.js";
import type { ClassResults } from "./class-results.js";
import { applyRule, plainRule } from "./one-threshold.js";
import type { ProcedureSettings } from "./settings.js";

/** Benjamini, Krieger and Yekutieli (2006): BH at α/(1 + α), then again with its non-rejections as the nulls. */
export function twoStage(tested: TestedClasses, { alpha }: ProcedureSettings): ClassResults {
  const { size, layout } = tested;
  const nulls = size - applyRule(tested, plainRule(size, (1 + alpha) * size), alpha).discoveries;
  const rule = { ...plainRule(size, (1 + alpha) * nulls), pi0: size > 0 ? nulls / size : 1 };
  return { ...applyRule(tested, rule, alpha), layout };
}
