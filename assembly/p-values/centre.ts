// Most two-sided p-values are large, and are then one minus the few outcomes around the mode that are more likely:
// a tenth of the steps that the tails would take.
import { Alternative, Family } from "../laws/family";
import { Law } from "../laws/law";
import { normalQuantile } from "../math/normal";
import { tiedAbove } from "../math/ties";
import { wholeOf } from "../math/whole";
import { DOWN, listSides, MOST_STEPS, Sides, startSides, UP } from "./sides";

/** Below this, the subtraction from one would cost more than two digits. */
const SMALLEST_COMPLEMENT: f64 = 0.01;
/** Further from the mode, a p-value is mostly below that. */
const MOST_DEVIATIONS: f64 = 2.7;
/** F(1/2) is asked of every law, and needs the outcomes within so many deviations. */
const QUARTILE: f64 = 0.68;

/** The pmf at the mode, which is the unit of the listed weights. */
let peak: f64 = 0.0;

/** The weight of the mode and of so many steps on each side. */
function massWithin(downs: i32, ups: i32): f64 {
  return Sides.sum(DOWN, downs) + Sides.sum(UP, ups) - 1.0;
}

/** Whether the law in hand, which is not tabulated, can be answered from its centre. */
export function hasCentre(): bool {
  const isByPmf = Family.alternative === Alternative.TwoSided || (Law.isBell && Family.isSymmetric);
  return isByPmf && !Family.midP && !Law.isUShaped && MOST_DEVIATIONS * Law.spread + 4.0 < f64(MOST_STEPS);
}

/** Lists both sides at least this far. False if that is too far. */
function reach(step: i32): bool {
  if (step > MOST_STEPS) return false;
  if (step > Sides.reach) listSides(step);
  return true;
}

/** Starts both sides at the mode, and lists them beyond this step. */
function centreSides(step: i32): void {
  peak = Law.peak();
  inline.always(startSides(Law.mode, 1.0, Law.mode, 1.0));
  Sides.areCentred = true;
  listSides(max(step, wholeOf(QUARTILE * Law.spread)) + 2);
}

/** The steps on one side whose weights are above `bound`, searched from a guess. −1 if they reach too far. */
function stepsAbove(side: usize, guess: i32, bound: f64): i32 {
  // The answer is nearly always within a step or two of the guess. Counting there leaves no branch to mispredict.
  let step = max(0, guess - 2);
  step +=
    i32(Sides.weight(side, step + 1) > bound) +
    i32(Sides.weight(side, step + 2) > bound) +
    i32(Sides.weight(side, step + 3) > bound);
  while (Sides.weight(side, step) <= bound) step--;
  for (; step < Sides.reach || reach(step + 1); step++) if (Sides.weight(side, step + 1) <= bound) return step;
  return -1;
}

/** The p-value of `x`, or NaN if it is too small to be had this way. */
export function centreP(x: f64): f64 {
  const distance = Math.abs(x - Law.mode);
  if (distance > MOST_DEVIATIONS * Law.spread + 1.0) return NaN;
  const step = wholeOf(distance);
  if (!Sides.areCentred) centreSides(step);
  reach(step + 2);
  const bound = tiedAbove(Sides.weight(usize(x >= Law.mode) * UP, step));
  if (bound >= 1.0) return 1.0;
  const downs = inline.always(stepsAbove(DOWN, step, bound));
  const ups = inline.always(stepsAbove(UP, step, bound));
  const p = 1.0 - peak * massWithin(downs, ups);
  return (downs | ups) >= 0 && p >= SMALLEST_COMPLEMENT ? p : NaN;
}

/** The last t that was asked for, and the normal deviate whose two tails it is. */
let knownT: f64 = NaN;
let knownDeviate: f64 = 0.0;

/** The largest p-value that is at most `t`, or NaN if it is too small to be had this way. */
export function centreCdf(t: f64): f64 {
  if (tiedAbove(t) >= 1.0) return 1.0;
  if (t <= SMALLEST_COMPLEMENT) return NaN;
  if (t !== knownT) knownDeviate = -normalQuantile(0.5 * t);
  knownT = t;
  // Under a normal law, so many outcomes beside the mode would be one too few.
  const others = max(0, wholeOf(Math.floor(2.0 * knownDeviate * Law.spread)) - 1);
  const half = others >> 1;
  if (!Sides.areCentred) centreSides(half);
  reach(half + 2);
  let downs = half + (others & 1 & i32(Sides.weight(DOWN, half + 1) > Sides.weight(UP, half + 1)));
  let ups = others - downs;
  const needed = (1.0 - tiedAbove(t)) / peak;
  // Goes back from that guess until the outcomes taken are the most likely ones, and too few.
  while ((downs | ups) > 0) {
    const downWeight = Sides.weight(DOWN, downs);
    const upWeight = Sides.weight(UP, ups);
    const isInOrder = i32(downWeight >= Sides.weight(UP, ups + 1)) & i32(upWeight >= Sides.weight(DOWN, downs + 1));
    if (isInOrder & i32(massWithin(downs, ups) < needed)) break;
    if (ups === 0 || (downs > 0 && downWeight < upWeight)) downs--;
    else ups--;
  }
  // Then takes the most likely of the others until they are enough, and those that are tied with the last.
  for (let leastTaken = 1.0; reach(max(downs, ups) + 1); ) {
    const mass = massWithin(downs, ups);
    const isDown = i32(Sides.weight(DOWN, downs + 1) > Sides.weight(UP, ups + 1));
    const next = Sides.weight(select<usize>(DOWN, UP, isDown), select<i32>(downs, ups, isDown) + 1);
    if (mass < needed) {
      leastTaken = next;
    } else if (tiedAbove(next) < leastTaken) {
      const cdf = 1.0 - peak * mass;
      return cdf >= SMALLEST_COMPLEMENT ? cdf : NaN;
    }
    downs += isDown;
    ups += 1 - isDown;
  }
  return NaN;
}
