// The p-values of all outcomes of a small law, from its table of weights.
import { Alternative, Family } from "../laws/family";
import { Law } from "../laws/law";
import { TIE, tiedAbove } from "../math/ties";
import { Span } from "../memory/span";
import { left, right, Walk } from "./front";
import { startWalk, stepWalk } from "./walk";
import { MOST_TABULATED, Weights, weights } from "./weights";

/** From `Law.low` on. */
export const tabulatedP = changetype<Span<f64>>(memory.data(MOST_TABULATED * 8, 16));

/** Returns F(λ). */
export function tabulateP(lambda: f64): f64 {
  const isUsual = Family.alternative === Alternative.TwoSided && !Family.midP && !Law.isUShaped;
  return isUsual ? closeIn(tiedAbove(lambda)) : walkThrough(tiedAbove(lambda));
}

/** `walkThrough` for the usual test, with its state in registers. The additions are the same, and so are the bits. */
function closeIn(lambda: f64): f64 {
  const total = Weights.total;
  let leftMass = 0.0;
  let rightMass = 0.0;
  let cdf = 0.0;
  for (let low = 0, high = i32(Law.high - Law.low); low <= high; ) {
    const leftBound = weights[low] * (1.0 + TIE);
    const rightBound = weights[high] * (1.0 + TIE);
    let p: f64;
    if (weights[high] > leftBound && weights[low + 1] > leftBound) {
      leftMass += weights[low];
      p = share(leftMass + rightMass, total);
      tabulatedP[low++] = p;
    } else if (weights[low] > rightBound && weights[high - 1] > rightBound) {
      rightMass += weights[high];
      p = share(leftMass + rightMass, total);
      tabulatedP[high--] = p;
    } else {
      const bound = leftBound < rightBound ? leftBound : rightBound;
      let leftFrom = low;
      let rightFrom = high;
      while (low <= high && weights[low] <= bound) leftMass += weights[low++];
      while (low <= high && weights[high] <= bound) rightMass += weights[high--];
      p = low > high ? 1.0 : share(leftMass + rightMass, total);
      while (leftFrom < low) tabulatedP[leftFrom++] = p;
      while (rightFrom > high) tabulatedP[rightFrom--] = p;
    }
    if (p <= lambda) cdf = p;
  }
  return cdf;
}

function share(mass: f64, total: f64): f64 {
  return mass > total ? 1.0 : mass / total;
}

function walkThrough(lambda: f64): f64 {
  let cdf = 0.0;
  startWalk(0.0);
  while (Walk.remaining > 0.0) {
    const leftFrom = left.at;
    const rightFrom = right.at;
    stepWalk();
    if (Walk.p <= lambda) cdf = Walk.cdf;
    // A central p-value that reaches 1 ends the walk with the middle outcomes untaken.
    const leftTo = Walk.remaining === 0.0 && !Walk.isOutward ? rightFrom + 1.0 : left.at;
    for (let x = leftFrom; x !== leftTo; x += left.direction) tabulatedP[i32(x - Law.low)] = Walk.p;
    for (let x = rightFrom; x !== right.at; x += right.direction) tabulatedP[i32(x - Law.low)] = Walk.p;
  }
  return cdf;
}
