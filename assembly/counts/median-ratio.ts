// The median of each sample's ratios to the genes' geometric means (Anders and Huber 2010).
import { Span, span } from "../memory/span";
import { argsort } from "../sort/argsort";
import { Experiment, sumOf } from "./experiment";
import { tmmFactors } from "./tmm";

/** A sparse matrix has too few genes without a zero, and gets TMM's factors, which need only pairs of samples. */
const LEAST_GENES: i32 = 20;

/** Each sample's factor, scaled to a geometric mean of 1. */
export function medianRatioFactors(experiment: Experiment, librarySizes: Span<f64>, factors: Span<f64>): void {
  const samples = experiment.samples;
  const complete = span<i32>(experiment.genes);
  const meanLogs = span<f64>(experiment.genes);
  let count = 0;
  for (let gene = 0; gene < experiment.genes; gene++) {
    let sum = 0.0;
    for (let sample = 0; sample < samples; sample++) sum += Math.log(experiment.row(gene)[sample]);
    if (sum === -Infinity) continue;
    complete[count] = gene;
    meanLogs[count++] = sum / samples;
  }
  if (count < LEAST_GENES) {
    tmmFactors(experiment, librarySizes, factors);
    return;
  }
  const ratios = span<f64>(count);
  const order = span<u32>(count);
  for (let sample = 0; sample < samples; sample++) {
    for (let i = 0; i < count; i++) ratios[i] = Math.log(experiment.row(complete[i])[sample]) - meanLogs[i];
    argsort(ratios, count, order);
    factors[sample] =
      0.5 * (ratios[order[(count - 1) >> 1]] + ratios[order[count >> 1]]) - Math.log(librarySizes[sample]);
  }
  const centre = sumOf(factors, samples) / samples;
  for (let sample = 0; sample < samples; sample++) factors[sample] = Math.exp(factors[sample] - centre);
}
