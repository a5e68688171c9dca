import fc from "fast-check";
import { expect, test } from "vitest";
import { failure, gather, open, SEED } from "./support.js";

const column = (cells, options?) =>
  open(`id\tx\n${cells.map((cell) => `g\t${cell}\n`).join("")}`, { header: true, ...options });
const counts = async (cells, options?) => gather(await column(cells, options), (batch) => batch.counts(1));
const numbers = async (cells) => gather(await column(cells, { decimal: "." }), (batch) => batch.numbers(1));
const pValues = async (cells, scale, part) =>
  gather(await column(cells), (batch) => batch.pValues({ index: 1, scale })[part]);

test("a count may be spelt in many ways", async () => {
  const spellings = ["12", "012", "+12", "12.0", "12,00", "12.", "1.2e1", "1,2E+01", '" 12 "', "１２"];
  expect(await counts(spellings)).toEqual(spellings.map(() => 12));
  expect(await counts(["1,234,567", "1.234.567", "1\u00a0234\u00a0567", "1'234'567", "1,234,567.0"])).toEqual(
    Array(5).fill(1_234_567),
  );
  expect(await counts(["123456789012", "-0", "9007199254740991"])).toEqual([123_456_789_012, 0, 2 ** 53 - 1]);
});

test("the marks for a missing value give NaN", async () => {
  const marks = ["NA", "#NA", "NaN", ".", "", "nan", "N/A", "#N/A", '""', "null"];
  expect(await counts(marks)).toEqual(marks.map(() => Number.NaN));
});

test.each(["-1", "2.5", "Inf", "12abc", "0x10", "1e", "1e+", "-", "e5", "1 2", "#DIV/0!", "1e99", "5%", "1.2.3"])(
  "%s is not a count",
  async (cell) => {
    expect(await failure(() => counts(["1", cell]))).toBe(
      `invalid-count: t.txt, line 3, column 2 (x), is "${cell}": a count must be a whole number from 0 to 2^53.`,
    );
  },
);

test("a mark before three digits is refused until the column or an option settles it", async () => {
  for (const cell of ["1,234", "1.234", "12.000"]) {
    expect(await failure(() => counts(["5", cell]))).toMatch(
      /^ambiguous-number: t.txt, line 3, column 2 \(x\), is .*--decimal/,
    );
  }
  expect(await counts(["0.000", "12.000"])).toEqual([0, 12]);
  expect(await counts(["1,234", "12.000"], { decimal: "." })).toEqual([1234, 12]);
  expect(await counts(["1.234", "12,000"], { decimal: "," })).toEqual([1234, 12]);
  expect(await failure(() => counts(["1,0"], { decimal: "." }))).toMatch(/^invalid-count/);
});

test("a p-value takes either decimal mark, and must lie from 0 to 1", async () => {
  expect(await pValues(["0,05", "1,000", "1.000", "2,5E-8", ".5"], "p", "p")).toEqual([0.05, 1, 1, 2.5e-8, 0.5]);
  for (const cell of ["1.01", "2", "-0.1", "<0.001"])
    expect(await failure(() => pValues([cell], "p", "p"))).toMatch(/^invalid-p-value/);
});

test("a p-value below the range of doubles keeps its logarithm", async () => {
  const logs = await pValues(["3.7e-398", "0.0037E-395", "1e-320", "0", "0.1", "NA"], "p", "logP");
  const expected = [Math.log10(3.7) - 398, Math.log10(3.7) - 398, -320, -Infinity, -1];
  for (const [i, log10] of expected.entries()) expect(logs[i] / Math.LN10).toBeCloseTo(log10, 11);
  expect(logs[5]).toBeNaN();
  expect(await pValues(["2", "400", "inf"], "-log10", "p")).toEqual([0.01, 0, 0]);
  expect(await pValues(["-400"], "log10", "logP")).toEqual([-400 * Math.LN10]);
  expect(await failure(() => pValues(["-2"], "-log10", "p"))).toMatch(/^invalid-p-value/);
});

test("decimal text is rounded to the same double as JavaScript's", async () => {
  const digits = (maxLength) =>
    fc.string({ unit: fc.constantFrom(..."00123456789"), minLength: 1, maxLength, size: "max" });
  const spelt = fc.tuple(fc.constantFrom("", "-"), digits(10), digits(14), fc.integer({ min: -345, max: 310 }));
  const cells = [
    ...fc
      .sample(spelt, { ...SEED, numRuns: 20_000 })
      .flatMap(([sign, whole, part, power]) => [`${sign}${whole}.${part}`, `${whole}.${part}e${power}`]),
    ...fc.sample(fc.double({ noNaN: true }), { ...SEED, numRuns: 10_000 }).map(String),
    // Halfway between two doubles, and just either side.
    ...Array.from({ length: 3000 }, (_, i) => String(2n ** 54n + BigInt(i))),
    ...Array.from({ length: 1000 }, (_, i) => `${2 ** 52 + i}.5`),
    ...["2.2250738585072011e-308", "2.2250738585072014e-308", "1.7976931348623157e308", "1e23", "0.99999999999999999"],
  ];
  expect(await numbers(cells)).toEqual(cells.map((cell) => Number(cell) + 0));
});

test("a text column is coded by its distinct values", async () => {
  const cells = Array.from(
    { length: 20_000 },
    (_, i) => ["chr1", "", "scaffold_000", "é"][i % 4] + "x".repeat(i % 3) + (i % 7 ? "" : i),
  );
  const table = await column(cells);
  const decoded = await gather(table, (batch) => {
    const { codes, labels } = batch.labels(1);
    expect(new Set(labels).size).toBe(labels.length);
    return Array.from(codes, (code) => labels[code]);
  });
  expect(decoded).toEqual(cells);
});
