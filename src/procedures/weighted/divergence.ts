import { DiscreteFdrError } from "../../errors.js";
import type { NullLaw } from "../../exact/one-law.js";
import { Tests } from "../../exact/tests.js";
import { show } from "../../input/options.js";
import { concatenate } from "../../tally/concatenate.js";
import { core } from "../../wasm/generated/core.js";
import { output } from "../../wasm/workspace.js";

export interface Divergence {
  /** δ: the sum of the other two. */
  total: number;
  /** The points that are in one support and not in the other. */
  unsharedPoints: number;
  /** sup |F − G|. */
  supDistance: number;
}

/** The two parts of the divergence between every two laws, as square matrices. */
export function compareLaws(laws: NullLaw[]): { unshared: Float64Array; supDistances: Float64Array } {
  const { values: points, starts } = concatenate(
    Float64Array,
    laws.map(({ support }) => support),
  );
  const { values: cdfs } = concatenate(
    Float64Array,
    laws.map(({ cdf }) => cdf),
  );
  const unshared = new Float64Array(laws.length ** 2);
  const supDistances = new Float64Array(laws.length ** 2);
  core.run(({ call }) =>
    call.compareSupports(points, cdfs, starts, laws.length, output(unshared), output(supDistances)),
  );
  return { unshared, supDistances };
}

/**
 * Chen and Doerge's divergence between the null laws of two rows. It is NaN if either row is missing.
 *
 * @example divergence(binomialTest({ x: [0, 0], n: [2, 3] }), 0, 1).total; // 2.25
 */
export function divergence(tests: Tests, first: number, second: number): Divergence {
  if (!(tests instanceof Tests)) {
    throw new DiscreteFdrError("invalid-argument", `The divergence needs a test's result, but got ${show(tests)}.`);
  }
  const laws = [Tests.lawOf(tests, first), Tests.lawOf(tests, second)];
  if (laws.some(({ support }) => support.length === 0)) {
    return { total: Number.NaN, unsharedPoints: Number.NaN, supDistance: Number.NaN };
  }
  const { unshared, supDistances } = compareLaws(laws);
  return { total: unshared[1] + supDistances[1], unsharedPoints: unshared[1], supDistance: supDistances[1] };
}
