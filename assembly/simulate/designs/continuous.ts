import { uniform } from "../../math/random/source";
import { rows } from "../rows";

/** A uniform u, or u^8 for a changed row. */
export function drawContinuous(): void {
  for (let row = 0; row < rows.length; row++) {
    const u = uniform();
    rows.setReal(0, row, rows.isNull[row] ? u : Math.pow(u, 8.0));
  }
}
