// The counts of a library call, as a caller's columns.
import { badValue, type Column, checkColumn, commonLength, isColumn, readRows } from "../check/columns.js";
import { show } from "../check/options.js";
import { DiscreteFdrError } from "../errors.js";
import { COUNT_RULE } from "../laws/law.js";
import { checkRowCount } from "../laws/rows.js";
import type { Design } from "./design.js";
import type { SampleCounts } from "./sample-block.js";

/** One sample: at each site, `x` of `n` reads are successes. It is left out where `n` is 0 or a count is missing. */
export interface ProportionSample {
  x: Column;
  n: Column;
}

const MOST_READS = 2 ** 31 - 1;

function countError(sample: string, site: number, x: number, n: number): DiscreteFdrError {
  for (const [column, value] of Object.entries({ x, n })) {
    const name = `${sample}.${column}`;
    if (Number.isNaN(value)) continue;
    if (!Number.isInteger(value) || value < 0) return badValue("invalid-count", name, site, value, COUNT_RULE);
    if (value > MOST_READS) return badValue("limit-exceeded", name, site, value, "a count must be below 2^31");
  }
  return badValue("invalid-count", `${sample}.x`, site, x, `it must not exceed n, which is ${n}`);
}

/** The counts themselves are checked as they are loaded. */
export function countsOfColumns({ samples }: Design, given: ProportionSample[]): SampleCounts {
  const columns = samples.flatMap(({ name }, i) => {
    if (typeof given[i] !== "object" || given[i] === null || isColumn(given[i])) {
      const message = `Sample ${name} must be an object with the columns x and n, but is ${show(given[i])}.`;
      throw new DiscreteFdrError("invalid-column", message, { column: name });
    }
    return (["x", "n"] as const).map((key): [string, Column] => [
      `${name}.${key}`,
      checkColumn(`${name}.${key}`, given[i][key]),
    ]);
  });
  return {
    rows: checkRowCount(commonLength(columns)),
    samples: samples.length,
    load({ workspace, counts, stride, rows }, start) {
      for (const [j, [name, column]] of columns.entries())
        readRows(name, column, start, counts.from(j * stride).view(rows));
      for (const [i, { name }] of samples.entries()) {
        const bad = workspace.call.checkSample(i);
        const own = counts.from(2 * i * stride).view();
        if (bad >= 0) throw countError(name, start + bad, own[bad], own[stride + bad]);
      }
    },
  };
}
