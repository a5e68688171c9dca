// A design says which samples are compared, and which belong together. Kernels get it as numbers, its labels.
import { isColumn } from "../check/columns.js";
import { show } from "../check/options.js";
import { DiscreteFdrError, refuse, type Warning } from "../errors.js";

export interface DesignSample {
  name: string;
  group: string;
  /** Its pair or batch. Either every sample has one, or none. */
  stratum?: string;
}

/** Every effect is the second of `groups` against the first, the baseline. Samples of other groups take no part. */
export interface Design {
  samples: DesignSample[];
  groups: [baseline: string, versus: string];
}

/** A design as kernels read it, with an entry for each sample. */
export interface DesignLabels {
  /** 0 for the baseline, 1 for the other group, and −1 for a sample that takes no part. */
  groups: Int32Array;
  /** Numbered from 0 in the order in which they first come. Without strata, all are 0. */
  strata: Int32Array;
  strataCount: number;
}

export function labelsOf({ samples, groups: compared }: Design): DesignLabels {
  const groups = Int32Array.from(samples, ({ group }) => compared.indexOf(group));
  const names = [...new Set(samples.filter((_, i) => groups[i] >= 0).map(({ stratum }) => stratum))];
  const strata = Int32Array.from(samples, ({ stratum }) => Math.max(0, names.indexOf(stratum)));
  return { groups, strata, strataCount: names.length };
}

/** The places of the baseline's samples, and those of the other group's. */
export const membersOf = ({ samples, groups }: Design): number[][] =>
  groups.map((label) => [...samples.keys()].filter((i) => samples[i].group === label));

/** The design without the samples that take no part. */
export const comparedOnly = ({ samples, groups }: Design): Design => ({
  samples: samples.filter(({ group }) => groups.includes(group)),
  groups,
});

/** The design of a library call, with its samples end to end. They are named as errors name them: `first[0]`, and so on. */
export function designOfLists<Item>(
  lists: Record<"first" | "second", readonly Item[]>,
  what: string,
): { design: Design; items: Item[] } {
  const groups = ["first", "second"] as const;
  const samples = groups.flatMap((group) => {
    const list = lists?.[group];
    if (Array.isArray(list) && list.length > 0) return Array.from(list, (_, i) => ({ name: `${group}[${i}]`, group }));
    const found = Array.isArray(list) ? "empty" : isColumn(list) ? "a single column" : show(list);
    const message = `Group ${group} must be a list of ${what}, but is ${found}.`;
    throw new DiscreteFdrError("invalid-column", message, { column: group });
  });
  return { design: { samples, groups: [...groups] }, items: [...lists.first, ...lists.second] };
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
  const message = `Left out, with no sample of the other group in their stratum: ${listed}.`;
  const marked = samples.map((sample) => (unpaired.includes(sample) ? { ...sample, group: "" } : sample));
  const warnings = unpaired.length > 0 ? [{ code: "unpaired-samples", message }] : [];
  return { design: { samples: marked, groups }, warnings };
}
