import { expect } from "vitest";
import { ALTERNATIVES, binomialTest, fisherTest, negativeBinomialTest } from "../../../src/index.js";
import { expectNear, isNear } from "../../support/oracle/assertions.js";
import { binomialLaw, fisherLaw, negativeBinomialLaw } from "../../support/oracle/exact-laws.js";
import { exactNull } from "../../support/oracle/exact-p-values.js";
import { times } from "../../support/oracle/random.js";

export const VARIANTS = ALTERNATIVES.flatMap((alternative) => [false, true].map((midP) => ({ alternative, midP })));

const ACCURACY = 1e-11;
/** Points closer than this may count as one. */
const RESOLUTION = 1e-10;

// A case is an exact law, and `run`, which gives the package's tests for some of its outcomes.

export const fisherCase = (first, second, total, [top, bottom] = [1, 1]) => ({
  name: `Fisher with rows ${first}, ${second}, column ${total}, odds ratio ${top}/${bottom}`,
  law: fisherLaw(first, second, total, [top, bottom]),
  run: (a, options) =>
    fisherTest(
      { a, b: a.map((x) => first - x), c: a.map((x) => total - x), d: a.map((x) => second - total + x) },
      { ...options, oddsRatio: top / bottom },
    ),
});

export const binomialCase = (n, [top, bottom] = [1, 2]) => ({
  name: `Binomial(${n}, ${top}/${bottom})`,
  law: binomialLaw(n, [top, bottom]),
  run: (x, options) => binomialTest({ x, n: x.map(() => n) }, { ...options, probability: top / bottom }),
});

export const negativeBinomialCase = (n, first, second, bottom) => ({
  name: `Negative binomial with total ${n}, sizes ${first}/${bottom}, ${second}/${bottom}`,
  law: negativeBinomialLaw(n, first, second, bottom),
  run: (x1, options) =>
    negativeBinomialTest({ x1, x2: x1.map((x) => n - x), size1: first / bottom, size2: second / bottom }, options),
});

function expectScores(tests, exact, places, label) {
  const pick = (values) => places.map((place) => values[place]);
  expectNear(tests.p, pick(exact.p), ACCURACY, `${label}: p`);
  expectNear(tests.logP, pick(exact.logP), 1e-14, `${label}: logP`, ACCURACY);
  if (tests.p.some((p) => p > 1) || tests.logP.some((log) => log > 0)) expect.fail(`${label}: p above 1`);
}

function expectCovered(points, others, label) {
  let at = 0;
  for (const point of points) {
    while (at < others.length - 1 && others[at] < point && !isNear(others[at], point, RESOLUTION)) at++;
    if (!isNear(others[at], point, RESOLUTION)) expect.fail(`${label}: ${point}`);
  }
}

function expectSupport(actual, expected, label) {
  if (actual.some((point, i) => i > 0 && point <= actual[i - 1])) expect.fail(`${label}: support does not ascend`);
  const isResolved = expected.every((point, i) => !isNear(point, expected[i - 1] ?? 0, RESOLUTION));
  if (isResolved) expectNear(actual, expected, ACCURACY, `${label}: support`);
  expectCovered(expected, actual, `${label}: support lacks`);
  expectCovered(actual, expected, `${label}: support should not have`);
}

function expectCdf(tests, exact, label) {
  const points = exact.support.filter((point) => point > 1e-305 && point < 1 - 1e-6);
  const sample = points.filter((_, i) => i % Math.ceil(points.length / 12) === 0 || i > points.length - 4);
  for (const t of [0, 0.05, 0.5, 1, ...sample, ...sample.map((point) => point * (1 - 1e-9))]) {
    expectNear(tests.nullCdf(0, t), exact.F(t), ACCURACY, `${label}: F(${t})`);
  }
}

/** Checks every outcome in one call, then `alone` outcomes one by one: a lone row need not enumerate its law. */
export function expectExact({ name, law, run, outcomes: count = law.weights.length }, options, alone = 0) {
  const label = `${name}, ${JSON.stringify(options)}`;
  const exact = exactNull(law, options);
  const check = (places, where) => {
    const tests = run(
      places.map((place) => law.low + place),
      options,
    );
    expectScores(tests, exact, places, `${label}, ${where}`);
    return tests;
  };
  const tests = check(times(count, Number), "all outcomes");
  expectSupport(tests.support(count - 1), exact.support, label);
  expectCdf(tests, exact, label);
  const mode = exact.p.indexOf(Math.max(...exact.p));
  if (options.alternative === "two-sided" && !options.midP) expectNear(tests.p[mode], 1, 0, `${label}: at the mode`);
  const spread = times(alone, (i) => Math.round((i * (count - 1)) / (alone - 1)));
  const central = times(alone, (i) => mode + (i - (alone >> 1)) * Math.ceil(Math.sqrt(count) / 8));
  for (const place of [...spread, ...central]) if (place >= 0 && place < count) check([place], `only ${place}`);
}
