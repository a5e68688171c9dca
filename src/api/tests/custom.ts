import { asDoubles, type Column, checkColumn, sameLength } from "../../core/check/columns.js";
import { show } from "../../core/check/options.js";
import { tallyRows } from "../../core/classes/tally-rows.js";
import { concatenate } from "../../core/concatenate.js";
import { DiscreteFdrError } from "../../core/errors.js";
import { nullsOf } from "../../core/laws/nulls.js";
import { checkData, checkRows } from "../../core/laws/rows.js";
import { refuseOptionsAmong } from "./run-test.js";
import { Tests } from "./tests.js";

export interface CustomValues {
  p: Column;
  /** Each is ascending and ends at 1. Without `supportIndex`, there is one a row, or one for all rows. */
  supports: readonly Column[];
  /** For each row, the position of its support in `supports`, from 0. */
  supportIndex?: Column;
}

/** A last point that was summed from probabilities may miss 1 by this much. */
const ROUNDING = 1e-9;

function checkSupport(values: Column, index: number): Float64Array {
  const name = `supports[${index}]`;
  const given = asDoubles(name, values);
  const refuse = (problem: string): DiscreteFdrError =>
    new DiscreteFdrError("invalid-support", `${name} must ascend within [0, 1] and end at 1, but ${problem}.`, {
      column: name,
    });
  const bad = given.findIndex((point, i) => !(point >= (i > 0 ? given[i - 1] : 0) && point <= 1 + ROUNDING));
  if (bad >= 0) throw refuse(`has ${given[bad]} at position ${bad}`);
  if (!(given[given.length - 1] >= 1 - ROUNDING))
    throw refuse(given.length > 0 ? `ends at ${given.at(-1)}` : "is empty");
  const points = given.map((point, i) => (i === given.length - 1 ? 1 : Math.min(1, Math.abs(point))));
  return points.filter((point, i) => i === 0 || point > points[i - 1]);
}

function compareSupports(first: Float64Array, second: Float64Array): number {
  if (first.length !== second.length) return first.length - second.length;
  const at = first.findIndex((point, i) => point !== second[i]);
  return at < 0 ? 0 : first[at] - second[at];
}

/** Keeps each distinct support once, in an order that does not depend on the caller's. */
function poolSupports(supports: Float64Array[]): { points: Float64Array; starts: Uint32Array; placeOf: Float64Array } {
  const order = supports.map((_, i) => i).sort((i, j) => compareSupports(supports[i], supports[j]));
  const placeOf = new Float64Array(supports.length);
  const distinct: Float64Array[] = [];
  for (const i of order) {
    if (distinct.length === 0 || compareSupports(distinct[distinct.length - 1], supports[i]) !== 0)
      distinct.push(supports[i]);
    placeOf[i] = distinct.length - 1;
  }
  const { values: points, starts } = concatenate(Float64Array, distinct);
  return { points, starts, placeOf };
}

/**
 * Attaches to p-values the supports that the caller has computed, with F(t) = t on each.
 * In DiscreteFDR, the arguments `test.results` and `pCDFlist`.
 *
 * @example customTest({ p: [0.1, 1], supports: [[0.1, 0.4, 1]], supportIndex: [0, 0] });
 */
export function customTest(values: CustomValues): Tests {
  const { p, supports, supportIndex } = checkData(values, ["p", "supports"]) as unknown as CustomValues;
  refuseOptionsAmong(values);
  if (!Array.isArray(supports)) {
    throw new DiscreteFdrError("invalid-support", `supports must be an array of supports, but is ${show(supports)}.`);
  }
  const { placeOf, ...pooled } = poolSupports(Array.from(supports, checkSupport));
  let places: Float64Array | number = supports.length === 1 ? 0 : placeOf;
  if (supportIndex !== undefined) {
    // An index that names no support stays as it is, for the kernel to refuse.
    places = asDoubles("supportIndex", supportIndex).map((index) => placeOf[index] ?? index);
  } else if (supports.length !== 1) {
    sameLength({ p: checkColumn("p", p), supports });
  }
  const nulls = { ...nullsOf("custom", {}), supports: pooled };
  return new Tests(tallyRows(nulls, checkRows("custom", { p, supportIndex: places }, {})));
}
