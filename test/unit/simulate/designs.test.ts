import { expect, test } from "vitest";
import { simulate } from "../../../src/simulate/index.js";
import { binomialLaw, correlation, expectLaw, expectMean, negativeBinomialLaw, repeat, sum } from "./statistics.js";

const ROWS = 20_000;

function tables(design, options) {
  const { a, b, c, d } = simulate(design, { rows: ROWS, ...options }).columns;
  const [first, second] = [repeat(ROWS, (i) => a[i] + b[i]), repeat(ROWS, (i) => c[i] + d[i])];
  const level = (counts, depths) => repeat(ROWS, (i) => (depths[i] > 0 ? counts[i] / depths[i] : 0.5));
  return { a, c, first, second, firstLevel: level(a, first), secondLevel: level(c, second) };
}

const times = (xs, ys) => repeat(xs.length, (i) => xs[i] * ys[i]);
const below = (values, limit) => Array.from(values, (value) => Number(value <= limit));
const pValues = (design, options) => simulate(design, { rows: ROWS, ...options }).columns.p;

test("shallow depths are gamma, and true nulls share a Beta(1/2, 1/2) level", () => {
  const nulls = tables("shallow", { pi0: 1 });
  expectMean(nulls.first, 30);
  expectMean(times(nulls.second, nulls.second), 900 + 180 + 1 / 12);
  expectMean(times(nulls.firstLevel, nulls.secondLevel), 3 / 8);
  const changed = tables("shallow", { pi0: 0 });
  expectMean(times(changed.firstLevel, changed.secondLevel), 1 / 4);
});

test("deep depths are log-uniform, and a changed level is 5% lower on average", () => {
  const { first, firstLevel, secondLevel } = tables("deep", { pi0: 0 });
  expectMean(first.map(Math.log10), 4);
  expectMean(below(first, 10 ** 3.5), 0.25);
  expectMean(
    repeat(ROWS, (i) => firstLevel[i] - secondLevel[i]),
    0.025,
  );
});

test("continuous p-values are uniform, or uniform to the power 8", () => {
  const percentiles = (p) => Array.from(p, (value) => Math.floor(100 * value));
  const flat = { low: 0, masses: repeat(100, () => 0.01) };
  expectLaw(percentiles(pValues("continuous", { pi0: 1 })), flat);
  expectLaw(percentiles(pValues("continuous", { pi0: 0 }).map((p) => p ** (1 / 8))), flat);
});

test("Storey's changed rows have the power of a shift by 2", () => {
  // R: pnorm(2 - qnorm(0.95))
  expectMean(below(pValues("storey-independent", { pi0: 0 }), 0.05), 0.63876);
});

test("Storey's blocks are correlated within halves, negatively across them, and not at all with the next", () => {
  const p = pValues("storey-dependent", { pi0: 1 });
  const products = (j, k) => repeat(ROWS / 10 - 1, (i) => 12 * (p[10 * i + j] - 0.5) * (p[10 * i + k] - 0.5));
  const rankCorrelation = (6 / Math.PI) * Math.asin(0.4 / 2);
  expectMean(products(0, 4), rankCorrelation);
  expectMean(products(5, 9), rankCorrelation);
  expectMean(products(4, 5), -rankCorrelation);
  expectMean(products(9, 10), 0);
});

test("Simulation I has Poisson depths, and the mean level of its large and small ratios", () => {
  const meanLevel = (low, high) => Math.log((1 + high) / (1 + low)) / (high - low);
  const large = tables("chen-doerge-1", { pi0: 0 });
  expectMean(large.first, 20);
  expectMean(large.second, 30);
  expectMean(large.secondLevel, (meanLevel(0.05, 0.5) + meanLevel(2, 20)) / 2);
  const small = tables("chen-doerge-1", { pi0: 0, smallEffects: 1 });
  expectMean(
    small.secondLevel.filter((_, i) => i % 2),
    meanLevel(0.8, 0.98),
  );
});

test("the true nulls of Simulations II and III split each total in proportion", () => {
  const { a, c } = tables("chen-doerge-2", { pi0: 1 });
  expectMean(
    repeat(ROWS, (i) => a[i] / (a[i] + c[i])),
    1.2 / 2.6,
  );
  const { x1, x2, size1 } = simulate("chen-doerge-3", { rows: ROWS, pi0: 1 }).columns;
  const means = size1.map((size) => (1.5 * size) ** 2);
  expectMean(
    repeat(ROWS, (i) => (x1[i] - x2[i]) ** 2 / (2 * (means[i] + 1.5 * means[i] ** 1.5))),
    1,
  );
});

test("the weighted paper's designs have the means that it states", () => {
  const { x, n } = simulate("weighted-binomial", { rows: ROWS, pi0: 0 }).columns;
  expectMean(x, 49 / 6);
  expectMean(n, (49 / 6) * 4.25);
  const changed = tables("weighted-fisher", { pi0: 0 });
  expectLaw(changed.a, binomialLaw(50, 0.1));
  expectLaw(changed.c, binomialLaw(50, 0.3));
  expectMean(tables("weighted-fisher", { pi0: 1 }).c, 50 * 0.055);
  const { first, second } = simulate("weighted-negative-binomial").columns;
  expect([...first, ...second].some((sample) => sample.includes(0))).toBe(false);
});

test("the power study sums three negative binomial counts", () => {
  const { columns } = simulate("negative-binomial-power", { rows: ROWS, probability: 0.8, oddsRatio: 3, size: 2 });
  expectLaw(columns.x1, negativeBinomialLaw(24, 6, 1000));
  expectLaw(columns.x2, negativeBinomialLaw(72, 6, 1000));
  expect(new Set([...columns.size1, ...columns.size2])).toEqual(new Set([6]));
});

test.each([10, 200])("dependence at depth %d joins the rows of a block and leaves each row's law alone", (depth) => {
  const { a, first, firstLevel, secondLevel } = tables("two-sample", { pi0: 1, depth, correlation: 0.8, blockSize: 2 });
  const laws = repeat(200, (i) => binomialLaw(depth, 0.05 + (0.45 * (i + 0.5)) / 200).masses);
  const mixture = { low: 0, masses: repeat(depth + 1, (k) => sum(laws.map((law) => law[k])) / laws.length) };
  expectLaw(
    a.filter((_, i) => i % 2 === 0 && first[i] === depth),
    mixture,
  );
  const differences = (j) => repeat(ROWS / 2 - 1, (i) => firstLevel[2 * i + j] - secondLevel[2 * i + j]);
  expect(correlation(differences(0), differences(1))).toBeGreaterThan(0.6);
  expect(Math.abs(correlation(differences(1), differences(2)))).toBeLessThan(0.04);
});

test("methylation sites are sorted, covered in both samples, and change in regions", () => {
  const { sites, isNull, columns } = simulate("methylation", { rows: 30_000 });
  const { chromosome, position } = sites;
  expect([...new Set(chromosome)]).toEqual(["chr1", "chr2", "chr3", "chr4", "chr5"]);
  expect(position.every((at, i) => (chromosome[i] === chromosome[i - 1] ? at > position[i - 1] : at >= 1))).toBe(true);
  expect(columns.a.every((a, i) => a + columns.b[i] > 0 && columns.c[i] + columns.d[i] > 0)).toBe(true);
  expect(
    isNull
      .join("")
      .match(/0+/g)
      .every((region) => region.length % 25 === 0),
  ).toBe(true);
});

test("unchanged genes' counts follow the library sizes", () => {
  const { first, second } = simulate("expression", { pi0: 1 }).columns;
  expectMean(
    repeat(first[0].length, (i) => first[2][i] / 2.5 - second[1][i]),
    0,
  );
  expect(sum(second[2]) / sum(second[1])).toBeCloseTo(2.7, 0);
});
