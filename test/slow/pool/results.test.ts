import { afterAll, expect, test } from "vitest";
import * as api from "../../../src/index.js";
import { createPool } from "../../../src/pipeline/pool/node.js";
import { simulate } from "../../../src/simulate/index.js";

const pool = createPool({ threads: 3 });
afterAll(() => pool.close());

const bytesOf = (value) =>
  ArrayBuffer.isView(value) ? Buffer.from(value.buffer, value.byteOffset, value.byteLength).toString("base64") : value;
const bits = (result) => Object.fromEntries(Object.entries(result).map(([name, value]) => [name, bytesOf(value)]));

async function expectSameBits(name, counts, tests, testOptions, fdrOptions = {}) {
  const pooled = await pool.analyze({ test: name, counts, ...testOptions, ...fdrOptions });
  expect(bits(pooled)).toEqual(bits({ ...api.fdr(tests, fdrOptions), p: tests.p }));
}

const shallow = simulate("shallow", { rows: 30_000 }).columns;
const withGaps = { ...shallow, b: Array.from(shallow.b, (count, row) => (row % 97 === 0 ? null : count)) };

test.each(api.METHODS)("a job split across threads has the bits of the synchronous call with %s", async (method) => {
  await expectSameBits("fisher", withGaps, api.fisherTest(withGaps), {}, { method });
});

test.each([
  [api.fwer, { method: "discrete-holm" }],
  [api.fwer, { method: "bonferroni" }],
  [api.fdx, { method: "dgr", proportion: 0.1 }],
])("it has the bits of %o with %j, split or whole", async (control, options) => {
  for (const counts of [shallow, simulate("shallow", { rows: 500 }).columns]) {
    const tests = api.fisherTest(counts);
    const pooled = await pool.analyze({ test: "fisher", counts, ...options });
    expect(bits(pooled)).toEqual(bits({ ...control(tests, options), p: tests.p }));
  }
});

test.each([1, 30_000])("an option among %i rows of columns is honoured or refused", async (rows) => {
  const counts = { x: new Uint8Array(rows).fill(9), n: new Uint8Array(rows).fill(10) };
  const analyze = (among, options) => pool.analyze({ test: "binomial", counts: { ...counts, ...among }, ...options });
  expect((await analyze({ probability: 0.9, source: "lab" })).p[0]).toBe(1);
  await expect(analyze({ probability: 0.9 }, { probability: 0.5 })).rejects.toMatchObject({ code: "invalid-option" });
  await expect(analyze({ midP: true })).rejects.toMatchObject({ code: "invalid-option" });
  await expect(analyze({ method: "bh" })).rejects.toMatchObject({ code: "invalid-option" });
});

test.each([
  { adjusted: false },
  { method: "heyse", criticalValues: true },
  { lambda: "bootstrap", method: "storey", seed: 5 },
  { method: "bh", pi0: { method: "pounds-cheng-expected" } },
  { method: "weighted", largeSupport: 12, grouping: "parameter" },
  { method: "weighted", groups: Array.from(shallow.a, (count) => (count > 9 ? "high" : "low")) },
  { epsilon: Float32Array.from(shallow.a, (count) => count / 1000) },
])("so it has with the options of case %#", async (options) => {
  await expectSameBits("fisher", shallow, api.fisherTest(shallow), {}, options);
});

test("so it has where each worker counts laws of another size, or none", async () => {
  const rows = 12 * 2048;
  const kinds = [shallow, simulate("deep", { rows }).columns, shallow];
  const cell = (name, hasGaps) =>
    Float64Array.from({ length: rows }, (_, row) => {
      const kind = (row >> 11) % 3;
      if (kind === 0 && hasGaps) return Number.NaN;
      return kinds[kind][name][row] + (kind === 2 && name === "d" ? 2 ** (10 + (row % 25)) : 0);
    });
  for (const hasGaps of [false, true]) {
    const counts = Object.fromEntries([..."abcd"].map((name) => [name, cell(name, hasGaps)]));
    await expectSameBits("fisher", counts, api.fisherTest(counts), {});
  }
});

test("so it has for every test", async () => {
  const deep = simulate("deep", { rows: 21_000 }).columns;
  await expectSameBits("fisher", deep, api.fisherTest(deep), {}, { method: "weighted" });
  const tilted = {
    oddsRatio: Float64Array.from(shallow.a, (_, row) => 1 + (row % 3)),
    alternative: "less",
    midP: true,
  };
  await expectSameBits("fisher", shallow, api.fisherTest(shallow, tilted), tilted);
  const x = shallow.a;
  const trials = { x: BigInt64Array.from(x, BigInt), n: x.map((count, row) => count + shallow.c[row]) };
  await expectSameBits("binomial", trials, api.binomialTest(trials, { probability: 0.4 }), { probability: 0.4 });
  const sums = { x1: x, x2: shallow.c, size1: 2.5, size2: Array.from(x, (_, row) => 1 + (row % 7) / 2) };
  await expectSameBits("negative-binomial", sums, api.negativeBinomialTest(sums), {});
  await expectSameBits("poisson", { x, mean: 14.5 }, api.poissonTest({ x, mean: 14.5 }), {});
  const p = Float64Array.from(x, (count) => (1 + (count % 4)) / 4);
  await expectSameBits("permutation", { p, outcomes: 8 }, api.permutationTest({ p, outcomes: 8 }), {});
  const custom = { p, supports: Array.from(p, (value) => [value / 2, value, 1]) };
  await expectSameBits("custom", custom, api.customTest(custom), {}, { method: "dbh-down" });
});

test("plain p-values go in pieces, from a view of a larger buffer, and stay unchanged", async () => {
  const p = simulate("continuous", { rows: 400_000 }).columns.p.subarray(7);
  const before = bytesOf(p);
  const pooled = await pool.analyze({ test: "p-values", counts: { p }, method: "bh" });
  expect(bits(pooled)).toEqual(bits({ ...api.fdr(p, { method: "bh" }), p }));
  expect(bytesOf(p)).toBe(before);
});

test("a count matrix also gives its factors and dispersions", async () => {
  const counts = simulate("expression", { rows: 25_000 }).columns;
  const tests = api.countMatrixTest(counts, { dispersion: "common" });
  const pooled = await pool.analyze({ test: "count-matrix", counts, dispersion: "common" });
  const { p, normFactors, commonDispersion } = tests;
  expect(bits(pooled)).toMatchObject(bits({ ...api.fdr(tests), p, normFactors, commonDispersion }));
});

test("a split job names the first bad row, and the next job works", async () => {
  const d = Float64Array.from(shallow.d);
  d[29_000] = -1;
  d[12_345] = 0.5;
  const error = await pool.analyze({ test: "fisher", counts: { ...shallow, d } }).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(api.DiscreteFdrError);
  expect(error).toMatchObject({ code: "invalid-count", column: "d", row: 12_345, value: 0.5 });
  await expectSameBits("fisher", shallow, api.fisherTest(shallow), {});
});

test.each([
  [{ test: "anova", counts: {} }, "invalid-option"],
  [{ test: "fisher", counts: shallow, alfa: 0.1 }, "unknown-option"],
  [{ test: "binomial", counts: { x: [1], n: [2] }, oddsRatio: 2 }, "unknown-option"],
  [{ test: "p-values", counts: { p: [0.5] }, method: "best" }, "unknown-method"],
  [{ test: "p-values", counts: { p: [() => 1] } }, "invalid-argument"],
  [{ test: "fisher" }, "invalid-column"],
  [null, "invalid-option"],
])("bad request %# is refused with its code", async (request, code) => {
  await expect(pool.analyze(request)).rejects.toMatchObject({ code });
});

test("a job large enough to use the directory of shallow laws has the bits of the synchronous call", async () => {
  const many = simulate("shallow", { rows: 530_000 }).columns;
  const tests = api.fisherTest(many);
  for (const method of ["chen-doerge", "weighted"]) await expectSameBits("fisher", many, tests, {}, { method });
});

test("threads whose rows are all missing change nothing", async () => {
  const a = Float64Array.from(shallow.a, (count, row) => (row < 100 ? count : Number.NaN));
  for (const counts of [
    { ...shallow, a },
    { ...shallow, a: a.map(() => Number.NaN) },
  ]) {
    await expectSameBits("fisher", counts, api.fisherTest(counts), {}, { method: "weighted" });
  }
});

test.each([
  [
    "relabel-proportions",
    api.relabelProportions,
    simulate("replicates", { rows: 25_000, replicates: 5 }).columns,
    { seed: 4 },
  ],
  ["relabel-counts", api.relabelCounts, simulate("expression", { rows: 3000 }).columns, { strata: [1, 2, 3, 1, 2, 3] }],
])("%s has the bits of the synchronous call", async (name, relabel, counts, options) => {
  const tests = relabel(counts, options);
  const pooled = await pool.analyze({ test: name, counts, ...options });
  expect(bits(pooled)).toMatchObject(bits({ ...api.fdr(tests), p: tests.p, score: tests.score }));
});
