import { logUniformDraw, paretoDraw } from "../../math/random/continuous";
import { negativeBinomialDraw } from "../../math/random/poisson";
import { rows } from "../rows";

// The paper fits real genes whose six counts total 1 to 99. These means span that range, with its median dispersion.
const LEAST_MEAN: f64 = 1.0 / 6.0;
const GREATEST_MEAN: f64 = 99.0 / 6.0;
const MEDIAN_DISPERSION: f64 = 1.775845;

/** Three positive counts against three. A changed second mean is Pareto(1.5, 1.582991) times the first. */
export function drawWeightedNegativeBinomial(): void {
  const medianMean = Math.sqrt(LEAST_MEAN * GREATEST_MEAN);
  for (let row = 0; row < rows.length; row++) {
    const mean = logUniformDraw(LEAST_MEAN, GREATEST_MEAN);
    const size = Math.sqrt(mean / medianMean) / MEDIAN_DISPERSION;
    const secondMean = rows.isNull[row] ? mean : mean * paretoDraw(1.5, 1.582991);
    for (let sample = 0; sample < 6; sample++) {
      rows.setCount(sample, row, positiveDraw(sample < 3 ? mean : secondMean, size));
    }
  }
}

function positiveDraw(mean: f64, size: f64): f64 {
  while (true) {
    const count = negativeBinomialDraw(mean, size);
    if (count > 0.0) return count;
  }
}
