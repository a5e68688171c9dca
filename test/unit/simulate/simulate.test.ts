import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { DESIGNS, score, simulate, simulateBatches } from "../../../src/simulate/index.js";
import { sum } from "./statistics.js";

const columnsIn = (part) =>
  ArrayBuffer.isView(part) ? [part] : Object.values(part).flatMap((inner) => columnsIn(inner));
const flatten = ({ columns, isNull, sites = {} }) => [...columnsIn(columns), ...Object.values(sites), isNull];
const text = (simulation) => flatten(simulation).map((column) => column.join());

describe.each(Object.keys(DESIGNS))("%s", (design) => {
  test("has its default shape and share of true nulls", () => {
    const { rows, pi0, planted } = DESIGNS[design].defaults;
    const simulation = simulate(design);
    expect(simulation).toMatchObject({ design, test: DESIGNS[design].test, rows, start: 0 });
    for (const column of flatten(simulation)) expect(column.length).toBe(rows);
    if (planted) expect(rows - sum(simulation.isNull)).toBeGreaterThan(3 * planted);
    else expect(sum(simulation.isNull)).toBe(Math.floor(rows * pi0));
  });

  test("repeats with the same seed and changes with another", () => {
    const [first, other, again] = [5, 6, 5].map((seed) =>
      text(simulate(design, { rows: design === "regions" ? 1000 : 100, seed })),
    );
    expect(again).toEqual(first);
    expect(other[0]).not.toBe(first[0]);
  });

  test("gives empty columns for no rows", () => {
    expect(new Set(text(simulate(design, { rows: 0 })))).toEqual(new Set([""]));
  });
});

test.each([
  ["methylation", {}],
  ["replicates", { replicates: 1 }],
  ["continuous", {}],
  ["two-sample", { correlation: 0.5, blockSize: 7 }],
])("batches of %s join up to the rows of one call, whatever is drawn between them", (design, own) => {
  const options = { rows: 45_001, seed: 3, ...own };
  const parts = [];
  let next = 0;
  for (const batch of simulateBatches(design, options)) {
    expect(batch.start).toBe(next);
    next += batch.rows;
    parts.push(text(batch));
    simulate("deep", { rows: 10 });
  }
  expect(parts).toHaveLength(3);
  expect(new Set(parts.map((part) => part[0].slice(0, 200))).size).toBe(3);
  expect(parts[0].map((_, i) => parts.map((part) => part[i]).join())).toEqual(text(simulate(design, options)));
});

test("exactly ⌊rows × pi0⌋ rows are true nulls", () => {
  const design = fc.constantFrom("continuous", "methylation");
  const property = fc.property(design, fc.oneof(fc.nat(200), fc.nat(45_000)), fc.nat(100), (name, rows, percent) => {
    const { isNull } = simulate(name, { rows, pi0: percent / 100 });
    expect(sum(isNull)).toBe(Math.floor((rows * percent) / 100));
  });
  fc.assert(property, { seed: 1, examples: [["continuous", 100, 29]] });
});

test.each([
  ["shalow", {}, "invalid-option", /Unknown design "shalow".*shallow/],
  [undefined, {}, "invalid-option", /Unknown design/],
  ["shallow", { depth: 5 }, "unknown-option", /"depth".*rows, pi0, seed/],
  ["shallow", { rows: 1.5 }, "invalid-option", /rows/],
  ["shallow", { pi0: 1.1 }, "invalid-option", /pi0/],
  ["shallow", { seed: -1 }, "invalid-option", /seed/],
  ["two-sample", { blockSize: 0 }, "invalid-option", /blockSize/],
  ["two-sample", { blockSize: 1e9 }, "invalid-option", /blockSize/],
  ["replicates", { replicates: 0 }, "invalid-option", /replicates/],
  ["replicates", { rho: 1 }, "invalid-option", /rho/],
  ["negative-binomial-power", { size: Number.NaN }, "invalid-option", /size/],
])("%s with %o is refused before anything is drawn", (design, options, code, message) => {
  const error = expect.objectContaining({ code, message: expect.stringMatching(message) });
  expect(() => simulate(design, options)).toThrow(error);
  expect(() => simulateBatches(design, options)).toThrow(error);
});

test("only batches go past 100 million rows", () => {
  expect(() => simulate("shallow", { rows: 1e12 })).toThrow(expect.objectContaining({ code: "limit-exceeded" }));
  expect(simulateBatches("shallow", { rows: 1e12 }).next().value.rows).toBe(20_000);
});

test("score counts true and false discoveries", () => {
  expect(score([1, 1, 1, 0, 0, 0], [0, 0, 1, 0, 0, 1])).toEqual({
    trueDiscoveries: 2,
    falseDiscoveries: 1,
    falseDiscoveryProportion: 1 / 3,
    power: 0.5,
  });
  expect(score([0], [1])).toMatchObject({ falseDiscoveryProportion: 0, power: Number.NaN });
  expect(() => score([0], [])).toThrow(expect.objectContaining({ code: "unequal-lengths" }));
});
