// Most two-sided p-values are large, and are then one minus the few outcomes around the mode that are more likely:
// a tenth of the steps that the tails would take.
import { Alternative, Family } from "../laws/family";
import { Law } from "../laws/law";
import { tiedAbove } from "../math/ties";
import { Weights } from "./weights";

/** Below this, the subtraction from one would cost more than two digits. */
const SMALLEST_COMPLEMENT: f64 = 0.01;
const MOST_STEPS: i32 = 4096;
const STRIDE: i32 = 8;

const LEFT: usize = 0;
const RIGHT: usize = 8;
/** For each number of steps from the mode: the two weights relative to the mode's, then their running sums. */
const STEP_BYTES: usize = 32;
const steps = memory.data((MOST_STEPS + 2 * STRIDE) * 32, 16);
let peak: f64 = 0.0;

function weight(side: usize, step: i32): f64 {
  return load<f64>(steps + usize(step) * STEP_BYTES + side);
}

function runningSum(side: usize, step: i32): f64 {
  return load<f64>(steps + usize(step) * STEP_BYTES + side, 16);
}

/** Whether the law in hand, which is not tabulated, can be answered from its centre. */
export function hasCentre(): bool {
  const isByPmf = Family.alternative === Alternative.TwoSided || (Law.isBell && Family.isSymmetric);
  return isByPmf && !Family.midP && !Law.isUShaped && 3.0 * Law.spread < f64(MOST_STEPS);
}

/** Lists both sides at least this far. False if that is too far. */
function reach(step: i32): bool {
  if (step < Weights.centreReach) return true;
  if (step > MOST_STEPS) return false;
  if (Weights.centreReach === 0) {
    peak = Math.exp(Law.logPmf(Law.mode));
    store<f64>(steps + LEFT, 1.0);
    store<f64>(steps + RIGHT, 1.0);
    Weights.centreReach = 1;
  }
  if (ASC_FEATURE_SIMD) {
    listBothSides(Weights.centreReach, step + STRIDE);
  } else {
    listSide(LEFT, -1.0, Weights.centreReach, step + STRIDE);
    listSide(RIGHT, 1.0, Weights.centreReach, step + STRIDE);
  }
  Weights.centreReach = step + STRIDE;
  return true;
}

function listSide(side: usize, direction: f64, from: i32, to: i32): void {
  for (let step = from; step < to; step++) {
    const x = Law.mode + direction * f64(step);
    const next = x < Law.low || x > Law.high ? 0.0 : weight(side, step - 1) * Law.ratio(x - direction, direction);
    store<f64>(steps + usize(step) * STEP_BYTES + side, next);
    store<f64>(steps + usize(step) * STEP_BYTES + side, runningSum(side, step - 1) + next, 16);
  }
}

/** `listSide` with a side in each lane. */
function listBothSides(from: i32, to: i32): void {
  const one = f64x2.splat(1.0);
  const low = f64x2.splat(Law.low);
  const high = f64x2.splat(Law.high);
  const odds = f64x2.splat(Law.odds);
  const riseA = f64x2.splat(Law.riseA);
  const riseASlope = f64x2.splat(Law.riseASlope);
  const riseB = f64x2.splat(Law.riseB);
  const riseBSlope = f64x2.splat(Law.riseBSlope);
  const fall = f64x2.splat(Law.fall);
  const fallSlope = f64x2.splat(Law.fallSlope);
  const fallOffset = f64x2.splat(Law.fallOffset);
  let x = f64x2(Law.mode - f64(from), Law.mode + f64(from - 1));
  let address = steps + usize(from - 1) * STEP_BYTES;
  let current = v128.load(address);
  let sum = v128.load(address, 16);
  for (let step = from; step < to; step++) {
    const rise = f64x2.mul(f64x2.add(riseA, f64x2.mul(riseASlope, x)), f64x2.add(riseB, f64x2.mul(riseBSlope, x)));
    const numerator = f64x2.mul(odds, rise);
    const denominator = f64x2.mul(f64x2.add(x, one), f64x2.add(fallOffset, f64x2.add(fall, f64x2.mul(fallSlope, x))));
    const ratio = f64x2.div(f64x2.shuffle(denominator, numerator, 0, 3), f64x2.shuffle(numerator, denominator, 0, 3));
    current = f64x2.mul(current, v128.and(ratio, v128.and(f64x2.ge(x, low), f64x2.lt(x, high))));
    sum = f64x2.add(sum, current);
    address += STEP_BYTES;
    v128.store(address, current);
    v128.store(address, sum, 16);
    x = f64x2.add(x, f64x2(-1.0, 1.0));
  }
}

/** The sum of one side's weights above `bound`, searched from a guess at their number. NaN if they reach too far. */
function sumAbove(side: usize, guess: i32, bound: f64): f64 {
  let step = guess;
  while (step > 0 && weight(side, step) <= bound) step--;
  for (; reach(step + 1); step++) if (weight(side, step + 1) <= bound) return runningSum(side, step);
  return NaN;
}

/** The p-value of `x`, or NaN if it is too small to be had this way. */
export function centreP(x: f64): f64 {
  const distance = Math.abs(x - Law.mode);
  if (distance > 3.0 * Law.spread || !reach(i32(distance))) return NaN;
  const step = i32(distance);
  const bound = tiedAbove(weight(x < Law.mode ? LEFT : RIGHT, step));
  if (bound >= 1.0) return 1.0;
  const p = 1.0 - peak * (1.0 + (sumAbove(LEFT, step, bound) + sumAbove(RIGHT, step, bound)));
  return p >= SMALLEST_COMPLEMENT ? p : NaN;
}

/** The most listed steps that can be taken on both sides without reaching this mass. */
function levelSteps(mass: f64): i32 {
  let low = 0;
  for (let high = Weights.centreReach; high - low > 1; ) {
    const middle = (low + high) >> 1;
    const isBelow = 1.0 + (runningSum(LEFT, middle) + runningSum(RIGHT, middle)) < mass;
    low = select<i32>(middle, low, isBelow);
    high = select<i32>(high, middle, isBelow);
  }
  return low;
}

/** The largest p-value that is at most `t`, or NaN if it is too small to be had this way. */
export function centreCdf(t: f64): f64 {
  if (tiedAbove(t) >= 1.0) return 1.0;
  if (t <= SMALLEST_COMPLEMENT) return NaN;
  if (!reach(i32((1.0 - t) * 1.4 * Law.spread))) return NaN;
  const needed = (1.0 - tiedAbove(t)) / peak;
  let lefts = levelSteps(needed);
  let rights = lefts;
  let mass = 1.0;
  // Skips ahead to a state that the loop below would pass through.
  for (; lefts > 0; lefts--) {
    while (rights > 0 && weight(RIGHT, rights) < weight(LEFT, lefts)) rights--;
    while (rights < Weights.centreReach - 1 && weight(RIGHT, rights + 1) >= weight(LEFT, lefts)) rights++;
    mass = 1.0 + (runningSum(LEFT, lefts) + runningSum(RIGHT, rights));
    if (mass < needed && rights < Weights.centreReach - 1) break;
  }
  if (lefts === 0) {
    rights = 0;
    mass = 1.0;
  }
  let leastTaken = weight(LEFT, lefts);
  while (reach(max(lefts, rights) + 1)) {
    const leftWeight = weight(LEFT, lefts + 1);
    const rightWeight = weight(RIGHT, rights + 1);
    const next = leftWeight > rightWeight ? leftWeight : rightWeight;
    if (mass >= needed && tiedAbove(next) < leastTaken) {
      const cdf = 1.0 - peak * mass;
      return cdf >= SMALLEST_COMPLEMENT ? cdf : NaN;
    }
    if (mass < needed) leastTaken = next;
    if (leftWeight > rightWeight) lefts++;
    else rights++;
    mass = 1.0 + (runningSum(LEFT, lefts) + runningSum(RIGHT, rights));
  }
  return NaN;
}
