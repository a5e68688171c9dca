// From the flags for a design to its value.

import type { Option, Options } from "../../core/check/option.js";
import type { Design } from "../../core/design/design.js";
import { LEAST_LABELLINGS, labellingCount } from "../../core/design/relabel.js";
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

export const STRATA: Option = {
  label: "Pairs or strata",
  help: "each sample's pair or batch, such as 1,2,1,2",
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

/** For the summary of a method that rests on a model of the replicates. */
export const relabelAdvice = (design: Design): string[] =>
  labellingCount(design) < LEAST_LABELLINGS
    ? []
    : ["With replicates, the real FDR of this test can be well above alpha. It holds with --method relabel."];

/** Relabelling has one two-sided score, and no filter may depend on which labels are the true ones. */
export function refuseForRelabelling(settings: object, options: Options): void {
  for (const name of ["alternative", "midP", "oddsRatio", "minOddsRatio", "confidence", "test", "minGroupTotal"]) {
    const value = (settings as Record<string, unknown>)[name];
    if (value !== undefined && value !== options[name]?.fallback && value !== "two-sided")
      refuse(`Option ‹${name}› does not go with the method relabel.`);
  }
}
