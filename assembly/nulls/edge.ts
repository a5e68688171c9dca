import { Law } from "../laws/law";

/** The search may stop this far below the cutoff: a few more steps of a walk cost less than another log pmf. */
const SLACK: f64 = 8.0;

/**
 * An outcome of a unimodal law, on one side of the mode, beyond which every log pmf is below `cutoff`, and whose own
 * is not far below. Newton's method, with the ratio of neighbours as the slope, inside a shrinking bracket.
 */
export function edge(direction: f64, cutoff: f64): f64 {
  let inner = 0.0;
  let outer = (direction > 0.0 ? Law.high - Law.mode : Law.mode - Law.low) + 1.0;
  let steps = min(outer - 1.0, Math.ceil(Law.spread * Math.sqrt(-2.0 * cutoff)) + 1.0);
  for (let round = 0; outer - inner > 1.0; round++) {
    const x = Law.mode + direction * steps;
    const excess = Law.logPmf(x) - cutoff;
    if (excess <= 0.0 && excess >= -SLACK) return x;
    if (excess > 0.0) inner = steps;
    else outer = steps;
    const newton = steps + nearest((excess + 0.5 * SLACK) / Math.log(Law.ratio(x, -direction)));
    const isTrusted = round < 8 && newton >= inner;
    steps = isTrusted ? newton : Math.floor(0.5 * (inner + outer));
    steps = max(inner + 1.0, min(outer - 1.0, steps));
  }
  return Law.mode + direction * inner;
}
