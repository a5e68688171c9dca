import { noncentralDraw } from "../../math/random/noncentral";
import { abundanceDraw } from "../abundance";
import { drawRatios } from "../effects";
import { rows } from "../rows";

// The paper's ash-tree counts are not published, so the margins are of the same kind only.
const FIRST_LIBRARY: f64 = 1.2e6;
const SECOND_LIBRARY: f64 = 1.4e6;

/** Simulation II: a gene against all the others, with fixed margins and odds ratio ρ. */
export function drawChenDoerge2(smallEffects: f64): void {
  const ratios = drawRatios(smallEffects);
  for (let row = 0; row < rows.length; row++) {
    const total = Math.ceil(2.0 * abundanceDraw());
    const first = noncentralDraw(FIRST_LIBRARY, SECOND_LIBRARY, total, ratios[row]);
    rows.setSample(0, row, FIRST_LIBRARY, first);
    rows.setSample(1, row, SECOND_LIBRARY, total - first);
  }
}
