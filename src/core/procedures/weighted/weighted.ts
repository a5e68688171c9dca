import { invalidOption } from "../../check/options.js";
import { pick } from "../../classes/expand.js";
import type { TestedClasses } from "../../classes/tested-classes.js";
import type { Warning } from "../../errors.js";
import { asUniform } from "../../pi0/as-uniform.js";
import { chenDoerge, storey, sumEpsilon } from "../../pi0/chen-doerge.js";
import { cutWarning } from "../../pi0/cut.js";
import { hasOnlyBounds } from "../../pi0/estimate.js";
import { core } from "../../wasm/generated/core.js";
import { output, updated } from "../../wasm/workspace.js";
import type { ClassResults, GroupSummary } from "../class-results.js";
import { applyRule, plainRule } from "../one-threshold.js";
import type { ProcedureSettings } from "../settings.js";
import { groupSubclasses } from "./grouping.js";
import { type Subclasses, subclassesByLabel, subclassesByOrientation } from "./subclasses.js";
import { estimateGroups, type Part, weighGroups } from "./weights.js";

type PartResults = Omit<ClassResults, "layout"> & { groups: GroupSummary[] };

function wholePart(tested: TestedClasses, { classOf, counts, layout }: Subclasses, settings: ProcedureSettings): Part {
  if (settings.lambda === "smoother") throw invalidOption("lambda", 'a number or "bootstrap" for weighted', "smoother");
  // A bootstrap chooses once, on all rows.
  const tuned = hasOnlyBounds(tested) ? storey(asUniform(tested), settings) : chenDoerge(tested, settings);
  const lambda = tuned.lambda as number;
  const lawOf = new Uint32Array(classOf.length);
  core.run(({ call }) => call.lawsOfSubclasses(classOf, classOf.length, tested.classes.lawStart, output(lawOf)));
  const shares =
    typeof tuned.epsilon === "object"
      ? { masses: sumEpsilon(tested, layout, tuned.epsilon), epsilon: 1 }
      : { masses: counts, epsilon: tuned.epsilon as number };
  return { p: pick(tested.p, classOf), counts, lawOf, lambda, cdfs: tested.cdfAt(lambda), ...shares };
}

/** The subclasses whose law has more than `largeSupport` points, or the others. */
function restrict(part: Part, sizes: Float64Array, largeSupport: number, keepsLarge: boolean): Part {
  const kept = (values: Float64Array, other: number): Float64Array => {
    const copy = values.slice();
    core.run(({ call }) =>
      call.keepWhere(updated(copy), part.lawOf, copy.length, sizes, largeSupport, keepsLarge, other),
    );
    return copy;
  };
  return {
    ...part,
    p: kept(part.p, Number.POSITIVE_INFINITY),
    counts: kept(part.counts, 0),
    masses: kept(part.masses, 0),
  };
}

function weighPart(
  tested: TestedClasses,
  subclasses: Subclasses,
  part: Part,
  settings: ProcedureSettings,
): PartResults {
  const { p, counts } = part;
  const { alpha, groups: wanted } = settings;
  const warnings: Warning[] = [];
  const grouping = subclasses.grouping ?? groupSubclasses(tested, subclasses.layout.slots, part, settings, warnings);
  const estimates = estimateGroups(part, grouping, settings, settings.weights === "plug-in" ? warnings : []);
  const { weights, rule } = weighGroups(estimates, part.lambda, settings);
  core.run(({ call }) => call.weigh(updated(p), grouping.groupOf, p.length, weights));
  const summary = applyRule({ p, counts }, { ...rule, warnings }, alpha);
  const adjustedValues = summary.adjustedValues();
  const found = new Float64Array(estimates.length);
  core.run(({ call }) =>
    call.countRejected(adjustedValues, counts, grouping.groupOf, p.length, alpha, found.length, output(found)),
  );
  const groups = estimates
    .map(({ label, size, pi0 }, j) => ({ label, size, pi0, weight: weights[j], discoveries: found[j] }))
    .filter(({ size }) => size > 0);
  if (groups.length === 1 && typeof wanted === "number" && wanted > 1) {
    const message =
      "All rows fell into one group, because their null laws are alike. Give a label for each row to weight by something else.";
    warnings.push({ code: "one-group", message });
  }
  return { ...summary, groups };
}

function storeyPart(part: Part, settings: ProcedureSettings): PartResults {
  const warnings: Warning[] = [];
  const grouping = { groupOf: new Uint32Array(part.p.length), labels: ["large-support"] };
  const [{ label, size, pi0 }] = estimateGroups({ ...part, epsilon: 0 }, grouping, settings, warnings);
  const rule = { ...plainRule(size, pi0 * size), limit: settings.finiteSample ? part.lambda : 1, pi0, warnings };
  const summary = applyRule(part, rule, settings.alpha);
  return { ...summary, groups: size > 0 ? [{ label, size, pi0, weight: 1, discoveries: summary.discoveries }] : [] };
}

function join(small: PartResults, large: PartResults, rows: number): PartResults {
  const groups = [...small.groups, ...large.groups];
  const adjustedValues = small.adjustedValues().slice();
  core.run(({ call }) => call.keepSmaller(updated(adjustedValues), large.adjustedValues(), adjustedValues.length));
  return {
    pi0: groups.reduce((nulls, { size, pi0 }) => nulls + size * pi0, 0) / rows,
    threshold: (small.groups.length > 0 ? small : large).threshold,
    discoveries: small.discoveries + large.discoveries,
    leastAlpha: Math.min(small.leastAlpha, large.leastAlpha),
    warnings: [...small.warnings, ...large.warnings],
    groups,
    adjustedValues: () => adjustedValues,
    discoveriesAt: (alpha) => small.discoveriesAt(alpha) + large.discoveriesAt(alpha),
  };
}

function weighRows(
  tested: TestedClasses,
  subclasses: Subclasses,
  rows: number,
  settings: ProcedureSettings,
): PartResults {
  const { largeSupport, alpha } = settings;
  const cut = cutWarning(tested, ", π0 is taken as 1 and no row is weighted");
  if (cut || rows === 0) {
    const all = { p: pick(tested.p, subclasses.classOf), counts: subclasses.counts };
    return { ...applyRule(all, { ...plainRule(rows), warnings: cut ? [cut] : [] }, alpha), groups: [] };
  }
  const part = wholePart(tested, subclasses, settings);
  if (largeSupport === undefined) return weighPart(tested, subclasses, part, settings);
  const sizes = tested.supportSizes(largeSupport);
  const small = weighPart(tested, subclasses, restrict(part, sizes, largeSupport, false), settings);
  return join(small, storeyPart(restrict(part, sizes, largeSupport, true), settings), rows);
}

/** Chen and Doerge's weighted procedure: group the rows, estimate π0 in each group, and weight its p-values by that. */
export function weighted(tested: TestedClasses, settings: ProcedureSettings): ClassResults {
  const { groups } = settings;
  const subclasses = typeof groups === "number" ? subclassesByOrientation(tested) : subclassesByLabel(tested, groups);
  const { layout, unlabelled = 0 } = subclasses;
  const rows = tested.size - unlabelled;
  const results = weighRows(tested, subclasses, rows, settings);
  if (unlabelled > 0) {
    const message = `${unlabelled} of ${tested.size} rows have no group label, and are taken as missing.`;
    results.warnings.push({ code: "missing-labels", message });
  }
  return { ...results, rows, layout };
}
