import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { resolve } from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { bundlePlain } from "../../bench/harness/plain-build.js";
import * as simd from "../../src/index.js";
import * as simdIo from "../../src/io/index.js";
import { simulate } from "../../src/simulate/index.js";
import { SCANS } from "../unit/laws/scans.js";

// Odd lengths leave rows over after the last full vector.
const shallow = simulate("shallow", { rows: 9001, seed: 1 }).columns;
const deep = simulate("deep", { rows: 51, seed: 2 }).columns;
const mixed = Object.fromEntries(
  Object.keys(shallow).map((name) => [name, [...shallow[name], Number.NaN, ...deep[name], 0]]),
);
const p = [...simulate("continuous", { rows: 20_001, seed: 3 }).columns.p, 0, 1, Number.NaN, 5e-324, 0.5, 0.5];

let folder: string;
let plain: typeof simd;

beforeAll(async () => {
  mkdirSync(".cache", { recursive: true });
  folder = mkdtempSync(resolve(".cache", "plain-"));
  plain = await import(await bundlePlain(folder));
});

afterAll(() => rmSync(folder, { recursive: true, force: true }));

/** Arrays become their bytes, which also tells 0 from −0. */
const bitsOf = (result) =>
  Object.entries(result).map(([name, value]) => [
    name,
    ArrayBuffer.isView(value) ? Buffer.from(value.buffer, value.byteOffset, value.byteLength).toString("hex") : value,
  ]);

function expectSameBits(run) {
  expect(bitsOf(run(plain))).toEqual(bitsOf(run(simd)));
}

const valuesOf = (tests) => ({ ...tests, logP: tests.logP, support: tests.support(1) });

describe("the kernels compiled without SIMD", () => {
  test("are not the usual binary", () => {
    const [binary] = /AGFzbQ[\w+/=]+/.exec(readFileSync("src/core/wasm/generated/core.ts", "utf8"));
    const bundle = readdirSync(folder)
      .map((name) => readFileSync(resolve(folder, name), "utf8"))
      .join();
    expect([bundle.includes("AGFzbQ"), bundle.includes(binary)]).toEqual([true, false]);
  });

  test.each(simd.ALTERNATIVES)("give the same %s p-values", (alternative) => {
    const { a, b, c } = mixed;
    const n = a.map((x, i) => x + b[i]);
    for (const midP of [false, true]) {
      const options = { alternative, midP };
      expectSameBits((api) => valuesOf(api.fisherTest(mixed, options)));
      expectSameBits((api) => valuesOf(api.fisherTest(mixed, { ...options, oddsRatio: 1.1 })));
      expectSameBits((api) => valuesOf(api.binomialTest({ x: a, n }, { ...options, probability: 0.4 })));
      expectSameBits((api) => valuesOf(api.poissonTest({ x: a, mean: c.map((x) => x + 0.5) }, options)));
      expectSameBits((api) => valuesOf(api.negativeBinomialTest({ x1: a, x2: c, size1: 3, size2: 7.5 }, options)));
    }
  });

  test.each(simd.METHODS)("give the same result of %s on tables and on plain p-values", (method) => {
    expectSameBits((api) => api.fdr(api.fisherTest(mixed), { method }));
    for (const adjusted of [true, false]) expectSameBits((api) => api.fdr(p, { method, adjusted }));
  });

  test.each(simd.ESTIMATORS)("give the same %s estimate of π0", (method) => {
    expectSameBits((api) => api.estimatePi0(api.fisherTest(mixed), { method }));
  });

  test("give the same result on enough tables to use the directory of shallow laws", () => {
    const { columns } = simulate("shallow", { rows: 530_001, seed: 5 });
    expectSameBits((api) => api.fdr(api.fisherTest(columns)));
  });

  test.each(SCANS)("give the same p-values of $name", ({ pick, counts, options }) => {
    expectSameBits((api) => valuesOf(pick(api)(counts, options)));
  });

  test("read, join and write the same sites", async () => {
    const reports = [
      [shallow.a, shallow.b],
      [shallow.c, shallow.d],
    ].map(([x, y]) => Array.from(x, (_, i) => `chr${i >> 12}\t${7 * i + 1}\t+\t${x[i]}\t${y[i]}\tCG\tCGA\n`).join(""));
    const written = async (io) => {
      const table = await io.joinSites(...reports.map((text) => [io.sourceFromText(text)]), { minCoverage: 20 });
      const writer = io.createRowWriter(table, ["p"]);
      const parts = [];
      for await (const batch of table.batches()) parts.push(writer.rows(batch, [Float64Array.from(p)]).slice());
      return { text: Buffer.concat(parts).toString(), ...table.account() };
    };
    const expected = await written(simdIo);
    expect(expected.joined).toBeGreaterThan(1000);
    expect(await written(await import(resolve(folder, "io.js")))).toEqual(expected);
  });

  test.each([3, 5, 9])("give the same contests between the labellings of %i against as many", (replicates) => {
    const { columns } = simulate("replicates", { rows: 1001, replicates, depth: 5 });
    const strata = Array.from({ length: 2 * replicates }, (_, i) => Number(i % replicates > 1));
    for (const options of [{}, { strata }]) {
      expectSameBits((api) => {
        const tests = api.relabelProportions(columns, options);
        return [tests.score, tests.difference, api.fdr(tests).adjusted];
      });
    }
  });

  test("give the same fit of a count matrix", () => {
    const { columns } = simulate("expression", { rows: 501, seed: 4 });
    expectSameBits((api) => valuesOf(api.countMatrixTest(columns)));
  });
});
