import type { Warning } from "../../errors.js";
import { invalidOption } from "../../input/options.js";
import { chenDoerge, sumEpsilon } from "../../pi0/chen-doerge.js";
import type { Census } from "../../tally/census.js";
import { rank } from "../../tally/ranking.js";
import { pick } from "../../tally/spread.js";
import { core } from "../../wasm/generated/core.js";
import { output, updated } from "../../wasm/workspace.js";
import { applyRule, plainRule } from "../one-threshold.js";
import type { FdrSettings } from "../options.js";
import type { GroupSummary, Verdict } from "../verdict.js";
import { type Cells, cellsByLabel, cellsBySide, type Grouping } from "./cells.js";
import { groupCells } from "./grouping.js";
import { estimateGroups, type Part, weighGroups } from "./weights.js";

type PartVerdict = Omit<Verdict, "layout"> & { groups: GroupSummary[] };

function wholePart(census: Census, { classOf, counts, layout }: Cells, settings: FdrSettings): Part {
  if (settings.lambda === "smoother") throw invalidOption("lambda", 'a number or "bootstrap" for weighted', "smoother");
  // A bootstrap chooses once, on all rows.
  const tuned = chenDoerge(census, settings);
  const lambda = tuned.lambda as number;
  const lawOf = new Uint32Array(classOf.length);
  core.run(({ call }) => call.lawsOfCells(classOf, classOf.length, census.classes.lawStart, output(lawOf)));
  const shares =
    typeof tuned.epsilon === "object"
      ? { masses: sumEpsilon(census, layout, tuned.epsilon), epsilon: 1 }
      : { masses: counts, epsilon: tuned.epsilon as number };
  return { p: pick(census.p, classOf), counts, lawOf, lambda, cdfs: census.cdfAt(lambda), ...shares };
}

/** The cells whose law has more than `largeSupport` points, or the others. */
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

function weighPart(census: Census, cells: Cells | (Cells & Grouping), part: Part, settings: FdrSettings): PartVerdict {
  const { p, counts } = part;
  const { alpha, groups: wanted } = settings;
  const warnings: Warning[] = [];
  let grouping: Grouping = { groupOf: new Uint32Array(0), labels: [1] };
  if ("groupOf" in cells) grouping = cells;
  else if (!counts.some((count) => count > 0)) grouping.groupOf = new Uint32Array(p.length);
  else grouping = groupCells(census, { ...part, slots: cells.layout.slots }, wanted as number, settings, warnings);

  const estimates = estimateGroups(part, grouping, settings, settings.weights === "plug-in" ? warnings : []);
  const { weights, rule } = weighGroups(estimates, part.lambda, settings);
  core.run(({ call }) => call.weigh(updated(p), grouping.groupOf, p.length, weights));
  const finding = applyRule(rank(p, counts), { ...rule, warnings }, alpha);
  const levels = finding.levels();
  const found = new Float64Array(estimates.length);
  core.run(({ call }) =>
    call.countRejected(levels, counts, grouping.groupOf, p.length, alpha, found.length, output(found)),
  );
  const groups = estimates
    .map(({ label, size, pi0 }, j) => ({ label, size, pi0, weight: weights[j], discoveries: found[j] }))
    .filter(({ size }) => size > 0);
  if (groups.length === 1 && typeof wanted === "number" && wanted > 1) {
    const message =
      "All rows fell into one group, because their null laws are alike. Give a label for each row to weight by something else.";
    warnings.push({ code: "one-group", message });
  }
  return { ...finding, groups, levels: () => levels };
}

function storeyPart(part: Part, settings: FdrSettings): PartVerdict {
  const warnings: Warning[] = [];
  const grouping = { groupOf: new Uint32Array(part.p.length), labels: ["large-support"] };
  const [{ label, size, pi0 }] = estimateGroups({ ...part, epsilon: 0 }, grouping, settings, warnings);
  const rule = { ...plainRule(size, pi0 * size), limit: settings.finiteSample ? part.lambda : 1, pi0, warnings };
  const finding = applyRule(rank(part.p, part.counts), rule, settings.alpha);
  return { ...finding, groups: size > 0 ? [{ label, size, pi0, weight: 1, discoveries: finding.discoveries }] : [] };
}

function join(small: PartVerdict, large: PartVerdict, rows: number): PartVerdict {
  const groups = [...small.groups, ...large.groups];
  const levels = small.levels();
  core.run(({ call }) => call.keepSmaller(updated(levels), large.levels(), levels.length));
  return {
    pi0: groups.reduce((nulls, { size, pi0 }) => nulls + size * pi0, 0) / rows,
    threshold: (small.groups.length > 0 ? small : large).threshold,
    discoveries: small.discoveries + large.discoveries,
    leastLevel: Math.min(small.leastLevel, large.leastLevel),
    warnings: [...small.warnings, ...large.warnings],
    groups,
    levels: () => levels,
    discoveriesAt: (alpha) => small.discoveriesAt(alpha) + large.discoveriesAt(alpha),
  };
}

/** Chen and Doerge's weighted procedure: group the rows, estimate π0 in each group, and weight its p-values by that. */
export function weighted(census: Census, settings: FdrSettings): Verdict {
  const { groups, largeSupport } = settings;
  const cells = typeof groups === "number" ? cellsBySide(census) : cellsByLabel(census, groups);
  const { layout } = cells;
  if (census.size === 0) return { ...applyRule(census.ranking, plainRule(0), settings.alpha), groups: [], layout };
  const part = wholePart(census, cells, settings);
  if (largeSupport === undefined) return { ...weighPart(census, cells, part, settings), layout };
  const sizes = census.supportSizes(largeSupport);
  const small = weighPart(census, cells, restrict(part, sizes, largeSupport, false), settings);
  return { ...join(small, storeyPart(restrict(part, sizes, largeSupport, true), settings), census.size), layout };
}
