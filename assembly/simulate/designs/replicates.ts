import { binomialDraw } from "../../math/random/binomial";
import { gammaDraw, normalDraw, uniformBetween } from "../../math/random/continuous";
import { poissonDraw } from "../../math/random/poisson";
import { uniform } from "../../math/random/source";
import { span } from "../../memory/span";
import { rows } from "../rows";
import { positionDraw } from "./methylation";

/** The standard deviation of logit ρ over sites, which is near what real data show. */
const RHO_SPREAD: f64 = 1.5;

function betaDraw(first: f64, second: f64): f64 {
  const part = gammaDraw(first);
  const whole = part + gammaDraw(second);
  // With tiny shapes both draws can underflow, and the law is then all at 0 and 1.
  return whole > 0.0 ? part / whole : f64(uniform() * (first + second) < first);
}

/** Moves a level by 0.2 to 0.6, up or down at random, but the other way if it would leave [0.01, 0.99]. */
function changedLevel(level: f64): f64 {
  const step = copysign<f64>(uniformBetween(0.2, 0.6), uniform() - 0.5);
  const fits = Math.abs(level + step - 0.5) <= 0.49;
  return Math.max(0.01, Math.min(0.99, fits ? level + step : level - step));
}

/** A level whose logit is moved. */
export function shifted(level: f64, shift: f64): f64 {
  return level / (level + (1.0 - level) * Math.exp(-shift));
}

/** The strata cut each group into consecutive parts. */
export function stratumOf(sample: i32, replicates: i32, strata: i32): i32 {
  return ((sample % replicates) * strata) / replicates;
}

/** Draws the reads of a sample at a site of some mean coverage. */
export function drawReads(sample: i32, row: i32, coverage: f64, level: f64): void {
  const reads = poissonDraw((coverage * gammaDraw(8.0)) / 8.0);
  rows.setCount(2 * sample, row, binomialDraw(reads, level));
  rows.setCount(2 * sample + 1, row, reads);
}

/**
 * Cytosines in two groups of samples, whose levels are beta around their group's. Each site has its own correlation
 * between reads, with the median `rho`. A sample has the columns x and n; the real column is the position.
 */
export function drawReplicates(
  start: f64,
  chromosomeRows: f64,
  replicates: i32,
  strata: i32,
  depth: f64,
  rho: f64,
): void {
  const shifts = span<f64>(strata);
  for (let row = 0; row < rows.length; row++) {
    rows.setReal(0, row, positionDraw(start + f64(row), chromosomeRows));
    const first = 0.01 + 0.98 * betaDraw(0.4, 0.4);
    const second = rows.isNull[row] ? first : changedLevel(first);
    const precision = ((1.0 - rho) / rho) * Math.exp(RHO_SPREAD * normalDraw());
    const coverage = (depth * gammaDraw(5.0)) / 5.0;
    for (let stratum = 0; stratum < strata; stratum++) shifts[stratum] = normalDraw();
    for (let sample = 0; sample < 2 * replicates; sample++) {
      let mean = sample < replicates ? first : second;
      if (strata > 0) mean = shifted(mean, shifts[stratumOf(sample, replicates, strata)]);
      const level = rho > 0.0 ? betaDraw(mean * precision, (1.0 - mean) * precision) : mean;
      drawReads(sample, row, coverage, level);
    }
  }
}
