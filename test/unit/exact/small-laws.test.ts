import { describe, it } from "vitest";
import { binomialCase, expectExact, fisherCase, negativeBinomialCase, VARIANTS } from "./against-exact.js";

function eachMargins(largestTotal, visit) {
  for (let first = 0; first <= largestTotal; first++) {
    for (let second = 0; first + second <= largestTotal; second++) {
      for (let total = 0; total <= first + second; total++) visit(first, second, total);
    }
  }
}

describe.each(VARIANTS)("$alternative, mid-p $midP", (options) => {
  it("is exact on every Fisher table with a total up to 14", () => {
    eachMargins(14, (...margins) => expectExact(fisherCase(...margins), options));
  });

  it("is exact on every noncentral Fisher table with a total up to 8", () => {
    for (const odds of [
      [2, 1],
      [1, 3],
      [3, 2],
    ]) {
      eachMargins(8, (...margins) => expectExact(fisherCase(...margins, odds), options));
    }
  });

  it("is exact on every binomial count up to 25", () => {
    for (const q of [
      [1, 2],
      [1, 3],
      [3, 4],
      [1, 10],
      [999, 1000],
    ]) {
      for (let n = 0; n <= 25; n++) expectExact(binomialCase(n, q), options);
    }
  });

  it.each([
    [
      "U-shaped",
      [
        [3, 3, 10],
        [1, 3, 4],
        [9, 2, 10],
      ],
    ],
    ["flat", [[1, 1, 1]]],
    [
      "monotone",
      [
        [1, 8, 2],
        [8, 1, 2],
        [1, 2, 1],
        [2, 1, 2],
        [2, 1, 1],
      ],
    ],
    [
      "unimodal",
      [
        [12, 18, 1],
        [2, 2, 1],
        [3, 7, 2],
      ],
    ],
  ])("is exact on %s negative binomial laws with totals up to 16", (_, sizes) => {
    for (const size of sizes) for (let n = 0; n <= 16; n++) expectExact(negativeBinomialCase(n, ...size), options);
  });
});
