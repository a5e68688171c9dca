import { test } from "vitest";
import { proportionTest } from "../../../src/api/tests/proportion.js";
import { fdr } from "../../../src/index.js";
import { createPool } from "../../../src/pipeline/pool/node.js";
import { simulate } from "../../../src/simulate/index.js";
import { expectSame } from "../../support/oracle/assertions.js";

test.each([{}, { rho: 0.1, midP: true }])(
  "the pool gives the bits of the synchronous call with %j",
  async (options) => {
    const counts = simulate("replicates", { rows: 30_000, depth: 4 }).columns;
    const pool = createPool({ threads: 2 });
    const pooled = await pool.analyze({ test: "proportion", counts, ...options }).finally(() => pool.close());
    const tests = proportionTest(counts, options);
    for (const name of ["rho", "p", "level1", "level2", "difference"]) expectSame(pooled[name], tests[name], name);
    expectSame(pooled.adjusted, fdr(tests).adjusted);
  },
);
