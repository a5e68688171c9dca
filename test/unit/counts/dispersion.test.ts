import { expect, test } from "vitest";
import {
  bestDispersion,
  conditionalLikelihood,
  fitMatrix,
  genesOf,
  simulateMatrix,
  sum,
  withEqualLibraries,
} from "./simulated.js";

const relativeError = (value, expected) => Math.abs(value / expected - 1);
const geneLikelihood = (groups, dispersion) => sum(groups.map((counts) => conditionalLikelihood(counts, dispersion)));
const depthOne = (samples) => Array(samples).fill(1);
const DESIGNS = [
  [3, 3],
  [1, 2],
  [4, 2],
  [35, 1],
];

test.each(DESIGNS)("the common dispersion of %d against %d samples maximises the conditional likelihood", (n1, n2) => {
  const matrix = withEqualLibraries(simulateMatrix({ genes: 80, first: depthOne(n1), second: depthOne(n2) }));
  const genes = genesOf(matrix).filter((groups) => sum(groups.flat()) > 5);
  const expected = bestDispersion((dispersion) => sum(genes.map((groups) => geneLikelihood(groups, dispersion))));
  const fit = fitMatrix(matrix, { normalize: "total", dispersion: "common" });
  expect(relativeError(fit.commonDispersion, expected)).toBeLessThan(1e-4);
  expect(new Set(fit.dispersion)).toEqual(new Set([fit.commonDispersion]));
});

test.each(DESIGNS)("a tagwise dispersion of %d against %d samples maximises its own term plus the prior", (n1, n2) => {
  const settings = { genes: 40, first: depthOne(n1), second: depthOne(n2), dispersion: (mean) => 0.2 + 3 / mean };
  const matrix = withEqualLibraries(simulateMatrix(settings));
  const ranked = genesOf(matrix)
    .map((groups, row) => ({ groups, row, total: sum(groups.flat()) }))
    .filter(({ total }) => total > 0)
    .sort((a, b) => a.total - b.total);
  const reach = Math.floor(0.15 * ranked.length);
  const isTied = (rank) => ranked[rank] && ranked.filter(({ total }) => total === ranked[rank].total).length > 1;
  const unambiguous = [...ranked.entries()].filter(([rank]) => ![rank - reach, rank, rank + reach].some(isTied));
  expect(unambiguous.length).toBeGreaterThan(15);

  const { dispersion } = fitMatrix(matrix, { normalize: "total" });
  for (const [rank, { groups, row }] of unambiguous) {
    const neighbours = ranked.slice(Math.max(0, rank - reach), rank + reach + 1);
    const prior = (value) => sum(neighbours.map((gene) => geneLikelihood(gene.groups, value))) / neighbours.length;
    const expected = bestDispersion((value) => geneLikelihood(groups, value) + (10 / (n1 + n2 - 2)) * prior(value));
    expect(relativeError(dispersion[row], expected)).toBeLessThan(0.005);
  }
});

test("the NBP parameters maximise the conditional likelihood, and give each gene's dispersion at its pooled mean", () => {
  const matrix = withEqualLibraries(
    simulateMatrix({ first: depthOne(3), second: depthOne(2), dispersion: (mean) => mean ** -0.5 }),
  );
  const { phi, beta, dispersion } = fitMatrix(matrix, { normalize: "total", dispersion: "nbp" });
  const law = (counts, level, power) => level * (sum(counts) / counts.length) ** (power - 2);
  const groups = genesOf(matrix)
    .flat()
    .filter((counts) => sum(counts) > counts.length);
  const likelihood = (level, power) =>
    sum(groups.map((counts) => conditionalLikelihood(counts, law(counts, level, power))));
  expect(
    relativeError(
      phi,
      bestDispersion((level) => likelihood(level, beta)),
    ),
  ).toBeLessThan(1e-4);
  expect(likelihood(phi, beta)).toBeGreaterThan(Math.max(likelihood(phi, beta - 1e-4), likelihood(phi, beta + 1e-4)));
  expect([...dispersion]).toEqual(genesOf(matrix).map((gene) => expect.closeTo(law(gene.flat(), phi, beta), 10)));
});

test.each([0.01, 0.2, 1])("a simulated dispersion of %d is recovered across unequal libraries", (truth) => {
  const matrix = simulateMatrix({ genes: 5000, dispersion: () => truth, fold: (gene) => (gene % 10 === 0 ? 2 : 1) });
  expect(relativeError(fitMatrix(matrix).commonDispersion, truth)).toBeLessThan(0.07);
});

test("Poisson counts get a dispersion near 0", () => {
  const fit = fitMatrix(simulateMatrix({ genes: 3000, dispersion: () => 0 }));
  expect(fit.commonDispersion).toBeLessThan(0.001);
  expect(fit.dispersion.toSorted()[1500]).toBeLessThan(0.002);
});

test("tagwise and NBP dispersions follow a simulated trend", () => {
  const matrix = simulateMatrix({ genes: 5000, dispersion: (mean) => 1.5 / Math.sqrt(mean) });
  const { phi, beta } = fitMatrix(matrix, { dispersion: "nbp" });
  expect(relativeError(phi, 1.5)).toBeLessThan(0.2);
  expect(Math.abs(beta - 1.5)).toBeLessThan(0.06);
  const { dispersion } = fitMatrix(matrix);
  for (const gene of [1500, 2500, 3500]) {
    const median = dispersion.slice(gene - 100, gene + 100).sort()[100];
    expect(relativeError(median, 1.5 / Math.sqrt(2 * 75 ** (gene / 5000)))).toBeLessThan(0.15);
  }
});

test("identical replicates stop at the lower bound, and wholly different ones at the upper", () => {
  const same = fitMatrix({
    first: [
      [90, 40],
      [90, 40],
    ],
    second: [[30, 100]],
  });
  expect([...same.dispersion, same.commonDispersion].map((value) => value * 1e6)).toEqual(
    Array(3).fill(expect.closeTo(1, 9)),
  );
  const different = fitMatrix({
    first: [
      [90, 0],
      [0, 90],
    ],
    second: [[45, 45]],
  });
  expect([...different.dispersion, different.commonDispersion]).toEqual(Array(3).fill(expect.closeTo(100, 9)));
});

test("genes with totals up to 5 have no say in the common dispersion, however many they are", () => {
  const column = (count) => [count, 100 - count, ...Array(20000).fill(1)];
  const [a, b, c, d] = [20, 70, 35, 50].map(column);
  const options = { normalize: "total", dispersion: "common" };
  const alone = fitMatrix({ first: [a.slice(0, 2), b.slice(0, 2)], second: [c.slice(0, 2), d.slice(0, 2)] }, options);
  expect(fitMatrix({ first: [a, b], second: [c, d] }, options).commonDispersion).toBeCloseTo(alone.commonDispersion, 6);
});

test("in a tiny matrix, a gene with identical replicates still borrows from the others", () => {
  const fit = fitMatrix(
    {
      first: [
        [400, 90, 210],
        [400, 200, 100],
      ],
      second: [[400, 150, 150]],
    },
    { normalize: "total" },
  );
  expect(fit.dispersion[0]).toBeGreaterThan(0.5 * fit.commonDispersion);
});
