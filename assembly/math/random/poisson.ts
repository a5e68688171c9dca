import { gammaDraw } from "./continuous";
import { candidateStep, factorialCurvature, hatWidth, LEAST_MEAN } from "./rejection";
import { uniform } from "./source";

export function poissonDraw(mean: f64): f64 {
  return mean < LEAST_MEAN ? byArrivals(mean) : byRejection(mean);
}

/** A count with variance mean + mean² / size. */
export function negativeBinomialDraw(mean: f64, size: f64): f64 {
  return poissonDraw((gammaDraw(size) * mean) / size);
}

function byArrivals(mean: f64): f64 {
  const end = Math.exp(-mean);
  let arrivals = 0.0;
  for (let product = uniform(); product > end; product *= uniform()) arrivals++;
  return arrivals;
}

function byRejection(mean: f64): f64 {
  const mode = Math.floor(mean);
  const width = hatWidth(mean);
  const slope = Math.log(mean / (mode + 1.0));
  while (true) {
    const u = uniform();
    const step = candidateStep(mean - mode, width, u);
    if (step >= -mode && 2.0 * Math.log(u) <= step * slope - factorialCurvature(mode, step)) return mode + step;
  }
}
