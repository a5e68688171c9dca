// The statistic of relabelling for a count matrix. It needs the whole matrix, for the size factors and the dispersion.
import { asDoubles } from "../check/columns.js";
import { type Design, labelsOf, membersOf } from "../design/design.js";
import { CONTEST_COLUMNS, checkLabellings, useRelabelling } from "../design/relabel.js";
import { forEachLabelledBlock, type SampleBlock, type SampleCounts } from "../design/sample-block.js";
import { refuse } from "../errors.js";
import { type LibrarySizes, librarySizesOf } from "./fit-matrix.js";
import type { Samples } from "./matrix.js";
import { checkModelOptions, type ModelOptions } from "./options.js";

/** Genes with this mean count give the dispersion. */
const LEAST_MEAN = 10;
const MOST_DISPERSION = 100;

export interface RelabelledGenes extends LibrarySizes {
  commonDispersion: number;
  /** The log₂ fold change, the score, p and log p, and then the columns of the law. */
  columns: Float64Array[];
}

/** Where a falling function crosses 0 between two bounds, by the Illinois method. */
function rootOf(f: (x: number) => number, low: number, high: number): number {
  let [atLow, atHigh, x, side] = [f(low), f(high), low, 0];
  if (!(atLow > 0) || atHigh >= 0) return atLow > 0 ? high : low;
  for (let step = 0, value = 1; step < 100 && Math.abs(value) > 1e-12; step++) {
    x = (low * atHigh - high * atLow) / (atHigh - atLow);
    value = f(x);
    if (value > 0) [low, atLow, atHigh] = [x, value, side > 0 ? atHigh / 2 : atHigh];
    else [high, atHigh, atLow] = [x, value, side < 0 ? atLow / 2 : atLow];
    side = Math.sign(value);
  }
  return x;
}

/** The median of χ², from the series of the incomplete gamma function. It lies less than 1 below the mean. */
function chiSquareMedian(degrees: number): number {
  const shape = degrees / 2;
  let logGamma = degrees % 2 ? Math.log(Math.PI) / 2 : 0;
  for (let factor = shape; factor > 0; factor--) logGamma += Math.log(factor);
  const cdf = (x: number): number => {
    let sum = 0;
    for (let k = 1, term = 1; term > 1e-17; term *= x / (shape + k++)) sum += term;
    return sum * Math.exp(shape * Math.log(x) - x - logGamma);
  };
  // Engines differ in the last bit of exp and log.
  return Number((2 * rootOf((x) => 0.5 - cdf(x), shape - 0.4, shape)).toPrecision(10));
}

/** Twelve digits make the factors the same for any order of the samples. */
function sizeFactors({ librarySizes, normFactors }: LibrarySizes): Float64Array {
  const logs = librarySizes.map((size, i) => Math.log(size * normFactors[i]));
  const mean = logs.reduce((sum, log) => sum + log, 0) / logs.length;
  return logs.map((log) => Number(Math.exp(log - mean).toPrecision(12)));
}

/** `samples` are those of the design, group by group. */
export function relabelGenes(samples: Samples, design: Design, options: ModelOptions): RelabelledGenes {
  const { normalize, dispersion } = checkModelOptions({ ...options, normalize: options.normalize ?? "median-ratio" });
  if (normalize === "thin" || !(options.dispersion === undefined || typeof dispersion === "number"))
    refuse(
      "Relabelling scales the libraries and has one dispersion: option ‹normalize› cannot be thin, and option ‹dispersion› must be a number.",
    );
  checkLabellings(design);
  const libraries = librarySizesOf(samples, normalize);
  const sizes = sizeFactors(libraries);
  const sizeSum = sizes.toSorted().reduce((sum, size) => sum + size);
  const order = membersOf(design).flat();
  const labels = labelsOf({ ...design, samples: order.map((i) => design.samples[i]) });
  const columns = samples.columns.map(([name, column]) => asDoubles(name, column));
  const counts: SampleCounts = {
    rows: samples.rows,
    samples: columns.length,
    load(block, start) {
      for (const [i, column] of columns.entries())
        block.counts.view().set(column.subarray(start, start + block.rows), 2 * i * block.stride);
    },
  };
  const pass = (visit: (block: SampleBlock, start: number) => void): void =>
    forEachLabelledBlock({ counts, labels }, (block, start) => {
      useRelabelling(block, { seed: options.seed });
      visit(block, start);
    });

  const squares = new Float64Array(samples.rows);
  function medianSquares(phi: number, leastTotal: number): number {
    let count = 0;
    pass((block) => {
      const own = block.reserve(1);
      const found = block.workspace.call.residualSquares(sizes, sizeSum, phi, leastTotal, own);
      squares.set(own.view(found), count);
      count += found;
    });
    const sorted = squares.subarray(0, count).sort();
    return (sorted[(count - 1) >> 1] + sorted[count >> 1]) / 2;
  }
  function fitDispersion(): number {
    const goal = chiSquareMedian(columns.length - labels.strataCount - 1);
    const leastTotal = Number.isNaN(medianSquares(0, LEAST_MEAN * columns.length)) ? 1 : LEAST_MEAN * columns.length;
    // The inverse of the median is nearly linear in φ.
    return rootOf((phi) => 1 - goal / medianSquares(phi, leastTotal), 0, MOST_DISPERSION);
  }

  const commonDispersion = typeof dispersion === "number" ? dispersion : fitDispersion();
  const results = Array.from({ length: 4 + CONTEST_COLUMNS }, () => new Float64Array(samples.rows));
  pass((block, start) => {
    const own = block.reserve(results.length);
    block.workspace.call.relabelGenes(sizes, sizeSum, commonDispersion, own);
    block.copyOut(own, results, start);
  });
  return { ...libraries, commonDispersion, columns: results };
}
