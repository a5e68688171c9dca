import { counts } from "../wasm/generated/counts.js";
import { output, updated } from "../wasm/workspace.js";
import { type DispersionFit, fitDispersions } from "./dispersion.js";
import { type Experiment, loadExperiment } from "./experiment.js";
import type { Samples } from "./matrix.js";
import { checkModelOptions, type ModelOptions, type Normalization } from "./options.js";

export interface LibrarySizes {
  /** One a sample, the first group's first: the column totals, without the missing rows. */
  librarySizes: Float64Array;
  /** One a sample. A library's effective size is its size times its factor. All 1 with `"total"` and `"thin"`. */
  normFactors: Float64Array;
}

/** What a matrix gives besides its tests. Columns are NaN in missing rows. */
export interface MatrixFit extends LibrarySizes, DispersionFit {
  /** The dispersion that each row is tested with. */
  dispersion: Float64Array;
  /** The second group's mean over the first's. */
  log2FoldChange: Float64Array;
  /** The sums that are tested: each group's counts at the common library size, rounded. */
  x1: Float64Array;
  x2: Float64Array;
}

/** A fit with each group's negative binomial size, which the exact test takes. */
type SizedFit = MatrixFit & { size1: Float64Array; size2: Float64Array };

/** Everything before the exact test: library sizes, dispersions, and each group's sum with its negative binomial size. */
export function fitMatrix(samples: Samples, options: ModelOptions = {}): SizedFit {
  const { normalize, dispersion, seed } = checkModelOptions(options);
  return counts.run((workspace) => {
    const isModel = typeof dispersion === "string";
    const experiment = loadExperiment(workspace, samples, isModel ? 0 : dispersion);
    const normFactors = equalizeLibraries(experiment, normalize, seed);
    const fit =
      isModel && experiment.genes > 0 ? fitDispersions(experiment, dispersion) : { commonDispersion: Number.NaN };
    return { librarySizes: experiment.librarySizes, normFactors, ...fit, ...sumGroups(experiment) };
  });
}

/** Each sample's counts per million of its effective library, the first group's first. A missing row is NaN in all. */
export function countsPerMillion(samples: Samples, options: ModelOptions): LibrarySizes & { columns: Float64Array[] } {
  const { normalize, seed } = checkModelOptions(options);
  return counts.run((workspace) => {
    const experiment = loadExperiment(workspace, samples, 0);
    const { handle, origins, totals, librarySizes } = experiment;
    const normFactors = equalizeLibraries(experiment, normalize, seed);
    const columns = Array.from(librarySizes, (size, sample) => {
      const effective = normalize === "thin" ? Math.min(...librarySizes) : size * normFactors[sample];
      // A row that is no gene has a total of 0 or NaN.
      const column = totals.view().slice();
      workspace.call.countsPerMillion(handle, origins, sample, effective, updated(column));
      return column;
    });
    return { librarySizes, normFactors, columns };
  });
}

export const librarySizesOf = (samples: Samples, normalize: Normalization): LibrarySizes =>
  counts.run((workspace) => {
    const experiment = loadExperiment(workspace, samples, 0);
    return { librarySizes: experiment.librarySizes, normFactors: equalizeLibraries(experiment, normalize, 0) };
  });

/** Returns the factors. */
function equalizeLibraries(
  { workspace, handle, genes, librarySizes }: Experiment,
  method: Normalization,
  seed: number,
): Float64Array {
  const factors = new Float64Array(librarySizes.length).fill(1);
  if (genes === 0) return factors;
  if (method === "tmm") workspace.call.tmmFactors(handle, librarySizes, output(factors));
  if (method === "median-ratio") workspace.call.medianRatioFactors(handle, librarySizes, output(factors));
  if (method === "thin") workspace.call.thinLibraries(handle, librarySizes, seed);
  else workspace.call.scaleLibraries(handle, librarySizes, factors);
  return factors;
}

function sumGroups(experiment: Experiment): Omit<SizedFit, keyof (LibrarySizes & DispersionFit)> {
  const { workspace, handle, origins, totals, dispersions } = experiment;
  const rows = totals.length;
  const [size1, size2, x1] = Array.from({ length: 3 }, () => new Float64Array(rows));
  workspace.call.prepareRows(handle, totals, rows, dispersions, output(size1), output(size2), output(x1));
  const x2 = x1.slice();
  const log2FoldChange = x1.slice();
  workspace.call.sumGroups(handle, origins, dispersions, updated(x1), updated(x2), updated(log2FoldChange));
  return { dispersion: dispersions.view().slice(), log2FoldChange, x1, x2, size1, size2 };
}
