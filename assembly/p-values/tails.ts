// The p-value of one outcome of a law that is not tabulated, from the mass of its tails.
import { Alternative, Family } from "../laws/family";
import { Law } from "../laws/law";
import { declineFrom, massOf, NEGLIGIBLE } from "../laws/mass";
import { TIE, tiedBelow } from "../math/ties";
import { Crossing, crossing } from "./crossing";
import { left, right, Walk } from "./front";
import { leapToMass } from "./leap";
import { DOWN, listSides, MOST_STEPS, Sides, startSides, UP } from "./sides";
import { HEADROOM, hasTaken, LOG_PMF_ERROR, startWalk, startWalkBefore, stepWalk } from "./walk";

/** A smaller p-value is encoded as its logarithm. */
export const SMALLEST_PLAIN: f64 = 1e-290;
/** Blaker's test leaps if this many steps do not reach the outcome. */
const TRIAL_STEPS: i32 = 512;
/** Tails are listed so many steps at a time. */
const TAIL_STEPS: i32 = 32;

/** The tail last computed is e^logUnit times the number that was returned. */
let logUnit: f64 = 0.0;

function encode(scaled: f64, logScale: f64): f64 {
  const p = scaled * Math.exp(logScale);
  return p >= SMALLEST_PLAIN ? p : Math.log(scaled) + logScale;
}

function massBeyond(x: f64, direction: f64): f64 {
  return direction > 0.0 ? massOf(x + 1.0, Law.high, 0.0) : massOf(Law.low, x - 1.0, 0.0);
}

/** The outcomes beyond `x`, and this share of `x` itself. */
function tailFrom(x: f64, direction: f64, share: f64): f64 {
  logUnit = Law.logPmf(x);
  if (!Law.isUShaped && (x - Law.mode) * direction > 0.0) {
    return share + declineFrom(x, direction, direction > 0.0 ? Law.high - x : x - Law.low);
  }
  const own = Math.exp(logUnit);
  const others = massBeyond(x, -direction) + (1.0 - share) * own;
  logUnit = 0.0;
  return others <= 0.75 ? 1.0 - others : share * own + massBeyond(x, direction);
}

function smallerTail(x: f64, share: f64): f64 {
  const direction = x < Law.mode ? -1.0 : 1.0;
  const scaled = tailFrom(x, direction, share);
  const tail = scaled * Math.exp(logUnit);
  if (tail <= 0.5) return scaled;
  const other = tailFrom(x, -direction, share) * Math.exp(logUnit);
  logUnit = 0.0;
  return min(tail, other);
}

/** Whether `bothTailsP` applies: the tails fade within the steps that can be listed, and x ties with no neighbour. */
function hasShortTails(x: f64): bool {
  const isUsual = Family.alternative === Alternative.TwoSided && !Family.midP && Law.hasExactRatios;
  return isUsual && Math.abs(x - Law.mode) > 2.0 && 12.0 * Law.spread < f64(MOST_STEPS);
}

/** The two-sided p-value, from both tails listed at once in units of the pmf at `x`. */
function bothTailsP(x: f64): f64 {
  const level = Law.logPmf(x);
  const outward = x < Law.mode ? 1.0 : -1.0;
  const end = x < Law.mode ? Law.high : Law.low;
  const tied = level + TIE + LOG_PMF_ERROR * max(0.0, -level - HEADROOM);
  const likelier = crossing(end, -outward, Math.abs(end - Law.mode), 2.0 * Law.mode - x, tied, level);
  const mirrorWeight = likelier === end ? 0.0 : Crossing.weight * Law.ratio(likelier, outward);
  if (x < Law.mode) startSides(x, 1.0, likelier + 1.0, mirrorWeight);
  else startSides(likelier - 1.0, mirrorWeight, x, 1.0);
  do listSides(Sides.reach + TAIL_STEPS);
  while (Sides.weight(DOWN, Sides.reach) + Sides.weight(UP, Sides.reach) > NEGLIGIBLE && Sides.reach < MOST_STEPS);
  return encode(Sides.sum(DOWN, Sides.reach) + Sides.sum(UP, Sides.reach), level);
}

export function encodedTailP(x: f64): f64 {
  if (hasShortTails(x)) return bothTailsP(x);
  const alternative = Family.alternative;
  const share = Family.midP ? 0.5 : 1.0;
  if (!Family.isSymmetric) {
    const tail = tailFrom(x, alternative === Alternative.Less ? -1.0 : 1.0, share);
    return min(1.0, encode(tail, logUnit));
  }
  if (alternative === Alternative.Central) {
    const tail = smallerTail(x, share);
    const encodedP = encode(2.0 * tail, logUnit);
    return encodedP >= tiedBelow(1.0) ? 1.0 : encodedP;
  }
  if (alternative === Alternative.TwoSided) startWalkBefore(x, Law.logPmf(x));
  else startWalk(Law.logPmf(x));
  for (let steps = 0; !hasTaken(x); steps++) {
    if (steps === TRIAL_STEPS && alternative === Alternative.Blaker) {
      const tail = smallerTail(x, 1.0);
      const target = (1.0 - 1e-9) * tail * Math.exp(logUnit - Walk.logUnit);
      leapToMass(left, target);
      leapToMass(right, target);
    }
    stepWalk();
  }
  return Walk.p >= SMALLEST_PLAIN ? Walk.p : Math.log(Walk.scaledP) + Walk.logUnit;
}
