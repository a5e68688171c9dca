import { uniformBetween } from "../../math/random/continuous";
import { rows } from "../rows";

/** Fifty trials a sample. A true null's level is uniform on (0.01, 0.1); the other rows have 0.1 against 0.3. */
export function drawWeightedFisher(): void {
  for (let row = 0; row < rows.length; row++) {
    const level = rows.isNull[row] ? uniformBetween(0.01, 0.1) : 0.1;
    rows.drawSample(0, row, 50.0, level);
    rows.drawSample(1, row, 50.0, rows.isNull[row] ? level : 0.3);
  }
}
