import type { Warning } from "../../errors.js";
import { clampShare, fewRowsWarnings, floorEstimate } from "../../pi0/safeguards.js";
import { shareOfNulls } from "../../pi0/share.js";
import { core } from "../../wasm/generated/core.js";
import { output } from "../../wasm/workspace.js";
import { plainRule, type Rule } from "../one-threshold.js";
import type { ProcedureSettings } from "../settings.js";
import type { Grouping } from "./subclasses.js";

/** Subclasses as one run of a procedure sees them: those that take no part have a count of 0 and an infinite p-value. */
export interface Part {
  p: Float64Array;
  counts: Float64Array;
  lawOf: Uint32Array;
  /** `epsilon` times this is the sum of ε over each subclass's rows. */
  masses: Float64Array;
  epsilon: number;
  lambda: number;
  /** Each law's F(λ). */
  cdfs: Float64Array;
}

export interface GroupEstimate {
  label: string | number;
  size: number;
  /** The rows with p ≤ λ. */
  small: number;
  pi0: number;
}

/** Estimates π0 in each group, empty ones too. Adds to `warnings` once for each kind, however many groups there are. */
export function estimateGroups(
  part: Part,
  { groupOf, labels }: Grouping,
  settings: ProcedureSettings,
  warnings: Warning[],
): GroupEstimate[] {
  const { p, counts, masses, lawOf, cdfs, lambda, epsilon } = part;
  const sums = new Float64Array(3 * labels.length);
  core.run(({ call }) =>
    call.sumGroups(p, counts, masses, lawOf, groupOf, p.length, cdfs, lambda, labels.length, output(sums)),
  );
  return labels.map((label, group) => {
    const [size, above, shortfall] = sums.subarray(3 * group, 3 * group + 3);
    const raw =
      size === 0 ? 1 : clampShare(shareOfNulls(above, epsilon * shortfall, size, lambda, settings.finiteSample));
    const where = ` in group ${label}`;
    const own = fewRowsWarnings(size, where);
    const pi0 = floorEstimate(raw, size, settings.alpha, own, where);
    warnings.push(...own.filter(({ code }) => !warnings.some((known) => known.code === code)));
    return { label, size, small: size - above, pi0 };
  });
}

/** Each group's weight, and the rule to apply to the weighted p-values. */
export function weighGroups(
  groups: GroupEstimate[],
  lambda: number,
  settings: ProcedureSettings,
): { weights: Float64Array; rule: Rule } {
  const total = (of: (group: GroupEstimate) => number): number => groups.reduce((sum, group) => sum + of(group), 0);
  const rows = total(({ size }) => size);
  const pi0 = rows === 0 ? 1 : total((group) => group.pi0 * group.size) / rows;
  // Weighted p-values have no upper bound, so neither has the threshold. If π0 is 1, none is finite.
  const rule = { ...plainRule(rows), pi0, limit: Number.MAX_VALUE / 2 };
  if (settings.weights === "plug-in") {
    const weights = Float64Array.from(groups, (group) => group.pi0 / (1 - group.pi0));
    return { weights, rule: { ...rule, scale: (1 - pi0) * rows, limit: pi0 < 1 ? rule.limit : 0 } };
  }
  const common = (total(({ small }) => small) + total(({ size }) => Number(size > 0)) - 1) / (rows * (1 - lambda));
  const weights = Float64Array.from(groups, ({ size, small }) =>
    small === 0 ? Number.POSITIVE_INFINITY : (common * (size - small + 1)) / small,
  );
  return { weights, rule };
}
