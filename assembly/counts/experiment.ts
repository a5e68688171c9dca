import { allocate } from "../memory/arena";
import { Span } from "../memory/span";

/** The counts of two groups of samples: one row a gene, the first group's samples first. */
@unmanaged
export class Experiment {
  counts: Span<f64>;
  /** Each sample's effective library size over the geometric mean of them all. */
  depths: Span<f64>;
  genes: i32;
  samples: i32;
  firstSamples: i32;

  @inline
  row(gene: i32): Span<f64> {
    return this.counts.from(gene * this.samples);
  }

  @inline
  groupStart(group: i32): i32 {
    return group === 0 ? 0 : this.firstSamples;
  }

  @inline
  groupSize(group: i32): i32 {
    return group === 0 ? this.firstSamples : this.samples - this.firstSamples;
  }

  /** The same design over other counts. */
  withCounts(counts: Span<f64>, genes: i32): Experiment {
    return createExperiment(counts, this.depths, genes, this.samples, this.firstSamples);
  }
}

export function createExperiment(
  counts: Span<f64>,
  depths: Span<f64>,
  genes: i32,
  samples: i32,
  firstSamples: i32,
): Experiment {
  const experiment = changetype<Experiment>(allocate(offsetof<Experiment>()));
  experiment.counts = counts;
  experiment.depths = depths;
  experiment.genes = genes;
  experiment.samples = samples;
  experiment.firstSamples = firstSamples;
  return experiment;
}

export function sumOf(values: Span<f64>, length: i32): f64 {
  let sum = 0.0;
  for (let i = 0; i < length; i++) sum += values[i];
  return sum;
}
