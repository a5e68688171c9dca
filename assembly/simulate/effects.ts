import { uniformBetween } from "../math/random/continuous";
import { Span, span } from "../memory/span";
import { rows } from "./rows";

/**
 * The ratios ρ of Chen and Doerge (2012): 1 for a true null. The first `smallShare` of the other rows get a ratio
 * near 1 and the rest a large one, upwards and downwards in turn.
 */
export function drawRatios(smallShare: f64): Span<f64> {
  let changed = 0;
  for (let row = 0; row < rows.length; row++) changed += 1 - rows.isNull[row];
  const small = i32(Math.round(f64(changed) * smallShare));
  const ratios = span<f64>(rows.length);
  for (let row = 0, rank = 0; row < rows.length; row++) {
    if (rows.isNull[row]) {
      ratios[row] = 1.0;
      continue;
    }
    const isUp = rank % 2 === 0;
    if (rank++ < small) ratios[row] = isUp ? uniformBetween(1.02, 1.2) : uniformBetween(0.8, 0.98);
    else ratios[row] = isUp ? uniformBetween(2.0, 20.0) : uniformBetween(0.05, 0.5);
  }
  return ratios;
}
