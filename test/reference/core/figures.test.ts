import { describe, expect, it } from "vitest";
import { binomialTest, estimatePi0, fdr, fisherTest, negativeBinomialTest } from "../../../src/index.js";
import { warningCodes } from "../../support/oracle/assertions.js";
import { sharedColumns, sharedRows } from "../../support/shared.js";

const DBH_FAMILY = ["heyse", "dbr", "dbh-up", "dbh-down", "adbh-up", "adbh-down"];
const found = (input, methods) => methods.map((method) => fdr(input, { method }).discoveries);
const sharedBy = (first, second) => first.rejected.filter((flag, i) => flag && second.rejected[i]).length;

describe("Arabidopsis methylation, totals 1 to 100", () => {
  const { col0, met13 } = sharedColumns("data/arabidopsis-methylation.tsv");
  const withTotalsFrom = (least) =>
    binomialTest({
      x: col0,
      n: col0.map((x, i) => x + met13[i]).map((n) => (n >= least && n <= 100 ? n : Number.NaN)),
    });
  const tests = withTotalsFrom(1);

  it.each([
    [{ method: "bh" }, 2090, 1],
    [{ method: "storey" }, 2360, 0.6115079],
    [{ epsilon: 0.8 }, 2604, 0.4309717],
    [{ epsilon: 1 }, 2667, 0.3858376],
    [{ method: "heyse" }, 2384, 1],
    [{ method: "weighted", groups: 8, epsilon: 0.8 }, 2869, 0.4233143],
  ])("%j finds %d with π0 %d", (options, discoveries, pi0) => {
    expect(fdr(tests, options)).toMatchObject({ m: 7421, discoveries, pi0: expect.closeTo(pi0, 7) });
  });

  it("weighted finds 2985 at ε = 1, and at 0.8 shares 2360 with storey and 2555 with chen-doerge", () => {
    expect(fdr(tests, { method: "weighted", groups: 8 }).discoveries).toBe(2985);
    const weighted = fdr(tests, { method: "weighted", groups: 8, epsilon: 0.8 });
    expect(sharedBy(weighted, fdr(tests, { method: "storey" }))).toBe(2360);
    expect(sharedBy(weighted, fdr(tests, { epsilon: 0.8 }))).toBe(2555);
  });

  it.each([
    ["pounds-cheng", 0.6582563],
    ["pounds-cheng-expected", 0.5275387],
    ["chen-doerge-heyse", 0.486024],
    ["biswas-chattopadhyay", 1],
  ])("%s estimates %d", (method, pi0) => {
    expect(estimatePi0(tests, { method }).pi0).toBeCloseTo(pi0, 7);
  });

  it("biswas-chattopadhyay warns that η = 1, and recovers on totals from 20", () => {
    const method = "biswas-chattopadhyay";
    expect(warningCodes(estimatePi0(tests, { method }))).toEqual(["eta-is-one"]);
    expect(estimatePi0(withTotalsFrom(20), { method, lambda: 0.5 }).pi0).toBeCloseTo(0.7067581, 7);
  });
});

describe("published figures", () => {
  it("reproduces Table 3 of the 2012 report on thinned expression counts", () => {
    const { sum1, sum2, size } = sharedColumns("data/arabidopsis-expression-thinned.tsv");
    const tests = negativeBinomialTest({ x1: sum1, x2: sum2, size1: size, size2: size });
    for (const method of ["bh", "storey"]) {
      expect(fdr(tests, { method })).toMatchObject({ discoveries: 430, threshold: expect.closeTo(0.00089042, 8) });
    }
    expect(fdr(tests, { epsilon: 0.9 })).toMatchObject({
      discoveries: 433,
      pi0: expect.closeTo(0.958802, 6),
      threshold: expect.closeTo(0.00093516, 8),
    });
  });

  it("has the figures of the two cytosine reports", () => {
    const [first, second] = ["wild-type", "met1-3"].map((name) => sharedRows(`data/${name}.CX_report.txt.gz`));
    expect(first.every((site, i) => site[1] === second[i][1])).toBe(true);
    const sites = first
      .map((site, i) => ({ context: site[5], cells: [site[3], site[4], second[i][3], second[i][4]].map(Number) }))
      .filter(({ cells: [a, b, c, d] }) => a + b > 0 && c + d > 0);
    const testsOf = (some) =>
      fisherTest(Object.fromEntries([..."abcd"].map((name, j) => [name, some.map(({ cells }) => cells[j])])));
    const [all, cg] = [sites, sites.filter(({ context }) => context === "CG")].map(testsOf);
    const methods = ["bh", "chen-doerge", "heyse"];
    expect([all.length, ...found(all, methods)]).toEqual([347_269, 6549, 6635, 10316]);
    expect(fdr(all).pi0).toBeCloseTo(0.8371761, 7);
    expect([cg.length, ...found(cg, methods)]).toEqual([48_426, 6247, 6357, 7275]);
  });

  it("has the figures of the HIV data", () => {
    const { a, b, c, d } = sharedColumns("data/hiv.tsv");
    expect(found(fisherTest({ a, b, c, d }), ["bh", "gilbert", "dby", ...DBH_FAMILY])).toEqual([
      12, 15, 15, 20, 20, 20, 20, 20, 20,
    ]);
  });

  it("has the figures of the amnesia data", () => {
    const { a, b, c, d } = sharedColumns("data/amnesia.tsv");
    const tests = fisherTest({ a, b, c, d }, { alternative: "greater" });
    expect(found(tests, ["bh", "dby", ...DBH_FAMILY])).toEqual([24, 21, 27, 27, 27, 27, 27, 27]);
  });

  it("has the figures of the Hedenfalk data", () => {
    const { p } = sharedColumns("data/hedenfalk.tsv");
    expect(found(p, ["bh"])).toEqual([94]);
    expect(fdr(p, { method: "storey" })).toMatchObject({ discoveries: 159, pi0: expect.closeTo(0.6763407, 7) });
    // qvalue prints 0.669926, because R's search for 3 degrees of freedom stops at 3.0003. SciPy at exactly 3 gives this.
    expect(fdr(p, { method: "storey", lambda: "smoother" })).toMatchObject({
      discoveries: 162,
      pi0: expect.closeTo(0.6699231924, 10),
    });
  });
});
