// The weighted procedure from its definition. A row may carry its group's `label`.
import { isNear } from "./assertions.js";
import { bruteForcePi0, floored, sum } from "./brute-force-pi0.js";
import { countUpTo, oneThreshold, RULES } from "./brute-force-rules.js";
import { times } from "./random.js";

const INFINITE = Number.POSITIVE_INFINITY;

/** Cuts at R's type 7 quantiles of the totals. */
function quantileLabels(rows, count) {
  const totals = rows.map(({ total }) => total).sort((first, second) => first - second);
  const cuts = times(count - 1, (j) => {
    const position = ((totals.length - 1) * (j + 1)) / count;
    const [below, above] = [totals[Math.floor(position)], totals[Math.ceil(position)]];
    return below + (position % 1) * (above - below);
  });
  return rows.map(({ total }) => cuts.filter((cut) => total >= cut - 1e-9).length);
}

export function divergenceOf(first, second) {
  const only = (row, other) => row.support.filter((t) => !other.support.some((s) => isNear(s, t, 2e-11))).length;
  const sup = Math.max(...[...first.support, ...second.support].map((t) => Math.abs(first.F(t) - second.F(t))));
  return { unshared: only(first, second) + only(second, first), sup };
}

/** Each item's group, by balls of one radius, or undefined if 100 radii give none. `sizes` are the items' rows. */
export function ballLabels(distances, sizes, count) {
  const rowsOf = (items) => sum(items.map((item) => sizes[item]));
  let radius = Math.max(...distances.flat()) / (2 * count);
  for (let attempt = 0; attempt < 100; attempt++) {
    const labels = sizes.map(() => count - 1);
    let free = times(sizes.length, Number);
    let group = 0;
    for (; group < count && free.length > 0; group++) {
      const balls = free.map((centre) => free.filter((item) => distances[centre][item] <= radius));
      const fullest = balls.reduce((best, ball) => (rowsOf(ball) > rowsOf(best) ? ball : best));
      for (const item of fullest) labels[item] = group;
      free = free.filter((item) => !fullest.includes(item));
    }
    if (group === count && rowsOf(free) <= sum(sizes) / (2 * count)) return labels;
    radius *= group < count ? 0.5 : 1.5;
  }
}

function weighGroups(rows, { alpha, lambda = 0.5, epsilon, groups: count = 3, weights }) {
  const m = rows.length;
  const labels = typeof count === "number" ? quantileLabels(rows, count) : rows.map(({ label }) => label);
  const names = [...new Set(labels)].sort((first, second) => first - second);
  const isPlugIn = weights !== "finite-sample";
  const small = (members) =>
    countUpTo(
      members.map(({ p }) => p),
      lambda,
    );
  const groups = names.map((name) => {
    const members = rows.filter((_, i) => labels[i] === name);
    const [size, below] = [members.length, small(members)];
    if (!isPlugIn) {
      const weight = ((size - below + 1) * (small(rows) + names.length - 1)) / (m * (1 - lambda) * below);
      return { size, weight: below === 0 ? INFINITE : weight };
    }
    const estimate = floored(bruteForcePi0(members, { method: "chen-doerge", lambda, epsilon }), size);
    const pi0 = estimate > 1 - 1e-12 ? 1 : estimate;
    return { size, pi0, weight: pi0 / (1 - pi0) };
  });
  const products = rows.map(({ p }, i) => {
    const { weight } = groups[names.indexOf(labels[i])];
    return weight === INFINITE ? INFINITE : p * weight;
  });
  const pi0 = isPlugIn ? sum(groups.map((group) => group.size * group.pi0)) / m : undefined;
  const { rejected, adjusted, threshold } = oneThreshold(products, alpha, isPlugIn ? 1 - pi0 : 1, { cap: INFINITE });
  groups.forEach((group, j) => {
    group.discoveries = sum(rejected.filter((_, i) => labels[i] === names[j]));
  });
  return { rejected, adjusted, pi0, groups, ...(pi0 < 1 && { threshold }) };
}

export function weighted(rows, options) {
  if (options.largeSupport === undefined) return weighGroups(rows, options);
  const isLarge = ({ support }) => support.length > options.largeSupport;
  const [large, small] = [rows.filter(isLarge), rows.filter((row) => !isLarge(row))];
  const ofLarge = large.length > 0 && RULES.storey(large, { ...options, method: "storey" });
  const ofSmall = small.length > 0 && weighGroups(small, options);
  const joined = (field) =>
    rows.map((row) => (isLarge(row) ? ofLarge[field][large.indexOf(row)] : ofSmall[field][small.indexOf(row)]));
  return { rejected: joined("rejected"), adjusted: joined("adjusted") };
}
