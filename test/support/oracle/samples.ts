// Simulated inputs. Each has the package's `input`, and `rows` that hold what exact arithmetic says of them:
// { p, support, cdf, F, total }, without a support for a plain p-value, and null for a missing row.
import {
  binomialTest,
  customTest,
  fisherTest,
  negativeBinomialTest,
  permutationTest,
  poissonTest,
} from "../../../src/index.js";
import { binomialLaw, fisherLaw, negativeBinomialLaw, poissonLaw } from "./exact-laws.js";
import { exactNull, TIE } from "./exact-p-values.js";
import { seeded, times } from "./random.js";

const LOST = Number.NaN;

function exactRow(law, x, total, options) {
  const { low, p, support, cdf, F } = exactNull(law, options);
  return { p: p[x - low], support, cdf, F, total };
}

function givenRow(p, support) {
  return { p, support, cdf: support, F: (t) => support.findLast((point) => point <= t * (1 + TIE)) ?? 0 };
}

export function plainSample(p) {
  const rows = p.map((value) => (Number.isNaN(value) ? null : { p: value, F: (t) => t }));
  return { test: "p-values", columns: { p }, options: {}, input: p, rows };
}

export function binomialSample(x, n, options = {}) {
  const rows = x.map((count, i) => (Number.isNaN(count) ? null : exactRow(binomialLaw(n[i]), count, n[i], options)));
  return { test: "binomial", columns: { x, n }, options, input: binomialTest({ x, n }, options), rows };
}

function binomial(random, m, low, high, options) {
  const n = times(m, () => random.integer(low, high));
  const level = () => random.pick([0.5, 0.5, 0.5, 0.5, 0.42, 0.1, 0.85]);
  const x = n.map((trials, i) => (i % 17 === 9 ? LOST : random.binomial(trials, level())));
  return binomialSample(x, n, options);
}

function fisher(random, m, low, high, options = {}) {
  const tables = times(m, (i) => {
    const [first, second] = times(2, () => random.integer(low, high));
    const [a, c] = [random.binomial(first, 0.3), random.binomial(second, random.pick([0.3, 0.3, 0.3, 0.4, 0.9, 0.02]))];
    return [a, first - a, c, i % 19 === 4 ? LOST : second - c];
  });
  const rows = tables.map(([a, b, c, d]) =>
    Number.isNaN(d) ? null : exactRow(fisherLaw(a + b, c + d, a + c), a, a + c, options),
  );
  const columns = Object.fromEntries(["a", "b", "c", "d"].map((name, j) => [name, tables.map((table) => table[j])]));
  return { test: "fisher", columns, options, input: fisherTest(columns, options), rows };
}

function negativeBinomial(random, m) {
  const n = times(m, () => random.integer(0, 90));
  const x1 = n.map((total) => random.binomial(total, random.pick([0.5, 0.4, 0.6, 0.01])));
  const halves = times(m, () => random.pick([1, 2, 9, 9, 30, 30]));
  const sizes = halves.map((half) => half / 2);
  const columns = { x1, x2: n.map((total, i) => total - x1[i]), size1: sizes, size2: sizes };
  const rows = n.map((total, i) => exactRow(negativeBinomialLaw(total, halves[i], halves[i], 2), x1[i], total));
  return { test: "negative-binomial", columns, options: {}, input: negativeBinomialTest(columns), rows };
}

function poisson(random, m, options) {
  const halves = times(m, () => random.pick([1, 6, 13, 20]));
  const columns = {
    x: halves.map((half) => random.binomial(10 * half, random.pick([0.05, 0.05, 0.01, 0.15]))),
    mean: halves.map((half) => half / 2),
  };
  const rows = halves.map((half, i) => exactRow(poissonLaw([half, 2], 340), columns.x[i], undefined, options));
  return { test: "poisson", columns, options, input: poissonTest(columns, options), rows };
}

function permutation(random, m) {
  const outcomes = times(m, () => random.pick([20, 100, 250]));
  const p = outcomes.map((count, i) => (i % 3 ? random.integer(1, count) : random.integer(1, 2)) / count);
  const rows = p.map((value, i) =>
    givenRow(
      value,
      times(outcomes[i], (k) => (k + 1) / outcomes[i]),
    ),
  );
  return { test: "permutation", columns: { p, outcomes }, options: {}, input: permutationTest({ p, outcomes }), rows };
}

function custom(random, m) {
  const supports = times(m, () =>
    [...times(random.integer(0, 6), () => random.uniform() ** 5), 1].sort((s, t) => s - t),
  );
  const p = supports.map(random.pick);
  return { input: customTest({ p, supports }), rows: p.map((value, i) => givenRow(value, supports[i])) };
}

const continuous = (random, m) => times(m, (i) => (i % 23 === 7 ? LOST : random.uniform() ** (i % 3 ? 1 : 8)));

const MAKERS = {
  "shallow Fisher tables": (random) => fisher(random, 130, 0, 16),
  "one-sided Fisher tests": (random) => fisher(random, 60, 2, 25, { alternative: "greater" }),
  "Blaker's tests": (random) => fisher(random, 50, 5, 25, { alternative: "blaker" }),
  "central tests": (random) => fisher(random, 50, 3, 25, { alternative: "central" }),
  "deep Fisher tables": (random) => fisher(random, 40, 100, 300),
  "binomial counts with many ties": (random) => binomial(random, 120, 0, 14),
  "mid-p values": (random) => binomial(random, 60, 0, 30, { midP: true }),
  "one-sided mid-p values": (random) => binomial(random, 50, 1, 20, { midP: true, alternative: "less" }),
  "shallow and deep binomial counts": (random) => binomial(random, 45, 5, 300),
  "negative binomial counts": (random) => negativeBinomial(random, 50),
  "Poisson counts": (random) => poisson(random, 24, { alternative: random.pick(["two-sided", "greater", "less"]) }),
  "permutation p-values": (random) => permutation(random, 60),
  "custom supports": (random) => custom(random, 50),
  "plain p-values": (random) => plainSample(continuous(random, 150)),
  "rounded plain p-values": (random) => plainSample(continuous(random, 110).map((p) => Math.round(p * 200) / 200)),
  "a few rows": (random) => binomial(random, 4, 1, 14),
  "a single row": (random) => binomialSample([random.integer(0, 3)], [12]),
  "a single plain p-value": (random) => plainSample([random.uniform() / 8]),
  "tests with all p = 1": (random) => {
    const x = times(20, () => random.integer(0, 9));
    return binomialSample(
      x,
      x.map((count) => 2 * count),
    );
  },
  "plain p-values that are all 1": () => plainSample(times(12, () => 1)),
  "tests with all p tiny": (random) =>
    binomialSample(
      times(45, () => random.integer(0, 2)),
      times(45, () => random.integer(40, 70)),
    ),
  "p-values that underflow": () => binomialSample([0, 1, 3, 560, 540, 2], [1200, 1200, 1150, 1150, 1200, 9]),
  "plain p-values that are all tiny": (random) => plainSample([0, ...times(45, () => 10 ** -random.integer(9, 300))]),
};

export const SAMPLE_KINDS = Object.keys(MAKERS);

/** Set ORACLE_SEEDS for a longer search. */
const SEEDS = Number(process.env.ORACLE_SEEDS ?? 2);
const made = new Map();

export function samplesOf(kind) {
  if (!made.has(kind))
    made.set(
      kind,
      times(SEEDS, (seed) => MAKERS[kind](seeded(seed))),
    );
  return made.get(kind);
}

export const present = (rows) => rows.filter((row) => row !== null);
