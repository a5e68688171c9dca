// From the flags for a design to its value.
import type { Option } from "../../core/check/option.js";
import type { Design } from "../../core/design/design.js";
import { refuse, type Warning } from "../../core/errors.js";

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

/** A sample whose stratum lacks the other group cannot be compared with any, and takes no part. */
export function withoutUnpaired({ samples, groups }: Design): { design: Design; warnings: Warning[] } {
  const hasBoth = (stratum?: string): boolean =>
    groups.every((group) => samples.some((other) => other.group === group && other.stratum === stratum));
  const unpaired = samples.filter(({ group, stratum }) => groups.includes(group) && !hasBoth(stratum));
  if (!samples.some(({ stratum }) => hasBoth(stratum))) {
    const { stratum, group } = unpaired[0];
    refuse(
      `Stratum ${stratum} has only samples of group ${group}, and no stratum has both groups. So the stratum decides the group, and their effects cannot be told apart.`,
    );
  }
  const listed = unpaired.map(({ name, stratum }) => `${name} (${stratum})`).join(", ");
  return {
    design: {
      samples: samples.map((sample) => (unpaired.includes(sample) ? { ...sample, group: "" } : sample)),
      groups,
    },
    warnings:
      unpaired.length > 0
        ? [
            {
              code: "unpaired-samples",
              message: `Left out, with no sample of the other group in their stratum: ${listed}.`,
            },
          ]
        : [],
  };
}
