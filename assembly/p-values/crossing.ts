import { Law } from "../laws/law";

/** This many ratios cost about as much as one log pmf. */
const NEAR: f64 = 24.0;
const NEWTON_ROUNDS: i32 = 24;
/** Up to here, e to this power and a few ratios more neither overflows nor underflows. */
const SAFE_EXCESS: f64 = 200.0;

export class Crossing {
  /** The pmf at the outcome last found, in the units asked for. */
  static weight: f64 = 0.0;
}

/**
 * The first outcome from `from` on whose log pmf reaches `level`, or the one `most` steps on. The pmf must not fall on
 * the way. Newton's method from a guess, with the ratio of neighbours as the slope, inside a shrinking bracket.
 */
export function crossing(from: f64, direction: f64, most: f64, guess: f64, level: f64, logUnit: f64): f64 {
  let below = -1.0;
  let reached = most;
  let steps = max(0.0, min(most, nearest((guess - from) * direction)));
  let round = 0;
  while (true) {
    const x = from + direction * steps;
    const logPmf = Law.logPmf(x);
    const excess = logPmf - level;
    if (excess >= 0.0 || steps === most) reached = steps;
    else below = steps;
    if (steps === reached && (excess < 0.0 || steps === below + 1.0)) {
      Crossing.weight = Math.exp(logPmf - logUnit);
      return x;
    }
    const toward = excess < 0.0 ? direction : -direction;
    const move = Math.abs(excess / Math.log(Law.ratio(x, toward)));
    if (Math.abs(excess) < SAFE_EXCESS && (move <= NEAR || reached - below <= NEAR)) {
      return finish(x, toward, excess < 0.0 ? reached - steps : steps - below - 1.0, excess, level - logUnit);
    }
    const newton = steps + toward * direction * Math.ceil(move);
    steps = round++ < NEWTON_ROUNDS && newton > below ? min(newton, reached) : Math.ceil(0.5 * (below + reached));
    // The bracket's upper end is worth a look only if it is the range's, or all that is left.
    if (steps === reached && (reached < most || excess >= 0.0)) steps = Math.ceil(0.5 * (below + reached));
  }
}

/** The last few steps, by ratios. */
function finish(from: f64, toward: f64, most: f64, excess: f64, logLevel: f64): f64 {
  let x = from;
  let weight = Math.exp(excess);
  for (const end = from + toward * most; x !== end && (excess >= 0.0 || weight < 1.0); x += toward) {
    const next = weight * Law.ratio(x, toward);
    if (excess >= 0.0 && next < 1.0) break;
    weight = next;
  }
  Crossing.weight = weight * Math.exp(logLevel);
  return x;
}
