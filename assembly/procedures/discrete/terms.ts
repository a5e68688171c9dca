import { Span } from "../../memory/span";
import { firstAtLeast } from "../../sort/search";
import { listSteps, Steps } from "./grid";

/** What a row adds to a sum. In the order of `TERMS` in src/core/procedures/discrete/sums.ts. */
export const enum Term {
  /** F, over 1 − reference if there is one. */
  Cdf,
  /** F / (1 − F). */
  Odds,
  /** −ln(1 − F). */
  Hazard,
}

function ratioOf(cdf: f64, term: Term, reference: f64): f64 {
  return cdf / (1.0 - (term === Term.Odds ? cdf : reference));
}

export function termOf(cdf: f64, term: Term, reference: f64): f64 {
  return term === Term.Hazard ? -Math.log1p(-cdf) : ratioOf(cdf, term, reference);
}

/** Below this, 1 − F rounds to 1. Most steps of a deep law lie that far out. */
const TINY: f64 = 5e-17;
/** Below this, four terms give the logarithm to the last bit. */
const SHORT_SERIES: f64 = 1e-4;

/** `listSteps` for the term of the law in hand, which is number `law`. The steps end with the first infinite one. */
export function listTerms(law: i32, term: Term, references: Span<f64>, size: i32): i32 {
  const count = listSteps(size);
  const reference = changetype<usize>(references) === 0 ? 0.0 : references[law];
  if (term === Term.Cdf && reference === 0.0) return count;
  const values = Steps.values;
  let i = term === Term.Cdf ? 0 : firstAtLeast(values, 0, count, TINY);
  // A loop for each formula: given the choice inside one, the compiler computes them all.
  if (term !== Term.Hazard) {
    for (; i < count; i++) values[i] = ratioOf(values[i], term, reference);
  } else {
    for (; i < count && values[i] < SHORT_SERIES; i++) {
      const cdf = values[i];
      values[i] = cdf + cdf * cdf * (0.5 + cdf * (1.0 / 3.0 + 0.25 * cdf));
    }
    for (; i < count; i++) values[i] = -Math.log1p(-values[i]);
  }
  let finite = count;
  while (finite > 0 && values[finite - 1] === Infinity) finite--;
  return min(count, finite + 1);
}
