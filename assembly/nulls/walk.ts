// Visits the outcomes of the statistic in hand from the most extreme on, a tied group a step, in constant memory.
// Two fronts close in from the tails; for the two-sided test of a U-shaped law they spread from its trough instead.
import { Alternative, Family } from "../laws/family";
import { Law } from "../laws/law";
import { TIE, tiedBelow } from "../math/ties";
import { edge } from "./edge";
import { Weights, weights } from "./weights";

/** Outcomes whose pmf is e^45 times below the p-values of interest change none of their bits. */
const NEGLIGIBLE: f64 = 45.0;
/** A weight is recomputed after this many ratios, before their rounding errors add up. */
const ANCHOR_STEPS: i32 = 1024;
/** Weights are scaled so that they never start below e^−500, far from underflow. */
const HEADROOM: f64 = 500.0;

@unmanaged
class Front {
  at: f64;
  direction: f64;
  /** Of the outcome `at`, the next to be taken. Infinite if this front takes no more. */
  weight: f64;
  /** The weight taken, in two parts so that a long sum stays accurate. */
  banked: f64;
  recent: f64;
  untilAnchor: i32;

  @inline
  get mass(): f64 {
    return this.banked + this.recent;
  }

  start(at: f64, direction: f64, isActive: bool): void {
    this.at = at;
    this.direction = direction;
    this.banked = 0.0;
    this.recent = 0.0;
    this.untilAnchor = ANCHOR_STEPS;
    this.weight = isActive && at >= Law.low ? weightAt(at) : Infinity;
  }

  @inline
  take(): void {
    const from = this.at;
    const at = from + this.direction;
    this.recent += this.weight;
    this.at = at;
    Walk.remaining -= 1.0;
    if (at < Law.low || at > Law.high) this.weight = Infinity;
    else if (Weights.areTabulated) this.weight = weights[i32(at - Law.low)];
    else if (--this.untilAnchor > 0) this.weight *= Law.ratio(from, this.direction);
    else this.anchor();
  }

  /** `take` while the weight is below `bound`, with the same bits. The mode must not be below it. */
  takeBelow(bound: f64): void {
    while (this.weight < bound) {
      const direction = this.direction;
      let at = this.at;
      let weight = this.weight;
      let recent = this.recent;
      let steps = 0;
      for (const most = this.untilAnchor - 1; weight < bound && steps < most; steps++) {
        recent += weight;
        weight *= Law.ratio(at, direction);
        at += direction;
      }
      this.at = at;
      this.weight = weight;
      this.recent = recent;
      this.untilAnchor -= steps;
      Walk.remaining -= f64(steps);
      if (weight < bound) this.take();
    }
  }

  anchor(): void {
    this.banked += this.recent;
    this.recent = 0.0;
    this.untilAnchor = ANCHOR_STEPS;
    this.weight = weightAt(this.at);
  }
}

export const left = changetype<Front>(memory.data(offsetof<Front>(), 16));
export const right = changetype<Front>(memory.data(offsetof<Front>(), 16));

export class Walk {
  /** The p-value of the group just taken, and the null probability of all taken so far. */
  static p: f64 = 0.0;
  static cdf: f64 = 0.0;
  /** `p` before scaling: its logarithm is ln(scaledP) + logUnit, also where `p` underflows. */
  static scaledP: f64 = 0.0;
  static logUnit: f64 = 0.0;
  static total: f64 = 1.0;
  static remaining: f64 = 0.0;
  static tolerance: f64 = 1.0;
  static isOutward: bool = false;
}

function weightAt(x: f64): f64 {
  return Weights.areTabulated ? weights[i32(x - Law.low)] : Math.exp(Law.logPmf(x) - Walk.logUnit);
}

/** Starts a walk whose p-values are accurate from e^logFloor up. Far smaller ones may be left out. */
export function startWalk(logFloor: f64): void {
  const alternative = Family.alternative;
  let first = Law.low;
  let last = Law.high;
  Walk.logUnit = 0.0;
  Walk.total = Weights.areTabulated ? Weights.total : 1.0;
  Walk.tolerance = 1.0 + TIE;
  if (!Weights.areTabulated && !Law.isUShaped) {
    first = edge(-1.0, (alternative === Alternative.Greater ? 0.0 : logFloor) - NEGLIGIBLE);
    last = edge(1.0, (alternative === Alternative.Less ? 0.0 : logFloor) - NEGLIGIBLE);
    if (logFloor < -HEADROOM) {
      Walk.logUnit = logFloor + HEADROOM;
      Walk.total = Math.exp(-Walk.logUnit);
      // The error of a log pmf grows with its size.
      Walk.tolerance -= 4e-15 * Walk.logUnit;
    }
  }
  Walk.remaining = last - first + 1.0;
  Walk.isOutward = Law.isUShaped && alternative === Alternative.TwoSided;
  if (Walk.isOutward) {
    left.start(Law.mode - 1.0, -1.0, true);
    right.start(Law.mode, 1.0, true);
  } else {
    left.start(first, 1.0, alternative !== Alternative.Greater);
    right.start(last, -1.0, alternative !== Alternative.Less);
  }
}

/** Takes at once the outcomes that are clearly less likely than this, if the test orders outcomes by that. */
export function skipBelow(logPmf: f64): void {
  if (Family.alternative !== Alternative.TwoSided || Walk.isOutward || Weights.areTabulated) return;
  const bound = (0.999 * Math.exp(logPmf - Walk.logUnit)) / Walk.tolerance;
  left.takeBelow(bound);
  right.takeBelow(bound);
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
    while (left.weight <= bound && Walk.remaining > 0.0) left.take();
    while (right.weight <= bound && Walk.remaining > 0.0) right.take();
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
