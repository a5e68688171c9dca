import { paretoDraw, uniformBetween } from "../../math/random/continuous";
import { poissonDraw } from "../../math/random/poisson";
import { rows } from "../rows";

/** Two Poisson counts. The first mean is Pareto(7, 7), and a changed second mean is 1.5 to 5 times as large. */
export function drawWeightedBinomial(): void {
  for (let row = 0; row < rows.length; row++) {
    const mean = paretoDraw(7.0, 7.0);
    const first = poissonDraw(mean);
    const second = poissonDraw(rows.isNull[row] ? mean : mean * uniformBetween(1.5, 5.0));
    rows.setCount(0, row, first);
    rows.setCount(1, row, first + second);
  }
}
