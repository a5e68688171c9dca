import { describe, it } from "vitest";
import { fdr, fisherTest, localFdr, negativeBinomialTest } from "../../../src/index.js";
import { expectNear, expectSame } from "../../support/oracle/assertions.js";
import { sharedColumns } from "../../support/shared.js";

describe.each([
  ["hiv", "hiv", "two-sided"],
  ["amnesia", "amnesia-greater", "greater"],
])("on the %s data", (data, results, alternative) => {
  const { a, b, c, d } = sharedColumns(`data/${data}.tsv`);
  const tests = fisherTest({ a, b, c, d }, { alternative });
  const reference = sharedColumns(`reference/${results}.tsv.gz`);

  it("the p-values are those of DiscreteTests", () => {
    expectNear(tests.p, reference.p, 1e-10);
  });

  it.each(["dbh-up", "dbh-down", "adbh-up", "adbh-down", "dbr", "dby"])("%s is that of DiscreteFDR", (method) => {
    const { rejected, adjusted } = fdr(tests, { method });
    expectSame(rejected, reference[method]);
    if (!method.endsWith("-up")) expectNear(adjusted, reference[`${method}-adjusted`], 1e-9);
  });
});

describe("on the Hedenfalk data", () => {
  const { p } = sharedColumns("data/hedenfalk.tsv");
  const reference = sharedColumns("reference/hedenfalk.tsv.gz");

  it.each([
    ["bh", { method: "bh" }, 1e-11],
    ["by", { method: "by" }, 1e-11],
    ["q_lambda_half", { method: "storey" }, 1e-11],
    ["q_lambda_half_pfdr", { method: "storey", positive: true }, 1e-10],
    // R's spline has 3.0003 degrees of freedom instead of 3, which moves π0 by 3e-6.
    ["q_smoother", { method: "storey", lambda: "smoother" }, 5e-6],
  ])("the adjusted values are R's column %s", (column, options, accuracy) => {
    expectNear(fdr(p, options).adjusted, reference[column], accuracy);
  });

  it("the local FDR is within 0.01 of qvalue's", () => {
    expectNear(localFdr(p).lfdr, reference.lfdr, 0, "lfdr", 0.01);
  });
});

describe("on the thinned expression counts", () => {
  it("the negative binomial p-values are R's", () => {
    const { sum1, sum2, size } = sharedColumns("data/arabidopsis-expression-thinned.tsv");
    const { p } = sharedColumns("reference/arabidopsis-expression-thinned.tsv.gz");
    expectNear(negativeBinomialTest({ x1: sum1, x2: sum2, size1: size, size2: size }).p, p, 1e-9);
  });
});
