import fc from "fast-check";
import { expect, test } from "vitest";
import { binomialTest, countMatrixTest, fdr, negativeBinomialTest } from "../../../src/index.js";
import { mapSamples, simulateMatrix, sum, withEqualLibraries } from "./simulated.js";

const COLUMNS = ["p", "dispersion", "log2FoldChange", "x1", "x2"];
const MODELS = ["tmm", "total", "thin"].flatMap((normalize) =>
  ["tagwise", "common", "nbp", 0.3].map((dispersion) => ({ normalize, dispersion })),
);
const columnsOf = (tests, change = (column) => column) => COLUMNS.map((name) => change([...tests[name]]));
const closeToAll = (values, digits) => Array.from(values, (value) => expect.closeTo(value, digits));

test.each([{}, { alternative: "less" }, { alternative: "blaker", midP: true }])(
  "each group's sum is tested with size replicates/dispersion (%o)",
  (options) => {
    const matrix = simulateMatrix({ second: [1, 2] });
    const dispersion = matrix.first[0].map((_, gene) => 0.05 + gene / 100);
    const tests = countMatrixTest(matrix, { dispersion, ...options });
    const [size1, size2] = [3, 2].map((replicates) => dispersion.map((value) => replicates / value));
    expect([...tests.p]).toEqual(
      closeToAll(negativeBinomialTest({ x1: tests.x1, x2: tests.x2, size1, size2 }, options).p, 10),
    );
    expect([[...tests.dispersion], tests.commonDispersion]).toEqual([dispersion, Number.NaN]);
  },
);

test("dispersion 0 gives the binomial test with the groups' shares", () => {
  const tests = countMatrixTest(withEqualLibraries(simulateMatrix({ second: [1] })), {
    normalize: "total",
    dispersion: 0,
  });
  const expected = binomialTest(
    { x: tests.x1, n: tests.x1.map((x, gene) => x + tests.x2[gene]) },
    { probability: 0.75 },
  );
  expect([...tests.logP]).toEqual(closeToAll(expected.logP, 7));
});

test("equal groups get two-sided p-values, except that equal sums never look extreme", () => {
  const matrix = { first: [[500, 10, 40]], second: [[500, 45, 5]] };
  const p = (dispersion, alternative) => [
    ...countMatrixTest(matrix, { normalize: "total", dispersion, alternative }).p,
  ];
  expect(p(0.2)).toEqual(closeToAll(p(0.2, "two-sided"), 12));
  expect(p(3, "two-sided")[0]).toBeLessThan(0.001);
  expect(p(3)[0]).toBe(1);
});

test("on simulated data, the fold changes are found and the false discoveries are few", () => {
  const changed = (gene) => gene % 20 < 2;
  const fold = (gene) => (changed(gene) ? 6 ** (gene % 2 ? 1 : -1) : 1);
  const tests = countMatrixTest(simulateMatrix({ genes: 4000, second: [0.7, 2], dispersion: () => 0.1, fold }));
  const { rejected, discoveries } = fdr(tests, { method: "bh" });
  expect(discoveries).toBeGreaterThan(200);
  expect(sum(rejected.filter((_, gene) => !changed(gene))) / discoveries).toBeLessThan(0.09);
  const raised = tests.log2FoldChange.filter((_, gene) => gene % 20 === 1);
  expect(Math.abs(sum(raised) / raised.length - Math.log2(6))).toBeLessThan(0.15);
});

test.each(MODELS)("the order of the genes changes no bit (%o)", (options) => {
  const matrix = simulateMatrix({ genes: 2000 });
  const reversed = countMatrixTest(
    mapSamples(matrix, (column) => column.toReversed()),
    options,
  );
  // Thinning treats genes with the same counts differently.
  const restore = (column) => (options.normalize === "thin" ? column.toSorted() : column.toReversed());
  const keep = options.normalize === "thin" ? restore : undefined;
  expect(columnsOf(reversed, restore)).toEqual(columnsOf(countMatrixTest(matrix, options), keep));
});

test("swapping the groups keeps the p-values and negates the fold changes", () => {
  const { first, second } = simulateMatrix({ genes: 2000, second: [1, 2] });
  const tests = countMatrixTest({ first, second });
  const swapped = countMatrixTest({ first: second, second: first.toReversed() });
  expect([...swapped.p]).toEqual(closeToAll(tests.p, 6));
  expect([...swapped.log2FoldChange]).toEqual(
    closeToAll(
      tests.log2FoldChange.map((value) => -value),
      6,
    ),
  );
});

test.each(MODELS)("missing rows and rows of zeros leave the other genes alone (%o)", (options) => {
  const matrix = simulateMatrix();
  const padded = mapSamples(matrix, (column, sample) => [
    0,
    sample === 1 ? Number.NaN : 900,
    sample ? 7 : null,
    ...column,
  ]);
  const tests = countMatrixTest(padded, options);
  expect(columnsOf(tests, (column) => column.slice(3))).toEqual(columnsOf(countMatrixTest(matrix, options)));
  expect(columnsOf(tests, (column) => column.slice(1, 3)).flat()).toEqual(Array(10).fill(Number.NaN));
  expect(columnsOf(tests, (column) => column[0])).toEqual([1, tests.commonDispersion || 0.3, 0, 0, 0]);
  expect(fdr(tests).m).toBe(301);
});

test("a missing dispersion makes its row missing", () => {
  const tests = countMatrixTest({ first: [[5, 80, 9]], second: [[6, 1, 8]] }, { dispersion: [0.1, Number.NaN, 0.1] });
  expect([tests.p[1], tests.x1[1], ...tests.librarySizes]).toEqual([Number.NaN, Number.NaN, 14, 14]);
});

test.each(MODELS)("no rows, or only missing ones, give results without numbers (%o)", (options) => {
  const empty = countMatrixTest({ first: [[]], second: [[], []] }, options);
  expect([empty.length, ...columnsOf(empty).flat(), ...empty.normFactors]).toEqual([0, 1, 1, 1]);
  expect(columnsOf(countMatrixTest({ first: [[null]], second: [[1], [2]] }, options)).flat()).toEqual(
    Array(5).fill(Number.NaN),
  );
});

test.each([Float64Array, Uint32Array, BigInt64Array])(
  "columns of any kind give the same result and are not changed (%#)",
  (Kind) => {
    const matrix = simulateMatrix();
    const typed = mapSamples(matrix, (column) => Kind.from(column, Kind === BigInt64Array ? BigInt : Number));
    const copy = structuredClone(typed);
    expect(columnsOf(countMatrixTest(typed, { normalize: "thin" }))).toEqual(
      columnsOf(countMatrixTest(matrix, { normalize: "thin" })),
    );
    expect(typed).toEqual(copy);
  },
);

test("any small matrix gives finite results or says that its counts are too few", () => {
  const count = fc.oneof(fc.constant(0), fc.nat(4), fc.nat(60), fc.nat(20000));
  const matrices = fc.integer({ min: 1, max: 8 }).chain((genes) => {
    const group = fc.array(fc.array(count, { minLength: genes, maxLength: genes }), { minLength: 1, maxLength: 4 });
    return fc.record({ first: group, second: group });
  });
  const property = fc.property(matrices, fc.constantFrom(...MODELS), (matrix, options) => {
    try {
      const tests = countMatrixTest(matrix, options);
      return (
        [...columnsOf(tests).flat(), ...tests.normFactors].every(Number.isFinite) &&
        tests.p.every((p) => p >= 0 && p <= 1)
      );
    } catch (error) {
      return ["empty-library", "no-replicates", "too-few-counts"].includes(error.code);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 1000 });
});
