import { candidateStep, factorialCurvature, hatWidth, LEAST_MEAN } from "./rejection";
import { randomBits, uniform } from "./source";

const TWO_TO_64: f64 = 4294967296.0 * 4294967296.0;

/** One draw from Binomial(n, p), in constant expected time for n up to 2^53. */
export function binomialDraw(n: f64, p: f64): f64 {
  if (!(n > 0.0 && p > 0.0)) return 0.0;
  if (p >= 1.0) return n;
  if (n <= 64.0) return f64(fewTrialsDraw(i32(n), u64(p * TWO_TO_64)));
  const rarer = Math.min(p, 1.0 - p);
  const count = n * rarer < LEAST_MEAN ? byInversion(n, rarer) : byRejection(n, rarer);
  return p > 0.5 ? n - count : count;
}

/**
 * Binomial(n, chance / 2^64) for n up to 64. Each trial compares a uniform with the chance, one binary digit at a time
 * and all trials in one word: a digit that differs settles the trial.
 */
function fewTrialsDraw(n: i32, chance: u64): i32 {
  let successes = 0;
  let digits = i64(chance);
  for (let open = n; open > 0; digits <<= 1) {
    const settled = i32(popcnt<u64>(inline.always(randomBits()) >> u64(64 - open)));
    successes += settled & i32(digits >> 63);
    open -= settled;
  }
  return successes;
}

function byInversion(n: f64, p: f64): f64 {
  const odds = p / (1.0 - p);
  const massAtZero = Math.exp(n * Math.log1p(-p));
  // Rounding can leave a sliver of probability past the last outcome; a draw that lands there is repeated.
  while (true) {
    let rest = uniform();
    for (let k = 0.0, mass = massAtZero; mass > 0.0; k++) {
      rest -= mass;
      if (rest <= 0.0) return k;
      mass *= (odds * (n - k)) / (k + 1.0);
    }
  }
}

function byRejection(n: f64, p: f64): f64 {
  const mean = n * p;
  const mode = Math.floor(mean + p);
  const width = hatWidth(mean * (1.0 - p));
  const slope = Math.log((p * (n - mode + 1.0)) / ((1.0 - p) * (mode + 1.0)));
  while (true) {
    const u = uniform();
    const step = candidateStep(mean - mode, width, u);
    if (step < -mode || step > n - mode) continue;
    const logRatio = step * slope - factorialCurvature(mode, step) - factorialCurvature(n - mode, -step);
    if (2.0 * Math.log(u) <= logRatio) return mode + step;
  }
}
