import { expect, test } from "vitest";
import { proportionTest } from "../../../src/api/tests/proportion.js";
import { designOfLists, labelsOf } from "../../../src/core/design/design.js";
import { addMoments, commonRho, findMoments, NO_MOMENTS } from "../../../src/core/design/moments.js";
import { countsOfColumns } from "../../../src/core/design/sample-columns.js";
import { columnsOf, STATISTICS } from "../../../src/core/design/statistic.js";
import { fdr, fisherTest } from "../../../src/index.js";
import { score, simulate } from "../../../src/simulate/index.js";
import { expectNear, expectSame, failureOf } from "../../support/oracle/assertions.js";
import { asGroups, exactSums, exactTable } from "../../support/oracle/exact-proportions.js";
import { seeded, times } from "../../support/oracle/random.js";

const siteOf = (text) =>
  text.split(" v ").map((group) => group.split(" ").map((sample) => sample.split("/").map(Number)));
const groupsOf = (...texts) => asGroups(texts.map(siteOf));
function comparisonOf(groups, settings = {}) {
  const { design, items } = designOfLists(groups, "samples");
  const counts = countsOfColumns(design, items);
  return { counts, labels: labelsOf(design), settings };
}

function firstTable(groups, rho) {
  const comparison = comparisonOf(groups, { rho });
  findMoments(comparison);
  return columnsOf(STATISTICS.shrunken, comparison)
    .toArrays(4)
    .map(([cell]) => cell);
}

function randomSites(seed, length, sizes, depth) {
  const { integer, pick, uniform } = seeded(seed);
  return times(length, () => {
    const [level, scatter] = [pick([0, 1, uniform(), uniform()]), pick([0, 0.1, 1])];
    const sample = () => {
      const n = pick([0, 1, integer(0, depth), integer(0, depth), integer(0, depth)]);
      return [Math.round(n * (level + scatter * (uniform() - level))), n];
    };
    return sizes.map((size) => times(size, sample));
  });
}

test.each([
  ["18/20 15/22 v 3/19 6/25", 0, 0.010771733334547905, [27, 7, 7, 28], 8.550419756626649e-7],
  ["18/20 15/22 v 3/19 6/25", 0.05, 0.05, [17, 4, 4, 17], 0.000139835081982419],
  ["20/20 2/22 v 3/19 6/25", 0.05, 0.24515526472965396, [4, 3, 1, 6], 0.26573426573426573],
  ["9/10 0/0 7/12 v 1/8 2/15 0/0", 0.02, 0.03313692800565917, [12, 4, 2, 15], 0.0003614028762744728],
  ["12/14 v 2/17 0/9 5/11", 0.05, 0.1055175652245707, [5, 1, 3, 13], 0.010882822028332866],
  ["1/1 0/1 v 0/1 0/1", 0.1, 0.1, [1, 1, 0, 2], 1],
  ["900/1000 3/10 v 400/1000 5/10", 0.05, 0.14218203885495506, [8, 4, 5, 6], 0.41364921254543013],
])("%s with a common rho of %f has its known table and p-value", (text, rho, ownRho, table, p) => {
  const exact = exactTable(siteOf(text), rho);
  expectNear(exact.rho, ownRho, 1e-13);
  expect(firstTable(groupsOf(text), rho)).toEqual(table);
  const tests = proportionTest(groupsOf(text), { rho });
  expectNear(tests.p[0], p, 1e-12);
  expectNear([tests.level1[0], tests.level2[0]], exact.levels, 1e-14);
  expect(tests.rho).toBe(rho);
});

test.each([
  [[2, 2], 4, 2101, Uint8Array],
  [[3, 3], 60, 501, Uint32Array],
  [[1, 4], 1000, 300, Float64Array],
  [[7, 5], 30, 99, Array],
  [[2, 3], 2 ** 31 - 1, 300, Int32Array],
])("groups of %j with depths up to %i agree with exact arithmetic", (sizes, depth, length, type) => {
  const sites = randomSites(depth, length, sizes, depth);
  const groups = asGroups(sites, type);
  for (const least of [1, 2])
    expect(findMoments(comparisonOf(groups, { minSamples: least }))).toEqual(exactSums(sites, least));
  const { u, v } = exactSums(sites);
  const estimate = Number(Math.max(0, Number(u) / Number(v)).toFixed(4));
  expect(proportionTest(groups).rho).toBe(estimate);
  for (const rho of [estimate, 0.0001, 1]) {
    const exact = sites.map((site) => exactTable(site, rho));
    const column = (read) => exact.map((site) => (site ? read(site) : Number.NaN));
    const [a, b, c, d] = times(4, (i) => column(({ table }) => table[i]));
    const tests = proportionTest(groups, { rho });
    expectSame(tests.p, Array.from(fisherTest({ a, b, c, d }).p));
    expectNear(
      tests.level1,
      column(({ levels }) => levels[0]),
      1e-10,
    );
    expectNear(
      tests.difference,
      column(({ levels }) => levels[1] - levels[0]),
      0,
      "difference",
      1e-10,
    );
  }
});

test("the sums of batches merge to those of the whole, in any order and past 2^53", () => {
  const sites = randomSites(1, 5000, [3, 2], 40);
  const sumsOf = (part) => findMoments(comparisonOf(asGroups(part)));
  const parts = [sites.slice(4097), sites.slice(0, 1), sites.slice(1, 4097).reverse()].map(sumsOf);
  expect(parts.reduce(addMoments, NO_MOMENTS)).toEqual(sumsOf(sites));
  const large = { sites: 1, u: 12_345n * 2n ** 70n, v: 100_000n * 2n ** 70n };
  expect(commonRho(large)).toBe(0.1235);
  expect(commonRho(addMoments(large, { sites: 1, u: -1n, v: 0n }))).toBe(0.1234);
  expect(commonRho({ sites: 1, u: -5n, v: 7n })).toBe(0);
});

test("one sample a group with rho 0 is Fisher's test, with all its options", () => {
  const groups = groupsOf("18/20 v 3/20", "0/0 v 1/2", "5/9 v 1/30");
  const options = { alternative: "greater", midP: true, oddsRatio: [2, 1, 0.5] };
  const fisher = fisherTest({ a: [18, null, 5], b: [2, 0, 4], c: [3, 1, 1], d: [17, 1, 29] }, options);
  const tests = proportionTest(groups, { ...options, rho: 0 });
  expect(tests.p).toEqual(fisher.p);
  expect(tests.support(2)).toEqual(fisher.support(2));
});

test("a sample with a missing count is left out, and a group without reads makes the site missing", () => {
  const groups = groupsOf(...times(4, () => "9/10 0/0 7/12 v 1/8"));
  Object.assign(groups.first[1], { x: [0, null, 4, Number.NaN], n: [0, 5n, undefined, Number.NaN] });
  groups.second[0].n[3] = null;
  const { p, level1, level2, difference } = proportionTest(groups, { rho: 0.02 });
  expect([p[1], p[2]]).toEqual([p[0], p[0]]);
  expect(p[0]).toBeLessThan(0.05);
  expect([p[3], level1[3], level2[3], difference[3]]).toEqual(times(4, () => Number.NaN));
});

test("no sites, or none with reads in both groups, need no rho", () => {
  const empty = [{ x: [], n: [] }];
  expect(proportionTest({ first: empty, second: empty })).toMatchObject({ length: 0, rho: Number.NaN });
  expect([...proportionTest(groupsOf("1/2 1/3 v 0/0")).p]).toEqual([Number.NaN]);
});

const sample = (x, n) => ({ x, n });
const fine = [sample([1, 2], [3, 4])];

test.each([
  [{ first: fine, second: fine }, {}, "no-replicates", /Give option rho/],
  [groupsOf("0/5 0/6 v 4/4 3/3"), {}, "no-replicates", /reads that vary/],
  [undefined, {}, "invalid-column", /Group first must be a list of samples/],
  [{ first: fine, second: [] }, {}, "invalid-column", /Group second .* is empty/],
  [{ first: fine[0], second: fine }, {}, "invalid-column", /Group first .* an object/],
  [{ first: [[1, 2]], second: fine }, {}, "invalid-column", /Sample first\[0\] must be an object/],
  [{ first: fine, second: [{ x: [1, 2] }] }, {}, "invalid-column", /second\[0\]\.n/],
  [{ first: fine, second: [sample([1], [2])] }, {}, "unequal-lengths", /second\[0\]\.x has 1 rows/],
  [{ first: fine, second: [sample([1, 5], [2, 4])] }, {}, "invalid-count", /second\[0\]\.x, row 1, is 5.*exceed n/],
  [{ first: fine, second: [sample([1, 0.5], [2, null])] }, {}, "invalid-count", /row 1, is 0\.5/],
  [{ first: fine, second: [sample([1, 1], [2, 1 / 0])] }, {}, "invalid-count", /n, row 1, is Infinity/],
  [{ first: fine, second: [sample([1, "1"], [2, 2])] }, {}, "invalid-column", /must be a number/],
  [{ first: fine, second: fine, midP: true }, {}, "invalid-option", /midP is an option/],
  [{ first: fine, second: fine }, { rho: 1.5 }, "invalid-option", /rho must be a number in \[0, 1\]/],
  [{ first: fine, second: fine }, { dispersion: 1 }, "unknown-option", /Valid options: rho/],
])("bad input %# is refused with its cause", (counts, options, code, message) => {
  expect(failureOf(() => proportionTest(counts, options))).toMatchObject({
    code,
    message: expect.stringMatching(message),
  });
});

test.each([
  [Int32Array, -1, 3, "invalid-count"],
  [Int32Array, 0, -(2 ** 31), "invalid-count"],
  [Uint16Array, 4, 3, "invalid-count"],
  [Uint32Array, 1, 2 ** 31, "limit-exceeded"],
  [Float64Array, 2 ** 31, 2 ** 31, "limit-exceeded"],
])("a fault in a later block of %o is found: %i of %i", (type, x, n, code) => {
  for (const row of [2500, 3002]) {
    const bad = sample(new type(3003), new type(3003));
    [bad.x[row], bad.n[row]] = [x, n];
    expect(failureOf(() => proportionTest({ first: [bad], second: [bad] }, { rho: 0 }))).toMatchObject({ code, row });
  }
});

test("on simulated replicates, 3 against 3, the FDR is near its level", () => {
  const { columns, isNull } = simulate("replicates", { rows: 60_000, seed: 77 });
  const found = score(fdr(proportionTest(columns), { method: "adbh-down" }).rejected, isNull);
  expect(found.falseDiscoveryProportion).toBeLessThan(0.06);
  expect(found.power).toBeGreaterThan(0.67);
});
