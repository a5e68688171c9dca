import { expect, test } from "vitest";
import { countMatrixTest, DiscreteFdrError } from "../../../src/index.js";

const first = [
  [10, 25, 3],
  [14, 20, 8],
];
const second = [[40, 22, 5]];

function failure(matrix, options = {}) {
  try {
    countMatrixTest(matrix, options);
  } catch (error) {
    expect(error).toBeInstanceOf(DiscreteFdrError);
    expect(countMatrixTest({ first, second }).length).toBe(3);
    return error;
  }
  throw new Error("The input was accepted.");
}

test.each([-1, 2.5, Infinity, -Infinity])("a count of %d is refused with its sample, row and value", (value) => {
  const error = failure({ first, second: [...second, [1, 2, value]] });
  expect(error).toMatchObject({ code: "invalid-count", column: "second[1]", row: 2, value });
  expect(error.message).toContain(`second[1], row 2, is ${value}`);
});

test.each([
  ["text for a count", { first, second: [[1, "2", 3]] }, { code: "invalid-column", column: "second[0]", row: 1 }],
  ["a short sample", { first, second: [[1, 2]] }, { code: "unequal-lengths", column: "second[0]" }],
  ["a group without samples", { first: [], second }, { code: "invalid-column", column: "first" }],
  ["a missing group", { first }, { code: "invalid-column", column: "second" }],
  ["a bare column for a group", { first, second: [1, 2, 3] }, { code: "invalid-column", column: "second[0]" }],
  ["a typed array for a group", { first, second: new Uint8Array(3) }, { code: "invalid-column", column: "second" }],
  ["no matrix", undefined, { code: "invalid-column" }],
  ["an empty library", { first, second: [[0, 0, 0]] }, { code: "empty-library", column: "second[0]" }],
  ["a total past the limit", { first, second: [[1, 2 ** 31, 1]] }, { code: "limit-exceeded", row: 1 }],
])("%s is refused", (_, matrix, expected) => {
  expect(failure(matrix)).toMatchObject(expected);
});

test.each([
  [{ normalise: "tmm" }, { code: "unknown-option" }],
  [{ normalize: "rle" }, { code: "invalid-option", message: expect.stringContaining("tmm, total, thin") }],
  [{ dispersion: "trended" }, { code: "invalid-option", message: expect.stringContaining("tagwise, common, nbp") }],
  [{ dispersion: -0.1 }, { code: "invalid-option" }],
  [{ dispersion: Number.NaN }, { code: "invalid-option" }],
  [{ dispersion: {} }, { code: "invalid-option" }],
  [{ dispersion: [0.1, 0.1] }, { code: "unequal-lengths", column: "dispersion" }],
  [{ dispersion: [0.1, Infinity, 0.1] }, { code: "invalid-parameter", column: "dispersion", row: 1 }],
  [{ seed: 1.5 }, { code: "invalid-option" }],
  [{ alternative: "both" }, { code: "invalid-option" }],
])("the options %o are refused", (options, expected) => {
  expect(failure({ first, second }, options)).toMatchObject(expected);
});

test.each(["tagwise", "common", "nbp"])("%s without replicates asks for a number, which then works", (dispersion) => {
  const matrix = { first: [first[0]], second };
  expect(failure(matrix, { dispersion })).toMatchObject({
    code: "no-replicates",
    message: expect.stringContaining("Give a number"),
  });
  expect(countMatrixTest(matrix, { dispersion: 0.16 }).length).toBe(3);
});

test("counts too low to show a dispersion ask for a number too", () => {
  expect(
    failure({
      first: [
        [1, 2],
        [2, 1],
      ],
      second: [[1, 2]],
    }).code,
  ).toBe("too-few-counts");
  const lowReplicates = { first: [Array(9).fill(1), Array(9).fill(1)], second: [[9, ...Array(8).fill(0)]] };
  expect(failure(lowReplicates, { dispersion: "nbp", normalize: "total" }).code).toBe("too-few-counts");
});
