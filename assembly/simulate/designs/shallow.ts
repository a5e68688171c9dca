import { arcsineDraw } from "../../math/random/continuous";
import { uniform } from "../../math/random/source";
import { Span, span } from "../../memory/span";
import { rows } from "../rows";

const DEPTHS = 400;
const SLOTS = 2048;

/** Depths are gamma with shape 5 and mean 30, rounded. Levels are Beta(1/2, 1/2); a changed second level is uniform. */
export function drawShallow(): void {
  const cdf = depthCdf();
  const guide = guideTable(cdf);
  for (let row = 0; row < rows.length; row++) {
    const level = arcsineDraw();
    rows.drawSample(0, row, depthDraw(cdf, guide), level);
    rows.drawSample(1, row, depthDraw(cdf, guide), rows.isNull[row] ? level : uniform());
  }
}

function depthCdf(): Span<f64> {
  const cdf = span<f64>(DEPTHS);
  for (let depth = 0; depth < DEPTHS; depth++) {
    const x = (f64(depth) + 0.5) / 6.0;
    cdf[depth] = 1.0 - Math.exp(-x) * (1.0 + x * (1.0 + (x / 2.0) * (1.0 + (x / 3.0) * (1.0 + x / 4.0))));
  }
  return cdf;
}

/** Where the search starts for a uniform in each slot, so that it seldom takes a step. */
function guideTable(cdf: Span<f64>): Span<i32> {
  const guide = span<i32>(SLOTS);
  for (let slot = 0, depth = 0; slot < SLOTS; slot++) {
    while (cdf[depth] < f64(slot) / SLOTS) depth++;
    guide[slot] = depth;
  }
  return guide;
}

function depthDraw(cdf: Span<f64>, guide: Span<i32>): f64 {
  const u = uniform();
  let depth = guide[i32(u * SLOTS)];
  while (cdf[depth] < u) depth++;
  return f64(depth);
}
