import { logGamma } from "./log-gamma";

// Gamma laws of scale 1. Everything is a function of u = ln x, whose density xᵃe⁻ˣ/Γ(a) is log-concave: so are both
// tails, and Newton's method on the logarithm of a tail converges from any start.

/** Above this shape the series are long, and equal deviances mean nearly equal tails, however far out. */
const LARGE_SHAPE: f64 = 1000.0;
/** Halley's method is cubic: a step of this many standard deviations leaves an error of about 1e-6. */
const LAST_STEP: f64 = 0.02;
const MAX_STEPS: i32 = 50;

/** The point with the same tails under shape `to` as x > 0 has under shape `from`: `qgamma(pgamma(x, from), to)`. */
export function matchGammaQuantile(x: f64, from: f64, to: f64): f64 {
  if (min(from, to) > LARGE_SHAPE) return matchDeviance(x, from, to);
  const upper = x > from;
  const logDensity = from * Math.log(x) - x - logGamma(from);
  const logTail = logDensity + Math.log(tailOverDensity(x, from, logDensity, upper));
  // The square root has nearly the same variance under every shape.
  const root = sqrt(x) + sqrt(to) - sqrt(from);
  return gammaQuantile(logTail, to, upper, root > 0.0 ? root * root : (x * to) / from);
}

/** Solves to·(t − 1 − ln t) = the same under `from`, with t = (x + 1/3)/shape, which is 1 at the median. */
function matchDeviance(x: f64, from: f64, to: f64): f64 {
  const excess = (x + 1.0 / 3.0 - from) / from;
  const target = (max(0.0, excess - Math.log1p(excess)) * from) / to;
  // Beyond the root of a convex function, from where Newton's method closes in without a detour.
  const reach = target + sqrt(2.0 * target);
  let u = excess > 0.0 ? Math.log1p(reach) : -reach;
  for (let steps = 0; steps < MAX_STEPS && u !== 0.0; steps++) {
    const slope = Math.expm1(u);
    const step = (slope - u - target) / slope;
    u -= step;
    if (abs(step) < 1e-5 * abs(u)) break;
  }
  return max(0.0, to * Math.exp(u) - 1.0 / 3.0);
}

function gammaQuantile(logTail: f64, shape: f64, upper: bool, start: f64): f64 {
  const logNormalizer = logGamma(shape);
  let x = start;
  let u = Math.log(start);
  for (let steps = 0; steps < MAX_STEPS; steps++) {
    const logDensity = shape * u - x - logNormalizer;
    const ratio = tailOverDensity(x, shape, logDensity, upper);
    const slope = (upper ? -1.0 : 1.0) / ratio;
    const newton = (logTail - logDensity - Math.log(ratio)) / slope;
    const bend = 0.5 * newton * (shape - x - slope);
    const isClose = abs(newton) * (abs(shape - x) + abs(slope) + sqrt(x)) < LAST_STEP;
    // The upper tail falls doubly exponentially in u, so a long step up would overshoot by far.
    u = min(u + (abs(bend) < 0.5 ? newton / (1.0 + bend) : newton), max(u, 0.0) + 1.0);
    x = Math.exp(u);
    if (isClose) break;
  }
  return x;
}

/** One tail at x, divided by the density of ln x. */
function tailOverDensity(x: f64, shape: f64, logDensity: f64, upper: bool): f64 {
  const isFarAbove = x > shape + 2.0 + 3.0 * sqrt(shape);
  const ratio = isFarAbove ? upperFraction(x, shape) : lowerSeries(x, shape);
  // At a vanishing shape, rounding can take the whole complement.
  return isFarAbove === upper ? ratio : max(Math.exp(-logDensity) - ratio, ratio * f64.EPSILON);
}

/** 1/a + x/(a(a+1)) + x²/(a(a+1)(a+2)) + … */
function lowerSeries(x: f64, shape: f64): f64 {
  let term = 1.0 / shape;
  let sum = term;
  for (let factor = shape + 1.0; term > 1e-13 * sum; factor += 1.0) {
    term *= x / factor;
    sum += term;
  }
  return sum;
}

/** Legendre's continued fraction, summed as the differences of its convergents. */
function upperFraction(x: f64, shape: f64): f64 {
  let denominator = x + 1.0 - shape;
  let ratio = 1.0 / denominator;
  let term = ratio;
  let sum = term;
  for (let n = 1.0; abs(term) > 1e-10 * sum; n += 1.0) {
    denominator += 2.0;
    ratio = 1.0 / (denominator - n * (n - shape) * ratio);
    term *= denominator * ratio - 1.0;
    sum += term;
  }
  return sum;
}
