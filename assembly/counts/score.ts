import { DIGAMMA_SHIFT, digammaRemainder } from "../math/digamma";
import { Span } from "../memory/span";
import { Experiment, sumOf } from "./experiment";

// Given their sum, n counts of dispersion 1/r have the log-likelihood
//   Σ lnΓ(y + r) − n·lnΓ(r) + lnΓ(nr) − lnΓ(Σy + nr).
// The score is its derivative in the logarithm of the dispersion. Every estimate is a zero of a sum of scores, which
// costs one logarithm a group where the likelihood would cost several a count.

/** Estimated dispersions lie between 1e-6 and 100. */
export const LEAST_LOG_DISPERSION: f64 = -13.815510557964274;
export const MOST_LOG_DISPERSION: f64 = 4.605170185988092;

export function boundLogDispersion(logDispersion: f64): f64 {
  return min(max(logDispersion, LEAST_LOG_DISPERSION), MOST_LOG_DISPERSION);
}

export function groupScore(counts: Span<f64>, replicates: i32, r: f64): f64 {
  return scoreGiven(counts, replicates, r, fixedRemainder(replicates, r));
}

/** Each gene's score over both groups. */
export function geneScores(pseudo: Experiment, logDispersion: f64, scores: Span<f64>): void {
  const r = Math.exp(-logDispersion);
  scores.clear(pseudo.genes);
  for (let group = 0; group < 2; group++) {
    const start = pseudo.groupStart(group);
    const replicates = pseudo.groupSize(group);
    const fixed = fixedRemainder(replicates, r);
    for (let gene = 0; gene < pseudo.genes; gene++) {
      scores[gene] += scoreGiven(pseudo.row(gene).from(start), replicates, r, fixed);
    }
  }
}

/** The part of the digammas' remainders that does not depend on the counts. */
function fixedRemainder(replicates: f64, r: f64): f64 {
  return replicates * (digammaRemainder(replicates * r) - digammaRemainder(r));
}

function scoreGiven(counts: Span<f64>, replicates: i32, r: f64, fixed: f64): f64 {
  const total = sumOf(counts, replicates);
  if (total === 0.0 || replicates === 1) return 0.0;
  const size = r * replicates;
  const shiftedR = r + DIGAMMA_SHIFT;
  const scale = (size + DIGAMMA_SHIFT) / (shiftedR * (total + size + DIGAMMA_SHIFT));
  let sum = fixed - inline.always(digammaRemainder(total + size)) * replicates;
  let product = 1.0;
  for (let i = 0; i < replicates; i++) {
    sum += inline.always(digammaRemainder(counts[i] + r));
    product *= (counts[i] + shiftedR) * scale;
    // Hundreds of replicates would take the product out of range.
    if ((i & 15) === 15) {
      sum -= Math.log(product);
      product = 1.0;
    }
  }
  return r * (sum - Math.log(product));
}
