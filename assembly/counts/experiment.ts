import { allocate } from "../memory/arena";
import { Span } from "../memory/span";

/** The counts of two groups of samples: one row a gene, the baseline's samples first. */
@unmanaged
export class Experiment {
  counts: Span<f64>;
  /** Each sample's effective library size over the geometric mean of them all. */
  depths: Span<f64>;
  genes: i32;
  samples: i32;
  /** Where each group starts among the samples, and then their number. */
  groupStarts: Span<i32>;

  @inline
  row(gene: i32): Span<f64> {
    return this.counts.from(gene * this.samples);
  }

  @inline
  groupStart(group: i32): i32 {
    return this.groupStarts[group];
  }

  @inline
  groupSize(group: i32): i32 {
    return this.groupStarts[group + 1] - this.groupStarts[group];
  }

  /** The same design over other counts. */
  withCounts(counts: Span<f64>, genes: i32): Experiment {
    return createExperiment(counts, this.depths, genes, this.groupStarts);
  }
}

export function createExperiment(counts: Span<f64>, depths: Span<f64>, genes: i32, groupStarts: Span<i32>): Experiment {
  const experiment = changetype<Experiment>(allocate(offsetof<Experiment>()));
  experiment.counts = counts;
  experiment.depths = depths;
  experiment.genes = genes;
  experiment.samples = groupStarts[2];
  experiment.groupStarts = groupStarts;
  return experiment;
}

export function sumOf(values: Span<f64>, length: i32): f64 {
  let sum = 0.0;
  for (let i = 0; i < length; i++) sum += values[i];
  return sum;
}
