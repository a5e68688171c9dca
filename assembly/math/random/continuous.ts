import { normalQuantile } from "../normal";
import { uniform } from "./source";

export function uniformBetween(low: f64, high: f64): f64 {
  return low + (high - low) * uniform();
}

export function logUniformDraw(low: f64, high: f64): f64 {
  return low * Math.pow(high / low, uniform());
}

export function normalDraw(): f64 {
  return normalQuantile(uniform());
}

export function paretoDraw(least: f64, shape: f64): f64 {
  return least * Math.pow(uniform(), -1.0 / shape);
}

/** Beta(1/2, 1/2): the squared cosine of a random direction. */
export function arcsineDraw(): f64 {
  while (true) {
    const x = uniform();
    const y = uniform();
    const squaredRadius = x * x + y * y;
    if (squaredRadius <= 1.0) return (x * x) / squaredRadius;
  }
}

/** Gamma with scale 1, by the method of Marsaglia and Tsang (2000). */
export function gammaDraw(shape: f64): f64 {
  if (shape < 1.0) return gammaDraw(shape + 1.0) * Math.pow(uniform(), 1.0 / shape);
  const centre = shape - 1.0 / 3.0;
  const spread = 1.0 / Math.sqrt(9.0 * centre);
  while (true) {
    const z = normalDraw();
    const root = 1.0 + spread * z;
    if (root <= 0.0) continue;
    const cube = root * root * root;
    if (Math.log(uniform()) < 0.5 * z * z + centre * (1.0 - cube + Math.log(cube))) return centre * cube;
  }
}
