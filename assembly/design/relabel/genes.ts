// Relabelling of counts in libraries of given size factors. The block's successes are the counts.
import { mix } from "../../math/random/source";
import { Span } from "../../memory/span";
import { Block, successesOf } from "../block";
import { beginContest, writeContest, writeMissing, writeScore } from "./contest";
import { Given } from "./row";
import { compareLabellings, Sums } from "./shares";

/** Makes a row of the block the given samples. Returns its total count, which is NaN if one is missing. */
function giveGene(row: i32, sizes: Span<f64>, sizeSum: f64, dispersion: f64): f64 {
  let total = 0.0;
  for (let sample = 0; sample < Block.samples; sample++) total += successesOf(sample)[row];
  for (let sample = 0; sample < Block.samples; sample++) {
    const count = successesOf(sample)[row];
    Given.values[sample] = Math.log(count / sizes[sample] + 0.5);
    Given.weights[sample] = 1.0 / (sizeSum / (sizes[sample] * total) + dispersion);
    Given.keys[sample] = mix(reinterpret<u64>(count)) + reinterpret<u64>(sizes[sample]);
  }
  return total;
}

/** Lists T − B, with the true labels, of the genes whose total is at least `leastTotal`. Returns their number. */
export function residualSquares(
  sizes: Span<f64>,
  sizeSum: f64,
  dispersion: f64,
  leastTotal: f64,
  squares: Span<f64>,
): i32 {
  let count = 0;
  for (let row = 0; row < Block.rows; row++) {
    const total = giveGene(row, sizes, sizeSum, dispersion);
    if (!(total >= leastTotal) || !beginContest(total, false)) continue;
    compareLabellings();
    squares[count++] = Sums.total - Sums.between;
  }
  return count;
}

/** Fills the log₂ fold change, the score, p and log p, and then the columns of the law, a block's stride apart. */
export function relabelGenes(sizes: Span<f64>, sizeSum: f64, dispersion: f64, columns: Span<f64>): void {
  const stride = Block.stride;
  for (let row = 0; row < Block.rows; row++) {
    if (!beginContest(giveGene(row, sizes, sizeSum, 0.5 * dispersion), true)) {
      writeMissing(columns, row, 8, stride);
      continue;
    }
    compareLabellings();
    columns[row] = Sums.difference / Math.LN2;
    writeScore(columns.from(stride + row), stride);
    writeContest(columns.from(4 * stride + row), stride);
  }
}
