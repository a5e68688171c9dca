import { describe, expect, it } from "vitest";
import { binomialTest, estimatePi0 } from "../../../src/index.js";
import { expectNear, warningCodes } from "../../support/oracle/assertions.js";
import { bruteForcePi0, sum } from "../../support/oracle/brute-force-pi0.js";
import { seeded, takeRows, times } from "../../support/oracle/random.js";
import { binomialSample, plainSample } from "../../support/oracle/samples.js";

const LAMBDAS = times(20, (i) => i / 20);
const random = seeded(5);
// High counts keep every estimate on the grid inside (0, 1), where the clamp does not act.
const n = times(1000, () => random.integer(100, 200));
const discrete = binomialSample(
  n.map((trials, i) => random.binomial(trials, i % 3 ? 0.5 : 0.42)),
  n,
);
const plain = plainSample(times(3000, (i) => random.uniform() ** (i % 2 ? 1 : 5)));

/** The bootstrap's mean squared error with endless resamples: the variance of a mean plus the squared bias. */
function idealErrors(rows, epsilons) {
  const cells = LAMBDAS.flatMap((lambda) =>
    epsilons.map((epsilon) => {
      const terms = rows.map(
        ({ p, F }) => (Number(p > lambda + 1e-12) - epsilon * (lambda - F(lambda))) / (1 - lambda),
      );
      const mean = sum(terms) / rows.length;
      return { lambda, epsilon, mean, variance: sum(terms.map((term) => (term - mean) ** 2)) / rows.length ** 2 };
    }),
  );
  const least = Math.min(...cells.map(({ mean }) => mean));
  return cells.map((cell) => ({ ...cell, error: cell.variance + (cell.mean - least) ** 2 }));
}

describe("the bootstrap", () => {
  it.each([
    ["λ for plain p-values", plain, { method: "storey" }, [0]],
    ["λ for discrete tests", discrete, { epsilon: 0.8 }, [0.8]],
    ["λ and ε", discrete, { epsilon: "bootstrap" }, times(11, (i) => i / 10)],
  ])("picks %s with nearly the least mean squared error", (_, { input, rows }, options, epsilons) => {
    const cells = idealErrors(rows, epsilons);
    expect(Math.min(...cells.map(({ mean }) => mean))).toBeGreaterThan(0);
    for (const seed of [1, 2, 3]) {
      const estimate = estimatePi0(input, { lambda: "bootstrap", seed, ...options });
      const isChosen = ({ lambda, epsilon }) =>
        Math.abs(lambda - estimate.lambda) < 1e-12 &&
        (epsilons.length === 1 || Math.abs(epsilon - estimate.epsilon) < 1e-12);
      const chosen = cells.find(isChosen);
      expectNear(estimate.pi0, chosen.mean, 1e-10);
      // 100 resamples give each error to about 14%.
      expect(chosen.error).toBeLessThan(1.5 * Math.min(...cells.map(({ error }) => error)));
    }
  });

  it("depends on the seed and not on the order of the rows", () => {
    const options = { lambda: "bootstrap", epsilon: "bootstrap", seed: 9 };
    const shuffled = binomialTest(takeRows(discrete.columns, random.shuffled(n.keys())));
    expect(estimatePi0(shuffled, options)).toEqual(estimatePi0(discrete.input, options));
    const chosen = times(30, (seed) => estimatePi0(plain.input.slice(0, 300), { lambda: "bootstrap", seed }).lambda);
    expect(new Set(chosen).size).toBeGreaterThan(1);
  });
});

// The last row of the smoother matrix: the fit at 0.95 as a weighted sum of the 19 estimates. From SciPy's
// make_smoothing_spline, with the penalty at which that matrix has trace 3.
const SPLINE_WEIGHTS = [
  -0.00249313822, -0.00652843356, -0.01053525242, -0.01443654846, -0.01807164269, -0.02116541481, -0.0232997628,
  -0.02388955655, -0.02216644173, -0.01717516825, -0.00778855781, 0.00725131351, 0.02925680931, 0.059473402,
  0.09890304267, 0.14806256193, 0.20666945492, 0.27325135724, 0.34468197572,
];

describe("the smoother", () => {
  it.each([
    ["storey", plain],
    ["chen-doerge", discrete],
  ])("is the smoothing spline through the %s estimates", (method, { input, rows }) => {
    const estimates = LAMBDAS.slice(1).map((lambda) => bruteForcePi0(rows, { method, lambda }));
    expect(Math.max(...estimates)).toBeLessThan(1);
    const expected = sum(estimates.map((estimate, i) => estimate * SPLINE_WEIGHTS[i]));
    expect(estimatePi0(input, { method, lambda: "smoother" }).pi0).toBeCloseTo(expected, 9);
  });

  it("gives 1 with a warning when no p-value reaches 0.95", () => {
    const estimate = estimatePi0(
      plain.input.map((p) => 0.9 * p),
      { lambda: "smoother" },
    );
    expect(estimate.pi0).toBe(1);
    expect(warningCodes(estimate)).toContain("no-large-p");
  });
});
