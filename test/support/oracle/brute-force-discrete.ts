// The procedures that use each null law, from their definitions: every law is evaluated at every point.
import { atMost, sortedP, sum } from "./brute-force-pi0.js";
import { harmonic, usedPi0 } from "./brute-force-rules.js";
import { times } from "./random.js";

const NEVER = Number.POSITIVE_INFINITY;

const allPoints = (rows) =>
  [...new Set(rows.flatMap(({ support }) => support))].sort((first, second) => first - second);
const odds = ({ F }, t) => F(t) / (1 - F(t));

/** The sum of all terms or, if `isAdaptive`, of the m − k + 1 largest. */
const total = (terms, k, isAdaptive) =>
  sum(
    isAdaptive
      ? Float64Array.from(terms)
          .sort()
          .subarray(k - 1)
      : terms,
  );

/** The last point at which a condition that turns false once holds, or 0. */
function lastHolding(points, holds) {
  let [from, to] = [0, points.length];
  while (from < to) {
    const middle = (from + to) >> 1;
    if (holds(points[middle])) from = middle + 1;
    else to = middle;
  }
  return points[from - 1] ?? 0;
}

/** The largest t at which a condition holds: a support point, or any number for plain p-values. */
function largestT(rows) {
  if (rows[0].support) {
    const points = allPoints(rows);
    return (holds) => lastHolding(points, holds);
  }
  return (holds) => {
    let t = 0;
    for (let step = 1; step > 1e-17; step /= 2) if (t + step <= 1 && holds(t + step)) t += step;
    return t;
  };
}

/** `level(t, k)` is the least α at which the condition holds for rank k. */
function step(rows, { alpha, criticalValues }, direction, level) {
  const sorted = sortedP(rows);
  const levels = sorted.map((t, i) => level(t, i + 1));
  const needed = levels.map((_, i) =>
    direction === "up" ? Math.min(...levels.slice(i)) : Math.max(...levels.slice(0, i + 1)),
  );
  const ofRows = rows.map(({ p }) => needed[sorted.indexOf(p)]);
  const rejected = ofRows.map((value) => atMost(value, alpha));
  const largest = criticalValues && largestT(rows);
  return {
    rejected,
    adjusted: ofRows.map((value) => Math.min(1, value)),
    threshold: sorted[sum(rejected) - 1] ?? 0,
    criticalValues: largest && times(rows.length, (i) => largest((t) => atMost(level(t, i + 1), alpha))),
  };
}

const scaledSum = (rows, scale) => (t, k) => (scale * sum(rows.map(({ F }) => F(t)))) / k;

function heyse(rows, options) {
  const used = usedPi0(rows, options);
  return { ...used, ...step(rows, options, "up", scaledSum(rows, used.pi0)) };
}

const dbhUp = (isAdaptive) => (rows, options) => {
  const m = rows.length;
  const tau = largestT(rows)((t) => atMost(sum(rows.map((row) => odds(row, t))), options.alpha * m));
  const level = (t, k) => {
    if (!atMost(t, tau)) return NEVER;
    return k === m
      ? 0
      : total(
          rows.map(({ F }) => F(t) / (1 - F(tau))),
          k,
          isAdaptive,
        ) / k;
  };
  return { ...step(rows, options, "up", level), adjusted: undefined };
};

const dbhDown = (isAdaptive) => (rows, options) =>
  step(
    rows,
    options,
    "down",
    (t, k) =>
      total(
        rows.map((row) => odds(row, t)),
        k,
        isAdaptive,
      ) / k,
  );

function dbr(rows, options) {
  const { alpha, lambda = alpha } = options;
  return step(rows, options, "up", (t, k) => {
    const terms = rows.map(({ F }) => F(t));
    return atMost(Math.max(...terms), lambda) ? total(terms, k, true) / (k * (1 - lambda)) : NEVER;
  });
}

export const DISCRETE = {
  heyse,
  "dbh-up": dbhUp(false),
  "adbh-up": dbhUp(true),
  "dbh-down": dbhDown(false),
  "adbh-down": dbhDown(true),
  dbr,
  dby: (rows, options) => step(rows, options, "up", scaledSum(rows, harmonic(rows.length))),
};
