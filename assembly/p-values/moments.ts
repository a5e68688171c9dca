// Means of p and of p² under the law in hand. They are sums over the whole support, which can have a billion points.
// Where the points are that dense, p is F plus an offset of about half a jump, and the offset changes slowly: so the
// cursor skips whole stretches, which are integrated.
import { Alternative, Family } from "../laws/family";
import { Kind, Law } from "../laws/law";
import { TIE } from "../math/ties";
import { Cursor, listedCdfs, listedPoints } from "./cursor";
import { left, right, Walk } from "./front";

/** A law with fewer outcomes, or a smaller standard deviation, is summed point by point. */
const MANY_OUTCOMES: f64 = 1e6;
const WIDE_SPREAD: f64 = 4096.0;
/** With jumps below this, an offset that is right to 0.1% leaves an error below 1e-9. */
const FINE_JUMP: f64 = 1e-6;
/** A stretch of fewer jumps is not worth a leap. */
const SHORTEST_JUMPS: f64 = 1000.0;
const LONGEST_STRETCH: f64 = 1.0 / 64.0;
/** So little probability is one stretch, at either end of the support. */
const SLIVER: f64 = 1e-7;

/** The integral of (F + offset)^power over F. */
function integral(from: f64, to: f64, offset: f64, isSquared: bool): f64 {
  const middle = 0.5 * (from + to) + offset;
  return (to - from) * (isSquared ? middle * middle + ((to - from) * (to - from)) / 12.0 : middle);
}

/** How far p lies above the uniform's on average, around the cursor. A mid-p value does not. */
function offsetHere(): f64 {
  if (Family.midP) return 0.0;
  if (!hasOwnTails()) return 0.5 * (Cursor.nextCdf - Cursor.cdf);
  const areTied = Math.abs(left.mass - right.mass) <= TIE * left.mass;
  return (Family.alternative === Alternative.Central || areTied ? 0.5 : 0.25) * (left.weight + right.weight);
}

/** Whether the two fronts advance by equal masses, and so by jumps of different sizes. */
function hasOwnTails(): bool {
  return Family.alternative === Alternative.Central || Family.alternative === Alternative.Blaker;
}

/** How far the cursor may skip. The jumps change quickly only near the ends of the support and of the outcomes. */
function stretchHere(): f64 {
  const jump = Cursor.nextCdf - Cursor.cdf;
  if (max(jump, hasOwnTails() ? max(left.weight, right.weight) : 0.0) > FINE_JUMP) return 0.0;
  if (Cursor.cdf < SLIVER) return SLIVER;
  return min(LONGEST_STRETCH, min(0.5 * min(Cursor.cdf, 1.0 - Cursor.cdf), 0.25 * jump * Walk.remaining));
}

/** Σ p·P(p), or Σ p²·P(p), over the support points that the cursor has yet to pass. */
export function remainingMoment(isSquared: bool): f64 {
  const isWide = Law.kind === Kind.Statistic && Law.high - Law.low > MANY_OUTCOMES && Law.spread > WIDE_SPREAD;
  let sum = 0.0;
  while (Cursor.next < Infinity) {
    let before = Cursor.cdf;
    const count = Cursor.list(1.0, listedPoints, listedCdfs);
    for (let i = 0; i < count; before = listedCdfs[i++]) {
      sum += (isSquared ? listedPoints[i] : 1.0) * listedPoints[i] * (listedCdfs[i] - before);
    }
    if (!isWide) continue;
    if (1.0 - before < SLIVER) return sum + integral(before, 1.0, 0.0, isSquared);
    const stretch = stretchHere();
    if (stretch < SHORTEST_JUMPS * (Cursor.nextCdf - before)) continue;
    const offset = offsetHere();
    Cursor.advanceTo(Cursor.point + stretch);
    // The first stretch can end at one large jump, which is not part of it.
    sum += integral(before, Cursor.cdf, 0.5 * (offset + min(FINE_JUMP, offsetHere())), isSquared);
  }
  return sum;
}
