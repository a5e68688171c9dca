// A missing count is NaN and makes the effect NaN. A zero count gives 0 or an infinity, and 0/0 gives NaN.
import { Span } from "../memory/span";

/** The sample odds ratio ad / bc. */
export function oddsRatios(
  a: Span<f64>,
  b: Span<f64>,
  c: Span<f64>,
  d: Span<f64>,
  length: i32,
  ratios: Span<f64>,
): void {
  for (let i = 0; i < length; i++) ratios[i] = (a[i] * d[i]) / (b[i] * c[i]);
}

/** The rate of y over that of x, where x has the share `probability` of the exposure. */
export function log2FoldChanges(x: Span<f64>, y: Span<f64>, length: i32, probability: f64, changes: Span<f64>): void {
  const exposureRatio = probability / (1.0 - probability);
  for (let i = 0; i < length; i++) changes[i] = Math.log2((y[i] * exposureRatio) / x[i]);
}

/** The rate y / yExposure over the rate x / xExposure. Exposures that are equal cancel, even infinite ones. */
export function log2RateRatios(
  x: Span<f64>,
  xExposure: Span<f64>,
  y: Span<f64>,
  yExposure: Span<f64>,
  length: i32,
  ratios: Span<f64>,
): void {
  for (let i = 0; i < length; i++) {
    const exposureRatio = xExposure[i] === yExposure[i] ? 1.0 : xExposure[i] / yExposure[i];
    ratios[i] = Math.log2((y[i] * exposureRatio) / x[i]);
  }
}

/** One less the observed heterozygotes over the expected, with one rounding. */
export function inbreedingCoefficients(
  hom1: Span<f64>,
  het: Span<f64>,
  hom2: Span<f64>,
  length: i32,
  values: Span<f64>,
): void {
  for (let i = 0; i < length; i++)
    values[i] = (4.0 * hom1[i] * hom2[i] - het[i] * het[i]) / ((2.0 * hom1[i] + het[i]) * (2.0 * hom2[i] + het[i]));
}

/** Mantel and Haenszel's common odds ratio, Σ ad/n over Σ bc/n. `cells` has the columns a, b, c, d of each stratum. */
export function commonOddsRatios(cells: Span<f64>, strata: i32, length: i32, ratios: Span<f64>): void {
  for (let i = 0; i < length; i++) {
    let above = 0.0;
    let below = 0.0;
    for (let stratum = 0; stratum < strata; stratum++) {
      const table = cells.from(4 * stratum * length + i);
      const total = max(1.0, table[0] + table[length] + table[2 * length] + table[3 * length]);
      above += (table[0] * table[3 * length]) / total;
      below += (table[length] * table[2 * length]) / total;
    }
    ratios[i] = above / below;
  }
}
