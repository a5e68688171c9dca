import { describe, expect, it } from "vitest";
import { estimateFdrAt } from "../../../src/api/diagnostics/thresholds.js";
import { checkFdrOptions } from "../../../src/core/procedures/options.js";
import { PROCEDURE_NAMES, PROCEDURES } from "../../../src/core/procedures/table.js";
import { cdfPointOf, guaranteeOf, usesPi0 } from "../../../src/core/procedures/traits.js";
import { logAdjustedValues } from "../../../src/core/procedures/underflow.js";
import { compare, estimatePi0, fdr, localFdr } from "../../../src/index.js";
import { expectNear } from "../../support/oracle/assertions.js";
import { times } from "../../support/oracle/random.js";
import { samplesOf } from "../../support/oracle/samples.js";
import { controlWith } from "./against-brute-force.js";

const [{ input: tables }] = samplesOf("shallow Fisher tables");

describe("the guarantee", () => {
  it.each([
    [{ method: "dby" }, {}, "any-dependence"],
    [{ method: "dby" }, { midP: true }, "any-dependence"],
    [{ method: "holm" }, { midP: true }, "none"],
    [{ method: "doehler-meah" }, {}, "independence"],
    [{ method: "bh", pi0: "doehler-meah" }, {}, "independence"],
    [{ method: "heyse", pi0: "doehler-meah" }, {}, "none"],
    [{ method: "bh", pi0: "storey" }, {}, "asymptotic"],
    [{ method: "bh", pi0: 0.5 }, {}, "asymptotic"],
  ])("of %j on a test with %j is in the group %s", (options, test, group) => {
    expect(guaranteeOf(checkFdrOptions(options), test).group).toBe(group);
  });

  it("is never a proof on an approximate test", () => {
    const methods = PROCEDURE_NAMES.filter((name) => !PROCEDURES[name].isForContests);
    for (const { guarantee } of compare(tables, { methods, isApproximate: true })) {
      expect(guarantee).toMatch("approximate");
      expect(guarantee).not.toMatch(/proven/i);
    }
  });
});

describe("the descriptors", () => {
  it("tell which methods estimate π0, and where they need F", () => {
    const estimating = PROCEDURE_NAMES.filter((method) => usesPi0(checkFdrOptions({ method })));
    expect(estimating).toEqual(["storey", "chen-doerge", "two-stage", "weighted", "doehler-meah"]);
    const options = [
      {},
      { method: "weighted", lambda: 0.3 },
      { method: "bh", pi0: "chen-doerge" },
      { epsilon: 0 },
      { pi0: 0.5 },
    ];
    expect(options.map((each) => cdfPointOf(checkFdrOptions(each)))).toEqual([0.5, 0.3, 0.5, undefined, undefined]);
  });

  it("are found by a name in any case", () => {
    expect(fdr([0.1], { method: "BH" }).method).toBe("bh");
    expect(estimatePi0([0.1], { method: "Storey" }).method).toBe("storey");
    expect(compare([0.1], { methods: ["Holm"] })[0].method).toBe("holm");
  });
});

describe("the FDR at a threshold, beside a result", () => {
  const p = times(10, (i) => (i + 1) / 1000);

  it.each([
    ["by", "by", (0.01 * 7381) / 2520],
    ["adbh-down", "bh, not adbh-down", 0.01],
    ["two-stage", "bh with pi0 0.2, not two-stage", 0.002],
  ])("of %s is that of %s", (method, by, expected) => {
    const at = estimateFdrAt(p, [0.01], fdr(p, { method }));
    expect(at.by).toBe(by);
    expectNear(at.fdr, [expected], 1e-13);
  });
});

describe("the logarithms of adjusted values", () => {
  const tiny = [3e-200, 1e-250, 2.9e-200, 1e-250, 0, 1e-100];

  it.each(PROCEDURE_NAMES.filter((method) => PROCEDURES[method].adjustLogs))(
    "of %s follow the p-values below the doubles",
    (method) => {
      const result = controlWith([...tiny, 0.2, 0.7, 1], {
        method,
        tests: 12,
        ...(method === "lehmann-romano" && { proportion: 0.4 }),
      });
      const shifted = (values) => Float64Array.from(values, (value) => Math.log(value) - 5000);
      const { logP, logAdjusted } = logAdjustedValues(result, [...shifted(tiny)]);
      const ascending = [1, 2, 0, 5];
      expect(logP).toEqual([...shifted(ascending.map((row) => tiny[row]))]);
      expectNear(logAdjusted, shifted(ascending.map((row) => result.adjusted[row])), 1e-15);
    },
  );
});

describe("localFdr", () => {
  it("tunes the estimator that it is given", () => {
    expect(localFdr(tables, { pi0: "chen-doerge", lambda: 0.3 }).pi0).toBe(estimatePi0(tables, { lambda: 0.3 }).pi0);
  });
});
