import type { TestedClasses } from "../classes/tested-classes.js";
import type { ClassResults } from "./class-results.js";
import { applyRule, plainRule } from "./one-threshold.js";
import type { ProcedureSettings } from "./settings.js";

/** Benjamini, Krieger and Yekutieli (2006): BH at α/(1 + α), then again with its non-rejections as the nulls. */
export function twoStage({ ranking, size, layout }: TestedClasses, { alpha }: ProcedureSettings): ClassResults {
  const nulls = size - applyRule(ranking, plainRule(size, (1 + alpha) * size), alpha).discoveries;
  const rule = { ...plainRule(size, (1 + alpha) * nulls), pi0: size > 0 ? nulls / size : 1 };
  return { ...applyRule(ranking, rule, alpha), layout };
}
