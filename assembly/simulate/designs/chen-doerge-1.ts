import { poissonDraw } from "../../math/random/poisson";
import { drawRatios } from "../effects";
import { rows } from "../rows";

/** Simulation I: depths are Poisson with means 20 and 30, and the levels are 1/2 and 1/(1 + ρ). */
export function drawChenDoerge1(smallEffects: f64): void {
  const ratios = drawRatios(smallEffects);
  for (let row = 0; row < rows.length; row++) {
    rows.drawSample(0, row, poissonDraw(20.0), 0.5);
    rows.drawSample(1, row, poissonDraw(30.0), 1.0 / (1.0 + ratios[row]));
  }
}
