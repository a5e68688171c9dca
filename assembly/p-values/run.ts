// Many steps of a walk at a time. In a two-sided test the weights ahead of both fronts are listed first, and then merged.
import { Alternative, Family } from "../laws/family";
import { Law } from "../laws/law";
import { TIE } from "../math/ties";
import { Span } from "../memory/span";
import { Front, left, right, Walk } from "./front";
import { DOWN, listSides, Sides, STEP_BYTES, startSides, steps, UP } from "./sides";
import { stepWalk } from "./walk";
import { Weights, weights } from "./weights";

/** A run has at most this many groups. */
export const MOST_LISTED: i32 = 256;
/** A shorter run does not repay the listing. */
const LEAST_MERGED: f64 = 6.0;
/** Weights in this ratio are not tied. Their bits, read as integers, then differ by more than `CLOSE_BITS`. */
const DISTINCT: f64 = 1.0 + 1e-9;
const CLOSE_BITS: i64 = 1 << 21;

/**
 * Takes one group or more, and lists p and F for each. Only the last p may be above `bound`; it is infinite if no group
 * was left. Returns their number.
 */
export function runWalk(bound: f64, points: Span<f64>, cdfs: Span<f64>): i32 {
  let count = 0;
  if (Family.alternative === Alternative.TwoSided) {
    if (Weights.areTabulated) count = Walk.isOutward ? 0 : mergeTabulated(bound, points, cdfs);
    else count = Walk.isOutward ? merge(left, right, bound, points, cdfs) : merge(right, left, bound, points, cdfs);
    if (count > 0) return count;
  }
  do {
    if (Walk.remaining > 0.0) {
      stepWalk();
    } else {
      Walk.p = Infinity;
      Walk.cdf = Infinity;
    }
    points[count] = Walk.p;
    cdfs[count++] = Walk.cdf;
  } while (count < MOST_LISTED && Walk.p <= bound);
  return count;
}

/**
 * Takes outcomes from both ends of the table, by the additions of `stepWalk`. It stops short of the last two, and of ties
 * within one side.
 */
function mergeTabulated(bound: f64, points: Span<f64>, cdfs: Span<f64>): i32 {
  if (Walk.remaining < 3.0) return 0;
  const bits = changetype<Span<i64>>(weights);
  const total = Walk.total;
  const isMid = Family.midP;
  let low = i32(left.at - Law.low);
  let high = i32(right.at - Law.low);
  let leftMass = left.recent;
  let rightMass = right.recent;
  let count = 0;
  for (let p = 0.0; p <= bound && high - low > 1; count++) {
    const tied = reinterpret<i64>(reinterpret<f64>(min(bits[low], bits[high])) * (1.0 + TIE));
    if (min(bits[low + 1], bits[high - 1]) <= tied) break;
    const takesLow = i32(bits[low] <= tied);
    const takesHigh = i32(bits[high] <= tied);
    const before = leftMass + rightMass;
    leftMass += reinterpret<f64>(bits[low] & -i64(takesLow));
    rightMass += reinterpret<f64>(bits[high] & -i64(takesHigh));
    low += takesLow;
    high -= takesHigh;
    const taken = leftMass + rightMass;
    p = (isMid ? 0.5 * (before + taken) : taken) / total;
    points[count] = p;
    cdfs[count] = isMid ? taken / total : p;
  }
  left.moveInTable(low, leftMass);
  right.moveInTable(high, rightMass);
  return count;
}

function risesClearly(side: usize, count: i32): bool {
  const isFirstClear = Sides.weight(side, 1) > DISTINCT * Sides.weight(side, 0);
  return isFirstClear && Sides.weight(side, count) > DISTINCT * Sides.weight(side, count - 1);
}

/** Returns 0 if the run would be short, or could meet ties within one side. */
function merge(down: Front, up: Front, bound: f64, points: Span<f64>, cdfs: Span<f64>): i32 {
  const start = down.mass + up.mass;
  const needed = (bound * Walk.total - start) / (down.weight + up.weight);
  if (!(needed >= LEAST_MERGED)) return 0;
  const most = needed < f64(MOST_LISTED / 2) ? needed : f64(MOST_LISTED / 2);
  const downs = i32(max(0.0, min(most, down.room - 1.0)));
  const ups = i32(max(0.0, min(most, up.room - 1.0)));
  if (min(downs, ups) < 1) return 0;
  startSides(down.at, down.weight, up.at, up.weight);
  listSides(max(downs, ups));
  if (!risesClearly(DOWN, downs) || !risesClearly(UP, ups)) return 0;

  Merge.start = start;
  Merge.unit = 1.0 / Walk.total;
  const common = min(downs, ups);
  const gentle = select<usize>(DOWN, UP, Sides.weight(DOWN, common) < Sides.weight(UP, common));
  const gentleEnd = select<usize>(stepAt(DOWN, downs), stepAt(UP, ups), gentle === DOWN);
  const steepEnd = select<usize>(stepAt(UP, ups), stepAt(DOWN, downs), gentle === DOWN);
  const count = mergeSides(stepAt(gentle, 0), gentleEnd, stepAt(UP - gentle, 0), steepEnd, bound, cdfs);
  points.copy(cdfs, count);
  if (Family.midP) {
    for (let i = 0, before = start * Merge.unit; i < count; before = cdfs[i++]) points[i] = 0.5 * (before + cdfs[i]);
  }
  takeListed(gentle === DOWN ? down : up, Merge.gentle);
  takeListed(gentle === DOWN ? up : down, Merge.steep);
  return count;
}

function stepAt(side: usize, step: i32): usize {
  return steps + side + usize(step) * STEP_BYTES;
}

function takeListed(front: Front, step: usize): void {
  front.takeMany(i32((step - steps) / STEP_BYTES), load<f64>(step), load<f64>(step - 16));
}

/** These stand outside `mergeSides` so that its loop has registers enough, and the compiler moves no division into it. */
class Merge {
  /** The mass taken before the listed steps, and the probability of a unit of mass. */
  static start: f64 = 0.0;
  static unit: f64 = 0.0;
  /** The first steps that were not taken. */
  static gentle: usize = 0;
  static steep: usize = 0;
}

/**
 * Takes the lighter of the two next steps, and lists F, until that passes `bound` or a side ends. Returns how often.
 * Between two steps of the side that rises more gently, the other mostly has one or none, which needs no branch.
 */
function mergeSides(gentle: usize, gentleEnd: usize, steep: usize, steepEnd: usize, bound: f64, cdfs: Span<f64>): i32 {
  const start = Merge.start;
  const unit = Merge.unit;
  let to = cdfs.address(0);
  while (true) {
    // Comparing integers keeps the chain from one step to the next short.
    const weight = load<i64>(gentle);
    const isLighter = usize((load<i64>(steep) - (weight - CLOSE_BITS)) >> 63);
    steep += isLighter & STEP_BYTES;
    const between = (start + (load<f64>(gentle - 16) + load<f64>(steep - 16))) * unit;
    store<f64>(to, between);
    to += isLighter & 8;
    if (steep === steepEnd) break;
    if (between > bound) break;
    if (load<i64>(steep) - weight >= CLOSE_BITS) {
      gentle += STEP_BYTES;
    } else {
      const tied = reinterpret<f64>(min(load<i64>(steep), weight)) * Walk.tolerance;
      if (load<f64>(gentle) <= tied) gentle += STEP_BYTES;
      if (load<f64>(steep) <= tied) steep += STEP_BYTES;
    }
    const cdf = (start + (load<f64>(gentle - 16) + load<f64>(steep - 16))) * unit;
    store<f64>(to, cdf);
    to += 8;
    if (gentle === gentleEnd) break;
    if (steep === steepEnd) break;
    if (cdf > bound) break;
  }
  Merge.gentle = gentle;
  Merge.steep = steep;
  return i32((to - cdfs.address(0)) >> 3);
}
