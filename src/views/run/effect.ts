import { groupsOfEffect, leadingIndex } from "../../pipeline/analyses/effects.js";
import type { Job } from "../../pipeline/index.js";
import type { LeadingEffect } from "./types.js";

/** The effect that gives a discovery its direction, with its place among the job's. A ratio is shown as its logarithm. */
export function effectOf({ effects, groupNames }: Pick<Job, "effects" | "groupNames">): LeadingEffect | undefined {
  const index = leadingIndex(effects);
  const effect = effects[index];
  if (!effect?.signs) return undefined;
  const { of, against } = groupsOfEffect(effect, groupNames);
  const label = effect.isRatio ? `log₂ ${effect.label.toLowerCase()}` : effect.label;
  const groups: LeadingEffect["groups"] = of === undefined || against === undefined ? undefined : [against, of];
  return { ...effect.signs, column: effect.name, label, isRatio: effect.isRatio, index, groups };
}
