// From the flags for a design to its value.
import type { Option } from "../../core/check/option.js";
import type { Design } from "../../core/design/design.js";
import { refuse } from "../../core/errors.js";

export interface DesignSettings {
  design?: string[];
  strata?: string[];
}

export const DESIGN: Option = {
  label: "Design",
  help: "each sample's group, such as A,A,B,B; the first label is the baseline",
  kind: "list",
  placeholder: "labels",
};

/** Names such as A_1 come from the labels, and not from the files, so that all shards have the same columns. */
const namesOf = (labels: string[]): string[] =>
  labels.map((label, i) => `${label}_${labels.slice(0, i + 1).filter((other) => other === label).length}`);

export function designOf({ design = [], strata }: DesignSettings, names = namesOf(design)): Design {
  const groups = [...new Set(design)];
  if (groups.length !== 2)
    refuse(`Option ‹design› must have two different labels, such as A,A,B,B, but has ${groups.length}.`);
  if (strata && strata.length !== design.length)
    refuse(`Option ‹strata› has ${strata.length} labels, but option ‹design› has ${design.length}.`);
  return {
    samples: design.map((group, i) => ({ name: names[i], group, stratum: strata?.[i] })),
    groups: [groups[0], groups[1]],
  };
}
