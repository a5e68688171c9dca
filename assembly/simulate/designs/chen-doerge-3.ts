import { abundanceDraw } from "../abundance";
import { drawRatios } from "../effects";
import { rows } from "../rows";

/** The paper does not give its φ. This is the estimate from the same Arabidopsis data. */
const PHI: f64 = 1.5;

/** Simulation III: one count with mean μ and one with mean ρμ, both of size √μ / φ. */
export function drawChenDoerge3(smallEffects: f64): void {
  const ratios = drawRatios(smallEffects);
  for (let row = 0; row < rows.length; row++) {
    const mean = abundanceDraw();
    const size = Math.sqrt(mean) / PHI;
    rows.drawGroup(0, row, mean, size);
    rows.drawGroup(1, row, mean * ratios[row], size);
  }
}
