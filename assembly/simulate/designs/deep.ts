import { arcsineDraw, logUniformDraw, uniformBetween } from "../../math/random/continuous";
import { rows } from "../rows";

/** Depths are log-uniform from 1e3 to 1e5. Levels are Beta(1/2, 1/2); a changed second level is up to 10% lower. */
export function drawDeep(): void {
  for (let row = 0; row < rows.length; row++) {
    const level = arcsineDraw();
    rows.drawSample(0, row, depthDraw(), level);
    rows.drawSample(1, row, depthDraw(), rows.isNull[row] ? level : level * uniformBetween(0.9, 1.0));
  }
}

function depthDraw(): f64 {
  return Math.round(logUniformDraw(1e3, 1e5));
}
