import { normalDraw, uniformBetween } from "../../math/random/continuous";
import { negativeBinomialDraw } from "../../math/random/poisson";
import { uniform } from "../../math/random/source";
import { Span } from "../../memory/span";
import { abundanceDraw } from "../abundance";
import { rows } from "../rows";

const LIBRARY_FACTORS = changetype<Span<f64>>(memory.data<f64>([1.5, 1.5, 2.5, 1.6, 1.0, 2.7]));

/** Three samples against three, in unequal libraries. Dispersion falls with the mean. Changes are 2 to 16-fold. */
export function drawExpression(): void {
  for (let row = 0; row < rows.length; row++) {
    const mean = abundanceDraw();
    const dispersion = (0.05 + 1.5 / Math.sqrt(mean)) * Math.exp(0.3 * normalDraw());
    const log2Change = rows.isNull[row] ? 0.0 : copysign<f64>(uniformBetween(1.0, 4.0), uniform() - 0.5);
    // Half of the change goes to each group, which leaves the libraries' composition balanced.
    const halfChange = Math.pow(2.0, 0.5 * log2Change);
    for (let sample = 0; sample < 6; sample++) {
      const expected = LIBRARY_FACTORS[sample] * (sample < 3 ? mean / halfChange : mean * halfChange);
      rows.setCount(sample, row, negativeBinomialDraw(expected, 1.0 / dispersion));
    }
  }
}
