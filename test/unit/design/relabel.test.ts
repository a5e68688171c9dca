import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { labelsOf } from "../../../src/core/design/design.js";
import { countsOfColumns } from "../../../src/core/design/sample-columns.js";
import { columnsOf, STATISTICS } from "../../../src/core/design/statistic.js";
import { compare, fdr, fisherTest, METHODS, relabelCounts, relabelProportions } from "../../../src/index.js";
import { score, simulate } from "../../../src/simulate/index.js";
import {
  adjustedValues,
  contestOfRow,
  labellingsOf,
  siteSample,
  squaresOf,
} from "../../support/oracle/brute-force-relabel.js";

const listOf = (text) =>
  text
    .split(" ")
    .map((cell) => cell.split("/").map(Number))
    .map(([x, n]) => ({ x: [x], n: [n] }));
const expectClose = (actual, expected, digits = 9) =>
  expect(Array.from(actual)).toEqual(
    expected.map((value) => (Number.isNaN(value) ? value : expect.closeTo(value, digits))),
  );

test.each([
  ["18/20 15/22 19/25", "3/19 6/25 4/18", undefined, 13.26809344595134],
  ["18/20 3/22 19/25", "15/19 6/25 4/18", undefined, 0.6216860227278688],
  ["9/10 0/0 7/12", "1/8 2/15 0/6", undefined, 8.649706391976299],
  ["18/20 10/20 5/20", "12/20 4/20 1/20", [1, 2, 3, 1, 2, 3], 6.185457914432825],
])("%s against %s has its worked score", (first, second, strata, expected) => {
  const tests = relabelProportions({ first: listOf(first), second: listOf(second) }, { rho: 0.05, strata });
  expect(tests.score[0]).toBeCloseTo(expected, 12);
});

test("the nominal p is the tail of χ² with one degree of freedom", () => {
  const p = (first, second) => relabelProportions({ first: listOf(first), second: listOf(second) }, { rho: 0.05 }).p[0];
  // pchisq(score, 1, lower.tail = FALSE) in R.
  expect(p("18/20 15/22 19/25", "3/19 6/25 4/18")).toBeCloseTo(0.000269961617258574, 15);
  expect(p("18/20 3/22 19/25", "15/19 6/25 4/18")).toBeCloseTo(0.430421438636738, 13);
});

const DESIGNS = [
  [2, 2, undefined],
  [3, 3, undefined],
  [4, 4, undefined],
  [1, 4, undefined],
  [3, 2, undefined],
  [4, 4, [1, 2, 3, 4, 1, 2, 3, 4]],
  [4, 4, [1, 1, 2, 2, 1, 1, 2, 2]],
  [3, 4, [1, 1, 2, 1, 2, 2, 1]],
];

describe.each(DESIGNS)("%i against %i in the strata %j", (a, b, strata) => {
  const labels = Array.from({ length: a + b }, (_, i) => ({ group: Number(i >= a), stratum: strata?.[i] }));

  test("sites get the definition's scores and adjusted values, with ties and missing samples", () => {
    const { columns } = simulate("replicates", { rows: 400, replicates: 4, depth: 4, pi0: 0.6, seed: a + 7 * b });
    const groups = { first: columns.first.slice(0, a), second: columns.second.slice(0, b) };
    const tests = relabelProportions(groups, { strata });
    const contests = Array.from({ length: 400 }, (_, row) =>
      contestOfRow(
        [...groups.first, ...groups.second].map(({ x, n }, i) => ({
          ...labels[i],
          ...siteSample(x[row], n[row], tests.rho),
        })),
      ),
    );
    expectClose(
      tests.score,
      contests.map((row) => row?.score ?? Number.NaN),
    );
    expectClose(fdr(tests).adjusted, adjustedValues(contests), 12);
  });

  test("so do genes, with the dispersion that the definition asks for", () => {
    const [one, other] = [1, 2].map((seed) => simulate("expression", { rows: 300, seed }).columns);
    const mixed = (side) => [
      ...one[side],
      one[side][0].map((count, row) => Math.round((2 * count + one[side][1][row]) / 2) + (other[side][0][row] % 3)),
    ];
    const groups = { first: mixed("first").slice(0, a), second: mixed("second").slice(0, b) };
    const columns = [...groups.first, ...groups.second];
    const tests = relabelCounts(groups, { strata });
    const effective = Array.from(tests.librarySizes, (size, i) => size * tests.normFactors[i]);
    const sizes = effective.map((size) => size / effective.reduce((product, own) => product * own) ** (1 / (a + b)));
    const totals = Array.from(columns[0], (_, row) => columns.reduce((sum, column) => sum + column[row], 0));
    const samplesAt = (row, phi) =>
      columns.map((column, i) => ({
        ...labels[i],
        y: Math.log(column[row] / sizes[i] + 0.5),
        w: 1 / (sizes.reduce((sum, size) => sum + size) / (sizes[i] * totals[row]) + phi),
      }));
    const contests = totals.map((_, row) => contestOfRow(samplesAt(row, tests.commonDispersion / 2)));
    expectClose(
      tests.score,
      contests.map((row) => row?.score ?? Number.NaN),
      8,
    );
    expectClose(fdr(tests).adjusted, adjustedValues(contests), 12);
    const squares = [...totals.keys()]
      .filter((row) => totals[row] >= 10 * (a + b))
      .map((row) =>
        squaresOf(
          samplesAt(row, tests.commonDispersion),
          labels.map(({ group }) => group),
        ),
      )
      .map(({ total, between }) => total - between)
      .sort((x, y) => x - y);
    // qchisq(0.5, 1:6) in R.
    const medians = [
      0.454936423119573, 1.38629436111989, 2.36597388437534, 3.35669398003332, 4.35146019109553, 5.34812062744712,
    ];
    const degrees = a + b - new Set(strata ?? [1]).size - 1;
    expect((squares[(squares.length - 1) >> 1] + squares[squares.length >> 1]) / 2).toBeCloseTo(
      medians[degrees - 1],
      7,
    );
  });

  test("a row's height does not depend on which labelling is the true one, and at most one of them wins", () => {
    const reads = fc
      .integer({ min: 1, max: 12 })
      .chain((n) => fc.tuple(fc.integer({ min: 0, max: n }), fc.constant(n)));
    const property = fc.property(fc.array(reads, { minLength: a + b, maxLength: a + b }), (cells) => {
      const outcomes = labellingsOf(labels).map((groups) => {
        const samples = groups.map((group, i) => ({
          name: `s${i}`,
          group: "AB"[group],
          stratum: strata && String(strata[i]),
        }));
        const design = { samples, groups: ["A", "B"] };
        const counts = countsOfColumns(
          design,
          cells.map(([x, n]) => ({ x: [x], n: [n] })),
        );
        const [[height], [labellings], [result], [winner]] = columnsOf(STATISTICS.relabelled, {
          counts,
          labels: labelsOf(design),
          settings: { rho: 0.1 },
        }).toArrays(4);
        return { height, labellings, result, winner };
      });
      const parts = outcomes.filter(({ result }) => result > 0);
      expect(new Set(parts.map(({ height }) => height)).size).toBeLessThan(2);
      expect(new Set(outcomes.map(({ winner, labellings }) => `${winner} ${labellings}`))).toEqual(
        new Set([`${outcomes[0].winner} ${outcomes.length}`]),
      );
      expect(parts.filter(({ result }) => result === 1).length).toBe(Number(parts.length > 0));
      if (parts.length > 0) expect(parts.length).toBeGreaterThan(Math.ceil(outcomes.length / 2));
    });
    fc.assert(property, { seed: 21, numRuns: 25 });
  });
});

describe("with drawn labellings", () => {
  const { columns, isNull } = simulate("replicates", { rows: 3000, replicates: 6, strata: 2, seed: 3 });
  const strata = [..."aaabbbaaabbb"];
  const resultsOf = (groups, options) => {
    const tests = relabelProportions(groups, { strata, ...options });
    return [Array.from(tests.score), Array.from(fdr(tests).adjusted)];
  };
  const expected = resultsOf(columns);

  test("the order of rows, samples, groups and strata changes no bit", () => {
    const backwards = (samples) => samples.map(({ x, n }) => ({ x: x.toReversed(), n: n.toReversed() })).toReversed();
    const reversed = resultsOf({ first: backwards(columns.second), second: backwards(columns.first) });
    expect(reversed.map((values) => values.toReversed())).toEqual(expected);
  });

  test("another seed draws others", () => {
    expect(resultsOf(columns, { seed: 2 })).toEqual([expected[0], expect.not.objectContaining(expected[1])]);
    expect(
      score(
        expected[1].map((value) => value <= 0.05),
        isNull,
      ).power,
    ).toBeGreaterThan(0.7);
  });

  // Samples have one of two levels, so a score depends only on how many high ones a labelling puts first.
  test.each([
    [12, 11, 10, 8],
    [70, 70, 60, 36],
    [6, 130, 50, 5],
    [130, 20, 64, 51],
  ])("%i against %i, of which %i are high, win as often as uniform draws would let them", (a, b, high, highFirst) => {
    const choose = (n, k) => (k < 0 || k > n ? 0 : k === 0 ? 1 : (choose(n - 1, k - 1) * n) / k);
    const distance = (k) => Math.abs(k * (a + b) - a * high);
    let reaching = 0;
    for (let k = 0; k <= high; k++)
      if (distance(k) >= distance(highFirst)) reaching += choose(a, k) * choose(b, high - k);
    const chance = (1 - reaching / choose(a + b, high)) ** 19;
    // Each row has other counts, and so other draws.
    const rows = 4000;
    const n = Array.from({ length: rows }, (_, row) => 10 + row);
    const [highs, lows] = [n.map((own) => own - 1), n.map(() => 1)];
    const group = (size, count) => Array.from({ length: size }, (_, i) => ({ x: i < count ? highs : lows, n }));
    const groups = { first: group(a, highFirst), second: group(b, high - highFirst) };
    const { wins } = fdr(relabelProportions(groups, { rho: 0.1 })).relabelling;
    expect(chance).toBeGreaterThan(0.05);
    expect(Math.abs(wins - rows * chance)).toBeLessThan(4 * Math.sqrt(rows * chance * (1 - chance)));
  });

  test("no labelling is drawn twice", () => {
    // Two against seven have 36 labellings. The true one is second best, so it wins if the best is not among the 19.
    const n = Array.from({ length: 6000 }, (_, row) => 1000 + row);
    const [first, second] = [
      [0.9, 0.7],
      [0.72, 0.4, 0.35, 0.3, 0.38, 0.33, 0.36],
    ].map((levels) => levels.map((level) => ({ x: n.map((own) => Math.round(level * own)), n })));
    const { wins } = fdr(relabelProportions({ first, second }, { rho: 0.1 })).relabelling;
    expect(Math.abs(wins - (6000 * 16) / 35)).toBeLessThan(4 * Math.sqrt(1500));
  });

  test("where nothing differs, the true labels win one row in 20 and lose half", () => {
    const { relabelling } = fdr(
      relabelProportions(simulate("replicates", { rows: 20_000, replicates: 7, pi0: 1 }).columns),
    );
    expect(relabelling).toMatchObject({ labellings: 20, fewestDiscoveries: 2, byLabelling: [] });
    expect(Math.abs(relabelling.wins - 1000)).toBeLessThan(4 * Math.sqrt(950));
    expect(Math.abs(relabelling.losses - 10_000)).toBeLessThan(4 * Math.sqrt(5000));
  });
});

test.each([[undefined], [[..."abcabc"]]])(
  "listed labellings in the strata %j keep every bit in any order too",
  (strata) => {
    const { first, second } = simulate("replicates", { rows: 2000, depth: 6 }).columns;
    const resultsOf = (groups) => {
      const tests = relabelProportions(groups, { strata });
      return [tests.score, fdr(tests).adjusted];
    };
    expect(resultsOf({ first: second.toReversed(), second: first.toReversed() })).toEqual(resultsOf({ first, second }));
  },
);

test("within strata, the effect is the one within them", () => {
  // Simpson's paradox: the second group is higher in each pair, and lower when the reads are pooled.
  const groups = { first: listOf("800/1000 1/10 1/10"), second: listOf("9/10 200/1000 200/1000") };
  expect(relabelProportions(groups, { rho: 0, strata: [1, 2, 3, 1, 2, 3] }).difference[0]).toBeCloseTo(0.1, 12);
});

test("relabelled rows and their method go only together", () => {
  const groups = { first: listOf("1/9 2/9"), second: listOf("7/9 8/9") };
  expect(() => fdr(relabelProportions(groups), { method: "bh" })).toThrow(/their method is relabel/);
  const tables = fisherTest({ a: [1], b: [2], c: [3], d: [4] });
  expect(() => fdr(tables, { method: "relabel" })).toThrow(/needs each sample's counts/);
  expect([...METHODS, ...compare(tables).map(({ method }) => method)]).not.toContain("relabel");
  expect(() => relabelProportions(groups, { strata: [1, 2, 1, 2] })).toThrow(
    /at least 3 ways.*2 against 2 samples within their strata have 2/,
  );
  expect(() => relabelProportions(groups, { strata: [1, 2] })).toThrow(/a list of 4 labels/);
});
