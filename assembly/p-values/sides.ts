// The weights along two runs of outcomes, one down and one up, listed together: a run in each SIMD lane.
import { Law } from "../laws/law";
import { all, greater, minus, over, plus, times } from "../math/lanes";

export const DOWN: usize = 0;
export const UP: usize = 8;
export const MOST_STEPS: i32 = 4096;
/** Steps are listed in whole blocks, so their bits do not depend on how far earlier rows needed them. */
const BLOCK: i32 = 8;
/** Beyond the law's range the weights are 0, and this keeps the ratios finite. */
const LEAST_DIVISOR = memory.data<f64>([1e-150, 1e-150], 16);

/** For each number of steps: the two weights, then their running sums. Step −1 has sums of 0. */
export const STEP_BYTES: usize = 32;
export const steps = memory.data((MOST_STEPS + 2 * BLOCK + 2) * 32, 32) + 32;

/** A ratio is scale·(first·second) / (third·fourth). For each of the four factors: a pair of values, then of slopes. */
const factors = memory.data(4 * 32 + 16, 16);
const SLOPE: usize = 16;
const SCALE: usize = 128;

export class Sides {
  /** The last step that is listed. */
  static reach: i32 = 0;
  /** Whether both runs start from the mode of the law in hand. */
  static areCentred: bool = false;

  @inline
  static weight(side: usize, step: i32): f64 {
    return load<f64>(steps + usize(step) * STEP_BYTES + side);
  }

  @inline
  static sum(side: usize, step: i32): f64 {
    return load<f64>(steps + usize(step) * STEP_BYTES + side, 16);
  }
}

function setFactor(factor: usize, side: usize, value: f64, slope: f64): void {
  store<f64>(factors + 32 * factor + side, value);
  store<f64>(factors + 32 * factor + side, slope, SLOPE);
}

function startSide(side: usize, x: f64, direction: f64, weight: f64): void {
  const rise: usize = side === UP ? 0 : 2;
  setFactor(rise, side, Law.riseA + Law.riseASlope * x, direction * Law.riseASlope);
  setFactor(rise + 1, side, Law.riseB + Law.riseBSlope * x, direction * Law.riseBSlope);
  setFactor(2 - rise, side, x + 1.0, direction);
  setFactor(3 - rise, side, Law.fallOffset + (Law.fall + Law.fallSlope * x), direction * Law.fallSlope);
  store<f64>(factors + side, side === UP ? Law.odds : 1.0 / Law.odds, SCALE);
  store<f64>(steps + side, weight);
  store<f64>(steps + side, weight, 16);
}

export function startSides(down: f64, downWeight: f64, up: f64, upWeight: f64): void {
  inline.always(startSide(DOWN, down - 1.0, -1.0, downWeight));
  inline.always(startSide(UP, up, 1.0, upWeight));
  Sides.reach = 0;
  Sides.areCentred = false;
}

/** Lists both sides up to this step at least. */
export function listSides(step: i32): void {
  const to = (step + BLOCK - 1) & -BLOCK;
  if (ASC_FEATURE_SIMD) {
    listLanes<v128>(DOWN, Sides.reach, to);
  } else {
    listLanes<f64>(DOWN, Sides.reach, to);
    listLanes<f64>(UP, Sides.reach, to);
  }
  Sides.reach = to;
}

/** Lists one side or, if T is a vector, both. */
function listLanes<T>(side: usize, from: i32, to: i32): void {
  if (Law.hasExactRatios) listByDifferences<T>(side, from, to);
  else listByFactors<T>(side, from, to);
}

/** The product of a pair of factors, so many steps on. */
function productAt<T>(pair: usize, passed: T): T {
  const first = plus<T>(load<T>(pair), times<T>(passed, load<T>(pair, SLOPE)));
  return times<T>(first, plus<T>(load<T>(pair, 32), times<T>(passed, load<T>(pair, 32 + SLOPE))));
}

/** The second difference of that product. */
function bendOf<T>(pair: usize): T {
  const half = times<T>(load<T>(pair, SLOPE), load<T>(pair, 32 + SLOPE));
  return plus<T>(half, half);
}

/**
 * Numerator and denominator are quadratics in the step, so where they are exact two additions move each on. Division is
 * then what takes the time, and two steps share one.
 */
function listByDifferences<T>(side: usize, from: i32, to: i32): void {
  const own = factors + side;
  const end = steps + usize(to) * STEP_BYTES + side;
  const riseBend = bendOf<T>(own);
  const fallBend = bendOf<T>(own + 64);
  let rise = inline.always(productAt<T>(own, all<T>(f64(from))));
  let fall = inline.always(productAt<T>(own + 64, all<T>(f64(from))));
  let riseChange = minus<T>(inline.always(productAt<T>(own, all<T>(f64(from + 1)))), rise);
  let fallChange = minus<T>(inline.always(productAt<T>(own + 64, all<T>(f64(from + 1)))), fall);
  let address = steps + usize(from) * STEP_BYTES + side;
  let weight = load<T>(address);
  let sum = load<T>(address, 16);
  do {
    const nextRise = plus<T>(rise, riseChange);
    const nextFall = plus<T>(fall, fallChange);
    const shared = over<T>(rise, times<T>(fall, nextFall));
    const between = times<T>(weight, times<T>(shared, nextFall));
    weight = times<T>(weight, times<T>(shared, nextRise));
    store<T>(address, between, STEP_BYTES);
    store<T>(address, plus<T>(sum, between), STEP_BYTES + 16);
    sum = plus<T>(sum, plus<T>(between, weight));
    store<T>(address, weight, 2 * STEP_BYTES);
    store<T>(address, sum, 2 * STEP_BYTES + 16);
    riseChange = plus<T>(riseChange, riseBend);
    fallChange = plus<T>(fallChange, fallBend);
    rise = plus<T>(nextRise, riseChange);
    fall = plus<T>(nextFall, fallChange);
    riseChange = plus<T>(riseChange, riseBend);
    fallChange = plus<T>(fallChange, fallBend);
    address += 2 * STEP_BYTES;
  } while (address < end);
}

/** Each block starts from fresh factors, before their rounding errors add up. */
function listByFactors<T>(side: usize, from: i32, to: i32): void {
  const own = factors + side;
  const firstSlope = load<T>(own, SLOPE);
  const secondSlope = load<T>(own, 32 + SLOPE);
  const thirdSlope = load<T>(own, 64 + SLOPE);
  const fourthSlope = load<T>(own, 96 + SLOPE);
  const scale = load<T>(own, SCALE);
  const least = load<T>(LEAST_DIVISOR);
  let address = steps + usize(from) * STEP_BYTES + side;
  let weight = load<T>(address);
  let sum = load<T>(address, 16);
  for (let block = from; block < to; block += BLOCK) {
    const passed = all<T>(f64(block));
    let first = plus<T>(load<T>(own), times<T>(passed, firstSlope));
    let second = plus<T>(load<T>(own, 32), times<T>(passed, secondSlope));
    let third = plus<T>(load<T>(own, 64), times<T>(passed, thirdSlope));
    let fourth = plus<T>(load<T>(own, 96), times<T>(passed, fourthSlope));
    for (const end = address + usize(BLOCK) * STEP_BYTES; address < end; address += STEP_BYTES) {
      const divisor = greater<T>(times<T>(third, fourth), least);
      weight = times<T>(weight, over<T>(times<T>(scale, times<T>(first, second)), divisor));
      sum = plus<T>(sum, weight);
      store<T>(address, weight, STEP_BYTES);
      store<T>(address, sum, STEP_BYTES + 16);
      first = plus<T>(first, firstSlope);
      second = plus<T>(second, secondSlope);
      third = plus<T>(third, thirdSlope);
      fourth = plus<T>(fourth, fourthSlope);
    }
  }
}
