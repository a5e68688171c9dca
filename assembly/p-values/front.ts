import { Law } from "../laws/law";
import { ANCHOR_STEPS, declineFrom, massOf } from "../laws/mass";
import { Crossing, crossing } from "./crossing";
import { Weights, weights } from "./weights";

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

export function weightAt(x: f64): f64 {
  return Weights.areTabulated ? weights[i32(x - Law.low)] : Math.exp(Law.logPmf(x) - Walk.logUnit);
}

/** One of the two ends at which a walk takes outcomes. */
@unmanaged
export class Front {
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

  /** The steps up to the most likely outcome ahead, in a two-sided test. */
  get room(): f64 {
    const peak = !Walk.isOutward ? Law.mode : this.direction > 0.0 ? Law.high : Law.low;
    const steps = (peak - this.at) * this.direction;
    return steps < Walk.remaining ? steps : Walk.remaining - 1.0;
  }

  start(at: f64, direction: f64): void {
    this.at = at;
    this.direction = direction;
    this.weight = Infinity;
    this.banked = 0.0;
    this.recent = 0.0;
    this.untilAnchor = ANCHOR_STEPS;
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
    else this.jump(at, weightAt(at), 0.0);
  }

  /** Takes so many outcomes, whose mass and the weight after them came from ratios. */
  takeMany(count: i32, weight: f64, mass: f64): void {
    this.at += this.direction * f64(count);
    this.weight = weight;
    this.recent += mass;
    this.untilAnchor -= count;
    Walk.remaining -= f64(count);
    if (this.untilAnchor <= 0) this.jump(this.at, weightAt(this.at), 0.0);
  }

  /** Goes to an index of a tabulated law, with this mass taken in all. */
  moveInTable(index: i32, mass: f64): void {
    Walk.remaining -= Math.abs(Law.low + f64(index) - this.at);
    this.at = Law.low + f64(index);
    this.weight = weights[index];
    this.recent = mass;
  }

  /** Takes the outcomes before `x`, which have this mass. The weight at `x` must be fresh from its log pmf. */
  jump(x: f64, weight: f64, mass: f64): void {
    Walk.remaining -= Math.abs(x - this.at);
    this.at = x;
    this.weight = weight;
    this.banked += this.recent + mass;
    this.recent = 0.0;
    this.untilAnchor = ANCHOR_STEPS;
  }

  /** The mass of the outcomes from here to just before `x`, which has this weight. */
  massBefore(x: f64, weight: f64): f64 {
    const direction = this.direction;
    if (x === this.at) return 0.0;
    const isRising = (Law.isUShaped ? this.at - Law.mode : Law.mode - x) * direction >= 0.0;
    if (isRising) return weight * declineFrom(x, -direction, Math.abs(x - this.at));
    return massOf(min(this.at, x - direction), max(this.at, x - direction), Walk.logUnit);
  }

  /** The first outcome ahead whose log pmf reaches `level`, or else the peak. Its weight is left in `Crossing`. */
  firstReaching(level: f64, guess: f64): f64 {
    return crossing(this.at, this.direction, this.room, guess, level, Walk.logUnit);
  }

  /** Takes the outcomes whose log pmf is below `level`. */
  leapToLevel(level: f64, guess: f64): void {
    if (this.room < 0.0) return;
    const x = this.firstReaching(level, guess);
    const weight = Crossing.weight;
    this.jump(x, weight, this.massBefore(x, weight));
  }
}

export const left = changetype<Front>(memory.data(offsetof<Front>(), 16));
export const right = changetype<Front>(memory.data(offsetof<Front>(), 16));
