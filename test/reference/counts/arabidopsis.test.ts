import { describe, expect, test } from "vitest";
import { countMatrixTest, fdr } from "../../../src/index.js";
import { sharedColumns } from "../../support/shared.js";

const { mock1, mock2, mock3, hrcc1, hrcc2, hrcc3 } = sharedColumns("data/arabidopsis-expression.tsv");
const first = [mock1, mock2, mock3];
const second = [hrcc1, hrcc2, hrcc3];
const total = (group, gene) => group.reduce((sum, column) => sum + column[gene], 0);
const shareOf = (values, holds) => values.filter(holds).length / values.length;

describe("TMM and tagwise dispersions on the genes seen in both groups with totals up to 500", () => {
  const isKept = (_, gene) =>
    total(first, gene) > 0 && total(second, gene) > 0 && total([...first, ...second], gene) <= 500;
  const keep = (column) => column.filter(isKept);
  const tests = countMatrixTest({ first: first.map(keep), second: second.map(keep) });
  const edgeR = sharedColumns("reference/arabidopsis-expression-edger.tsv.gz");

  test("the factors are within 1e-6 of edgeR's", () => {
    expect(tests.length).toBe(17_400);
    const factors = [1.0344652, 1.0392468, 0.9784766, 1.0092891, 0.9821479, 0.9590085];
    expect([...tests.normFactors]).toEqual(factors.map((factor) => expect.closeTo(factor, 6)));
  });

  test("the common dispersion is within 1% of edgeR's, and every gene's within 5%", () => {
    expect(Math.abs(tests.commonDispersion / 0.452956 - 1)).toBeLessThan(0.01);
    expect(shareOf(edgeR.dispersion, (value, gene) => Math.abs(tests.dispersion[gene] / value - 1) < 0.05)).toBe(1);
  });

  test("97% of the log p-values are within 0.05 + 5% of edgeR's", () => {
    const agrees = (logP, gene) => Math.abs(tests.logP[gene] - logP) <= 0.05 + 0.05 * Math.abs(logP);
    expect(shareOf(edgeR.p.map(Math.log), agrees)).toBeGreaterThanOrEqual(0.97);
  });

  test("BH finds within 3 of edgeR's 87 genes", () => {
    expect(Math.abs(fdr(tests, { method: "bh" }).discoveries - 87)).toBeLessThanOrEqual(3);
  });

  test("the weighted procedure finds more genes than BH, as in its paper", () => {
    const weighted = fdr(tests, { method: "weighted", groups: 10, epsilon: 0.8 });
    expect(weighted.discoveries).toBeGreaterThan(fdr(tests, { method: "bh" }).discoveries);
  });
});

test.each([0, 1, 2, 3])("thinning with seed %d and the NBP model fall in NBPSeq's ranges", (seed) => {
  const { phi, beta, p, x1, x2 } = countMatrixTest({ first, second }, { normalize: "thin", dispersion: "nbp", seed });
  const { discoveries } = fdr(
    p.filter((_, gene) => x1[gene] + x2[gene] > 1),
    { method: "bh" },
  );
  for (const [value, least, most] of [
    [phi, 1.51, 1.54],
    [beta, 1.505, 1.509],
    [discoveries, 416, 431],
  ]) {
    expect(value).toBeGreaterThanOrEqual(least);
    expect(value).toBeLessThanOrEqual(most);
  }
});
