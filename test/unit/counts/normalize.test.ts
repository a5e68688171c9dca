import { expect, test } from "vitest";
import { countMatrixTest } from "../../../src/index.js";
import { fitMatrix, genesOf, mapSamples, simulateMatrix, sum, withEqualLibraries } from "./simulated.js";

function upperQuartile(values) {
  const sorted = values.toSorted((a, b) => a - b);
  const rank = 0.75 * (sorted.length - 1);
  return sorted[Math.floor(rank)] + (rank % 1) * (sorted[Math.ceil(rank)] - sorted[Math.floor(rank)]);
}

function survivesTrim(value, values, share) {
  const rank =
    values.filter((other) => other < value).length + (values.filter((other) => other === value).length + 1) / 2;
  const cut = Math.floor(share * values.length);
  return rank >= cut + 1 && rank <= values.length - cut;
}

function tmmByDefinition(allColumns) {
  const columns = allColumns.map((column) => column.filter((_, gene) => allColumns.some((other) => other[gene] > 0)));
  const quartiles = columns.map((column) => upperQuartile(column) / sum(column));
  const distances = quartiles.map((quartile) => Math.abs(quartile - sum(quartiles) / columns.length));
  const reference = columns[distances.indexOf(Math.min(...distances))];
  const logFactors = columns.map((column) => {
    const pairs = column
      .map((count, gene) => [count / sum(column), reference[gene] / sum(reference)])
      .filter(([p, q]) => p * q > 0);
    const m = pairs.map(([p, q]) => Math.log2(p / q));
    const a = pairs.map(([p, q]) => (Math.log2(p) + Math.log2(q)) / 2);
    const weights = pairs.map(([p, q], i) => {
      const variance = (1 - p) / (p * sum(column)) + (1 - q) / (q * sum(reference));
      return survivesTrim(m[i], m, 0.3) && survivesTrim(a[i], a, 0.05) ? 1 / variance : 0;
    });
    return sum(weights.map((weight, i) => weight * m[i])) / sum(weights);
  });
  return logFactors.map((logFactor) => 2 ** (logFactor - sum(logFactors) / columns.length));
}

test.each([1, 2, 3, 4])("TMM factors follow the definition (seed %d)", (seed) => {
  const matrix = simulateMatrix({ seed, genes: 200 + seed, fold: (gene) => (gene % 7 === 0 ? 4 : 1) });
  const expected = tmmByDefinition([...matrix.first, ...matrix.second]);
  expect([...fitMatrix(matrix).normFactors]).toEqual(expected.map((factor) => expect.closeTo(factor, 10)));
});

test("TMM sees through one gene that takes half of a library, and total does not", () => {
  const base = Array.from({ length: 50 }, (_, gene) => 100 + 10 * gene);
  const matrix = { first: [[...base, 1]], second: [[...base, sum(base) + 2]] };
  const tmm = fitMatrix(matrix, { dispersion: 0.1 });
  expect([...tmm.normFactors]).toEqual([expect.closeTo(Math.SQRT2, 10), expect.closeTo(Math.SQRT1_2, 10)]);
  expect([tmm.x1[0], tmm.x2[0], tmm.log2FoldChange[0]]).toEqual([100, 100, expect.closeTo(0, 8)]);
  const total = fitMatrix(matrix, { dispersion: 0.1, normalize: "total" });
  expect([...total.normFactors]).toEqual([1, 1]);
  expect(total.log2FoldChange[0]).toBeCloseTo(-1, 2);
});

test("samples that share no gene keep factors of 1", () => {
  expect([...fitMatrix({ first: [[9, 0]], second: [[0, 4]] }, { dispersion: 0.1 }).normFactors]).toEqual([1, 1]);
});

test.each(["total", "thin"])("%s leaves libraries of one size as they are", (normalize) => {
  const matrix = withEqualLibraries(simulateMatrix({ second: [1, 2] }));
  const { x1, x2 } = fitMatrix(matrix, { normalize });
  expect(Array.from(x1, (x, gene) => [x, x2[gene]])).toEqual(genesOf(matrix).map((groups) => groups.map(sum)));
});

test("thinning brings every library to exactly the smallest, and each seed is repeatable", () => {
  const matrix = simulateMatrix({ second: [3, 2] });
  const thin = (seed) => fitMatrix(matrix, { normalize: "thin", seed });
  const { x1, x2, librarySizes } = thin(5);
  const smallest = Math.min(...librarySizes);
  expect([sum(x1), sum(x2)]).toEqual([3 * smallest, 2 * smallest]);
  expect(genesOf(matrix).every(([first, second], gene) => x1[gene] <= sum(first) && x2[gene] <= sum(second))).toBe(
    true,
  );
  expect(thin(5)).toEqual(thin(5));
  expect(thin(6).x2).not.toEqual(x2);
});

test("a thinned count has the hypergeometric mean and variance", () => {
  const matrix = { first: [[50, 50, 100]], second: [[300, 500, 200]] };
  const draws = Array.from(
    { length: 2000 },
    (_, seed) => fitMatrix(matrix, { normalize: "thin", dispersion: 0, seed }).x2[0],
  );
  expect(Math.abs(sum(draws) / 2000 - 60)).toBeLessThan(0.5);
  expect(Math.abs(sum(draws.map((x) => (x - 60) ** 2)) / 2000 - (200 * 0.3 * 0.7 * 800) / 999)).toBeLessThan(4);
});

test("library sizes are the column totals, the first group's first", () => {
  const matrix = simulateMatrix();
  const { first, second } = mapSamples(matrix, sum);
  expect([...fitMatrix(matrix).librarySizes]).toEqual([...first, ...second]);
});

test("median-ratio size factors follow their definition, and a sparse matrix gets TMM's", () => {
  const columns = [1, 2, 3, 4].map((i) =>
    Array.from({ length: 61 }, (_, gene) => (i * (gene + 3) * (7 + ((gene * i) % 5))) % 997),
  );
  const complete = [...columns[0].keys()].filter((gene) => columns.every((column) => column[gene] > 0));
  const sizes = columns.map((column) => {
    const ratios = complete
      .map((gene) => column[gene] / columns.reduce((product, own) => product * own[gene], 1) ** 0.25)
      .sort((a, b) => a - b);
    return Math.sqrt(ratios[(ratios.length - 1) >> 1] * ratios[ratios.length >> 1]);
  });
  const fit = (own, normalize) => countMatrixTest({ first: own.slice(0, 2), second: own.slice(2) }, { normalize });
  const { librarySizes, normFactors } = fit(columns, "median-ratio");
  for (const [i, size] of sizes.entries())
    expect((librarySizes[i] * normFactors[i]) / (librarySizes[0] * normFactors[0])).toBeCloseTo(size / sizes[0], 12);
  const sparse = columns.map((column, i) => column.map((count, gene) => (gene % 4 === i ? 0 : count)));
  expect(fit(sparse, "median-ratio").normFactors).toEqual(fit(sparse, "tmm").normFactors);
});
