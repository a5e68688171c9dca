import { asDoubles, badValue, type Column, checkColumn, sameLength } from "../../core/check/columns.js";
import { COUNT_RULE } from "../../core/laws/law.js";
import { core } from "../../core/wasm/generated/core.js";
import { updated } from "../../core/wasm/workspace.js";

function splitColumn(name: string, column: Column): [Float64Array, Float64Array] {
  const own = asDoubles(name, column).slice();
  const rest = own.slice();
  const bad = core.run(({ call }) => call.restOfColumn(updated(rest), rest.length));
  if (bad >= 0) throw badValue("invalid-count", name, bad, own[bad], COUNT_RULE);
  return [own, rest];
}

/**
 * The table of each row against all the others, for `fisherTest`: `a` and `c` are its counts in the two samples, and
 * `b` and `d` are the samples' totals less those. A total leaves out its column's missing values.
 *
 * @example versusRest([1, 3], [2, 2]); // a: 1, 3   b: 3, 1   c: 2, 2   d: 2, 2
 */
export function versusRest(x: Column, y: Column): Record<"a" | "b" | "c" | "d", Float64Array> {
  sameLength({ x: checkColumn("x", x), y: checkColumn("y", y) });
  const [a, b] = splitColumn("x", x);
  const [c, d] = splitColumn("y", y);
  return { a, b, c, d };
}
