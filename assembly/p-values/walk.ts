// Visits the outcomes of the statistic in hand from the most extreme on, a tied group a step, in constant memory.
// Two fronts close in from the tails; for the two-sided test of a U-shaped law they spread from its trough instead.
import { Alternative, Family } from "../laws/family";
import { Law } from "../laws/law";
import { normalQuantile } from "../math/normal";
import { TIE, tiedBelow } from "../math/ties";
import { Crossing } from "./crossing";
import { Front, left, right, Walk, weightAt } from "./front";
import { Weights } from "./weights";

/** Outcomes whose pmf is e^45 times below the p-values of interest change none of their bits. */
const NEGLIGIBLE: f64 = 45.0;
/** Weights are scaled so that they never start below e^−500, far from underflow. */
export const HEADROOM: f64 = 500.0;
/** The error of a log pmf grows with its size. Beyond the headroom, the tolerance for ties grows by this share of it. */
export const LOG_PMF_ERROR: f64 = 4e-15;
/** Further out, few laws are close enough to normal for a guess. */
const LEAST_GUESSED: f64 = 1e-12;
/** Only a law that is flat, or nearly so, ties more outcomes than this. */
const LARGE_GROUP: i32 = 1024;

/** Chooses the units, and puts the fronts at their first outcomes without weighing them. */
function prepareWalk(logFloor: f64): void {
  Walk.logUnit = 0.0;
  Walk.total = Weights.areTabulated ? Weights.total : 1.0;
  Walk.tolerance = 1.0 + TIE;
  if (!Weights.areTabulated && !Law.isUShaped && logFloor < -HEADROOM) {
    Walk.logUnit = logFloor + HEADROOM;
    Walk.total = Math.exp(-Walk.logUnit);
    Walk.tolerance -= LOG_PMF_ERROR * Walk.logUnit;
  }
  Walk.remaining = Law.high - Law.low + 1.0;
  Walk.isOutward = Law.isUShaped && Family.alternative === Alternative.TwoSided;
  left.start(Walk.isOutward ? Law.mode - 1.0 : Law.low, Walk.isOutward ? -1.0 : 1.0);
  right.start(Walk.isOutward ? Law.mode : Law.high, -left.direction);
}

/** Starts a walk whose p-values are accurate from e^logFloor up. Far smaller ones may be left out. */
export function startWalk(logFloor: f64): void {
  prepareWalk(logFloor);
  openFront(left, logFloor, Family.alternative !== Alternative.Greater);
  openFront(right, logFloor, Family.alternative !== Alternative.Less);
}

function openFront(front: Front, logFloor: f64, isActive: bool): void {
  if (Weights.areTabulated || Law.isUShaped) {
    if (isActive && front.at >= Law.low) front.weight = weightAt(front.at);
    return;
  }
  const level = (isActive ? logFloor : 0.0) - NEGLIGIBLE;
  const x = front.firstReaching(level, Law.mode - front.direction * Law.spread * Math.sqrt(-2.0 * level));
  front.jump(x, isActive ? Crossing.weight : Infinity, 0.0);
}

/** Starts a two-sided walk just before the group of `x`. The law must not be tabulated. */
export function startWalkBefore(x: f64, logPmf: f64): void {
  prepareWalk(logPmf);
  const level = logPmf - 3.0 * (Walk.tolerance - 1.0);
  const distance = Math.abs(x - Law.mode) * (Walk.isOutward ? 1.0 : -1.0);
  left.leapToLevel(level, Law.mode + left.direction * distance);
  right.leapToLevel(level, Law.mode + right.direction * distance);
}

/**
 * Starts a walk where a normal law would have passed a little less than `t`, and takes one group. False if the law is too
 * unlike that: then no walk is started.
 */
export function startWalkNear(t: f64): bool {
  const tail = Family.isSymmetric ? 0.5 * t : t;
  if (Weights.areTabulated || Law.isUShaped || tail < LEAST_GUESSED || t > 0.99) return false;
  const distance = Math.ceil(-normalQuantile(tail) * Law.spread) + 2.0;
  const logFloor = Math.log(t);
  if (Family.alternative === Alternative.TwoSided) {
    const x = Law.mode + distance <= Law.high ? Law.mode + distance : Law.mode - distance;
    const logPmf = x >= Law.low ? Law.logPmf(x) : -Infinity;
    if (logPmf < logFloor - NEGLIGIBLE) return false;
    startWalkBefore(x, logPmf);
  } else {
    prepareWalk(logFloor);
    openFrontNear(left, distance, tail, Family.alternative !== Alternative.Greater);
    openFrontNear(right, distance, tail, Family.alternative !== Alternative.Less);
  }
  stepWalk();
  return Walk.cdf <= t;
}

/** Leaves the front an outcome to take before its mass passes `tail`. */
function openFrontNear(front: Front, distance: f64, tail: f64, isActive: bool): void {
  const x = Law.mode - front.direction * distance;
  if (isActive && x > Law.low && x < Law.high) {
    const weight = weightAt(x);
    const mass = front.massBefore(x, weight);
    if (mass + weight <= tail && mass > 1e-9 * tail) {
      front.jump(x, weight, mass);
      return;
    }
  }
  openFront(front, Math.log(tail), isActive);
}

function takeUpTo(front: Front, bound: f64): void {
  for (let taken = 1; front.weight <= bound && Walk.remaining > 0.0; taken++) {
    front.take();
    if (taken !== LARGE_GROUP) continue;
    left.leapToLevel(Math.log(bound) + Walk.logUnit, left.at);
    right.leapToLevel(Math.log(bound) + Walk.logUnit, right.at);
  }
}

export function hasTaken(x: f64): bool {
  if (Walk.remaining === 0.0) return true;
  return Walk.isOutward ? x > left.at && x < right.at : x < left.at || x > right.at;
}

/** Takes the next group. There must be outcomes remaining. */
export function stepWalk(): void {
  const before = left.mass + right.mass;
  let smallerTail = 0.0;
  if (Family.alternative === Alternative.TwoSided) {
    const bound = (left.weight < right.weight ? left.weight : right.weight) * Walk.tolerance;
    inline.always(takeUpTo(left, bound));
    inline.always(takeUpTo(right, bound));
  } else {
    const ownShare = Family.midP && Family.alternative === Alternative.Central ? 0.5 : 1.0;
    const leftTail = left.mass + ownShare * left.weight;
    const rightTail = right.mass + ownShare * right.weight;
    smallerTail = leftTail < rightTail ? leftTail : rightTail;
    if (leftTail <= smallerTail * Walk.tolerance) left.take();
    if (rightTail <= smallerTail * Walk.tolerance && Walk.remaining > 0.0) right.take();
  }
  let taken = left.mass + right.mass;
  if (taken > Walk.total || Walk.remaining === 0.0) taken = Walk.total;
  let scaledP = Family.midP ? 0.5 * (min(before, taken) + taken) : taken;
  if (Family.alternative === Alternative.Central) {
    scaledP = 2.0 * smallerTail;
    if (scaledP >= tiedBelow(Walk.total)) {
      scaledP = Walk.total;
      taken = Walk.total;
      Walk.remaining = 0.0;
    }
  }
  Walk.scaledP = scaledP;
  Walk.p = scaledP / Walk.total;
  Walk.cdf = scaledP === taken ? Walk.p : taken / Walk.total;
}
