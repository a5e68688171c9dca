import { normalCdf } from "../../math/normal";
import { normalDraw, uniformBetween } from "../../math/random/continuous";
import { uniform } from "../../math/random/source";
import { binomialQuantile } from "../binomial-quantile";
import { rows } from "../rows";

/**
 * Each sample has 1/2, 1 or 3/2 times `depth`, and the level is uniform on (0.05, 0.5). A change moves both samples'
 * odds, in opposite directions, so a row's total says little about its truth. Within a block, each sample's counts are
 * joined by a Gaussian copula, which leaves every row's own law as it is.
 */
export function drawTwoSample(depth: f64, oddsRatio: f64, correlation: f64, blockSize: i32): void {
  const halfChange = Math.sqrt(oddsRatio);
  let firstShared = 0.0;
  let secondShared = 0.0;
  for (let row = 0; row < rows.length; row++) {
    if (row % blockSize === 0) {
      firstShared = normalDraw();
      secondShared = normalDraw();
    }
    const level = uniformBetween(0.05, 0.5);
    const odds = level / (1.0 - level);
    const change = rows.isNull[row] ? 1.0 : uniform() < 0.5 ? halfChange : 1.0 / halfChange;
    drawDependentSample(0, row, depth, odds / change, firstShared, correlation);
    drawDependentSample(1, row, depth, odds * change, secondShared, correlation);
  }
}

function drawDependentSample(sample: i32, row: i32, meanDepth: f64, odds: f64, shared: f64, correlation: f64): void {
  const depth = Math.round(0.5 * meanDepth * Math.ceil(3.0 * uniform()));
  const u = normalCdf(Math.sqrt(correlation) * shared + Math.sqrt(1.0 - correlation) * normalDraw());
  rows.setSample(sample, row, depth, binomialQuantile(u, depth, odds / (1.0 + odds)));
}
