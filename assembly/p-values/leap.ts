// Takes many outcomes at once, by Newton's method on the logarithm of the mass taken. That is concave for most laws, so
// a move falls short; one that does not is undone. A leap stops a few outcomes early, and steps finish the way.
import { Alternative, Family } from "../laws/family";
import { Law } from "../laws/law";
import { Crossing } from "./crossing";
import { Front, left, right, Walk, weightAt } from "./front";

/** About this many steps cost as much as a leap. */
const FAR: f64 = 1000.0;
/** The outcomes that a leap leaves. */
const MARGIN: f64 = 3.0;

function stepsUntil(target: f64, mass: f64, rate: f64): f64 {
  const start = mass > rate ? mass : rate;
  return Math.floor(0.999 * Math.log1p((target - start) / start) * (start / rate) - MARGIN);
}

/** Whether it pays to leap until the null probability taken is `cdf`. */
export function isFar(cdf: f64): bool {
  const weight = left.weight < right.weight ? left.weight : right.weight;
  const mass = left.mass + right.mass;
  const target = cdf * Walk.total;
  return Walk.remaining > FAR && target - mass > FAR * weight && stepsUntil(target, mass, weight) > FAR;
}

/** Moves to a state shortly before the null probability taken passes `cdf`. */
export function leapWalk(cdf: f64): void {
  const target = cdf * Walk.total;
  if (Family.alternative === Alternative.TwoSided) {
    leapAbreast(target);
  } else if (!Family.isSymmetric) {
    leapToMass(Family.alternative === Alternative.Less ? left : right, target);
  } else {
    leapToMass(left, 0.5 * target);
    leapToMass(right, 0.5 * target);
    if (Family.alternative !== Alternative.Blaker) return;
    // One tail may be held up by a very likely outcome, and then the other takes its share.
    leapToMass(left, min(target - right.mass, right.mass + right.weight));
    leapToMass(right, min(target - left.mass, left.mass + left.weight));
  }
}

/** Moves one front to shortly before its own mass passes `target`. */
export function leapToMass(front: Front, target: f64): void {
  for (let most = Walk.remaining; ; ) {
    const steps = min(stepsUntil(target, front.mass, front.weight), min(most, Walk.remaining - MARGIN));
    if (!(steps >= 1.0)) return;
    const x = front.at + front.direction * steps;
    const weight = weightAt(x);
    const mass = front.massBefore(x, weight);
    // Where the weights have fallen to nothing, no ratio would bring them back.
    if (front.mass + mass + weight <= target && weight > 0.0) front.jump(x, weight, mass);
    else most = Math.floor(0.5 * steps);
  }
}

/** The front with the less likely outcome leads, and the other follows to the same weight. */
function leapAbreast(target: f64): void {
  for (let most = Walk.remaining; ; ) {
    const lead = left.weight < right.weight ? left : right;
    const other = lead === left ? right : left;
    const mass = left.mass + right.mass;
    const room = min(most, lead.room - 1.0);
    if (room < 1.0) return;
    const pace = paceOf(other, lead);
    const steps = min(room, stepsUntil(target, mass, lead.weight * (1.0 + pace)));
    if (!(steps >= 1.0)) return;
    const x = lead.at + lead.direction * steps;
    const level = Law.logPmf(x);
    const weight = Math.exp(level - Walk.logUnit);
    const follows = other.weight < weight && other.room > 0.0;
    const guess = other.at + other.direction * pace * steps;
    const y = follows ? other.firstReaching(level - 2.0 * (Walk.tolerance - 1.0), guess) : other.at;
    const otherWeight = Crossing.weight;
    const leadMass = lead.massBefore(x, weight);
    const otherMass = other.massBefore(y, otherWeight);
    if (mass + leadMass + otherMass + MARGIN * weight <= target) {
      lead.jump(x, weight, leadMass);
      if (follows) other.jump(y, otherWeight, otherMass);
    } else {
      most = Math.floor(0.5 * steps);
    }
  }
}

/** The steps that `other` takes for each of the lead's. */
function paceOf(other: Front, lead: Front): f64 {
  if (other.room < 1.0) return 0.0;
  const rise = Law.ratio(lead.at, lead.direction);
  const otherRise = Law.ratio(other.at, other.direction);
  if (other.weight > lead.weight * rise * otherRise || !(otherRise > 1.0)) return 0.0;
  return Math.log(rise) / Math.log(otherRise);
}
