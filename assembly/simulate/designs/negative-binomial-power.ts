import { rows } from "../rows";

const REPLICATES: f64 = 3.0;

/** The sums of three counts from NB(probability, size). A change multiplies the second group's odds, and so its mean. */
export function drawNegativeBinomialPower(probability: f64, oddsRatio: f64, size: f64): void {
  const sumSize = REPLICATES * size;
  const mean = (sumSize * probability) / (1.0 - probability);
  for (let row = 0; row < rows.length; row++) {
    rows.drawGroup(0, row, mean, sumSize);
    rows.drawGroup(1, row, rows.isNull[row] ? mean : mean * oddsRatio, sumSize);
  }
}
