import { normalCdf } from "../../math/normal";
import { normalDraw } from "../../math/random/continuous";
import { rows } from "../rows";

/**
 * One-sided p-values of N(0, 1) against N(2, 1). In each block of 10, statistics have the given correlation within
 * each half and its negative across the halves.
 */
export function drawStorey(correlation: f64): void {
  let shared = 0.0;
  for (let row = 0; row < rows.length; row++) {
    if (row % 10 === 0) shared = Math.sqrt(correlation) * normalDraw();
    const noise = (row % 10 < 5 ? shared : -shared) + Math.sqrt(1.0 - correlation) * normalDraw();
    rows.setReal(0, row, normalCdf(-(rows.isNull[row] ? noise : noise + 2.0)));
  }
}
