import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { binomialTest, fdr, fisherTest, METHODS, negativeBinomialTest, poissonTest } from "../../../src/index.js";
import { expectNear, expectSame } from "../../support/oracle/assertions.js";
import { seeded, takeRows, times } from "../../support/oracle/random.js";
import { VARIANTS } from "./against-exact.js";

const random = seeded(11);
const counts = (length = 400) => times(length, (i) => random.integer(0, [4, 30, 300, 40_000][i % 4]));
const x = counts();
const INPUTS = [
  ["fisherTest", fisherTest, { a: counts(), b: counts(), c: counts(), d: counts() }],
  ["binomialTest", binomialTest, { x, n: counts().map((y, i) => x[i] + y) }],
  [
    "negativeBinomialTest",
    negativeBinomialTest,
    { x1: x, x2: counts(), size1: x.map((_, i) => 0.5 + (i % 5)), size2: 2.5 },
  ],
  ["poissonTest", poissonTest, { x, mean: counts().map((mean) => mean + 0.5) }],
];

describe.each(INPUTS)("%s", (_, test, columns) => {
  it.each(VARIANTS)("gives a row the same bits in any order and company: $alternative, mid-p $midP", (options) => {
    const all = test(columns, options);
    for (const rows of [random.shuffled(x.keys()), ...times(12, (i) => [i])]) {
      const some = test(takeRows(columns, rows), options);
      expectSame(
        some.p,
        rows.map((row) => all.p[row]),
      );
      expectSame(
        some.logP,
        rows.map((row) => all.logP[row]),
      );
    }
  });

  it("leaves its input alone, and keeps nothing of it", () => {
    const own = Object.fromEntries(
      Object.keys(columns).map((name) => [name, Float64Array.from(x, (_, i) => columns[name][i] ?? columns[name])]),
    );
    const before = structuredClone(own);
    const tests = test(own);
    expect(own).toEqual(before);
    for (const column of Object.values(own)) column.fill(1);
    expectSame(tests.logP, test(before).logP);
    expectSame(tests.support(1), test(before).support(1));
  });

  it("marks a row as missing if any of its values is NaN or null", () => {
    const rows = takeRows(columns, [0, 1, 2]);
    for (const name of Object.keys(rows).filter((key) => Array.isArray(rows[key]))) {
      const tests = test({ ...rows, [name]: [Number.NaN, rows[name][1], null] });
      expectSame(tests.p, [Number.NaN, test(rows).p[1], Number.NaN]);
      expect([tests.logP[0], tests.support(0).length, tests.nullCdf(2, 0.5)]).toEqual([Number.NaN, 0, Number.NaN]);
      expect(fdr(tests).m).toBe(1);
    }
  });

  it("gives empty results for empty input", () => {
    const tests = test(takeRows(columns, []));
    expect([tests.length, tests.p.length, tests.logP.length]).toEqual([0, 0, 0]);
    for (const method of METHODS) {
      expect(fdr(tests, { method })).toMatchObject({ m: 0, discoveries: 0, rejected: new Uint8Array(0) });
    }
  });
});

describe("columns", () => {
  const small = { a: [1, 0, 120, 7], b: [9, 0, 3, 127], c: [11, 5, 60, 0], d: [3, 2, 90, 44] };
  const kinds = [
    Int8Array,
    Uint8Array,
    Uint8ClampedArray,
    Int16Array,
    Uint16Array,
    Int32Array,
    Uint32Array,
    Float32Array,
    Float64Array,
  ];

  it.each([
    ...kinds.map((kind) => [kind.name, (values) => kind.from([9, ...values]).subarray(1)]),
    ...[BigInt64Array, BigUint64Array, Array].map((kind) => [
      `${kind.name} of bigint`,
      (values) => kind.from(values, BigInt),
    ]),
    ["Buffer", (values) => Buffer.from(values)],
    ["array with −0", (values) => values.map((value) => value || -0)],
  ])("may be a %s", (_, convert) => {
    const converted = Object.fromEntries(Object.entries(small).map(([name, values]) => [name, convert(values)]));
    expectSame(fisherTest(converted).p, fisherTest(small).p);
    expectSame(fisherTest({ ...small, c: converted.c }).p, fisherTest(small).p);
  });

  it("may give each row its own parameter", () => {
    const values = [0.25, 0.5, 0.9, 0.25];
    const trials = { x: small.c, n: [20, 5, 100, 9] };
    expectSame(
      fisherTest(small, { oddsRatio: values }).p,
      values.map((oddsRatio, i) => fisherTest(small, { oddsRatio }).p[i]),
    );
    expectSame(
      binomialTest(trials, { probability: values }).p,
      values.map((probability, i) => binomialTest(trials, { probability }).p[i]),
    );
  });

  it("may be long, with shallow and deep rows mixed", () => {
    const [, , columns] = INPUTS[0];
    const rows = times(150_000, () => random.integer(0, 399));
    const { p } = fisherTest(columns);
    expectSame(
      fisherTest(takeRows(columns, rows)).p,
      rows.map((row) => p[row]),
    );
  });
});

describe.each(VARIANTS)("symmetry: $alternative, mid-p $midP", (options) => {
  const mirrored = {
    ...options,
    alternative: { less: "greater", greater: "less" }[options.alternative] ?? options.alternative,
  };
  const count = fc.oneof(fc.nat(12), fc.nat(500), fc.nat(100_000)).map((value) => [value]);
  const check = (property) => fc.assert(fc.property(count, count, count, count, property), { seed: 1, numRuns: 60 });
  const expectAlike = (first, second) => expectNear(first.logP, second.logP, 1e-14, "logP", 1e-11);

  it("swapping rows or columns mirrors Fisher's test, and transposing changes nothing", () => {
    check((a, b, c, d) => {
      for (const oddsRatio of [1, 4]) {
        const tests = fisherTest({ a, b, c, d }, { ...options, oddsRatio });
        expectAlike(fisherTest({ a, b: c, c: b, d }, { ...options, oddsRatio }), tests);
        expectAlike(fisherTest({ a: c, b: d, c: a, d: b }, { ...mirrored, oddsRatio: 1 / oddsRatio }), tests);
        expectAlike(fisherTest({ a: b, b: a, c: d, d: c }, { ...mirrored, oddsRatio: 1 / oddsRatio }), tests);
      }
    });
  });

  it("swapping the groups mirrors the binomial and negative binomial tests", () => {
    check((x1, x2) => {
      const n = [x1[0] + x2[0]];
      expectAlike(
        binomialTest({ x: x1, n }, { ...options, probability: 0.25 }),
        binomialTest({ x: x2, n }, { ...mirrored, probability: 0.75 }),
      );
      expectAlike(
        negativeBinomialTest({ x1, x2, size1: 3, size2: 8 }, options),
        negativeBinomialTest({ x1: x2, x2: x1, size1: 8, size2: 3 }, mirrored),
      );
    });
  });
});
