import { fitMatrix as fitSamples } from "../../../src/core/matrix/fit-matrix.js";
import { samplesOfMatrix } from "../../../src/core/matrix/matrix.js";
/** Simulated count matrices, and the definitions that the kernels are checked against, written the slow way. */

export const sum = (values) => values.reduce((total, value) => total + value, 0);

function generator(seed) {
  let state = seed;
  return () => {
    state = (state + 0x9e3779b9) | 0;
    let bits = Math.imul(state ^ (state >>> 16), 0x21f0aaad);
    bits = Math.imul(bits ^ (bits >>> 15), 0x735a2d97);
    return (((bits ^ (bits >>> 15)) >>> 0) + 0.5) / 2 ** 32;
  };
}

/** By inversion. The chance of 0 must not underflow. */
function negativeBinomialDraw(mean, dispersion, uniform) {
  let mass = dispersion > 0 ? (1 + dispersion * mean) ** (-1 / dispersion) : Math.exp(-mean);
  let count = 0;
  for (let rest = uniform - mass; rest > 0; rest -= mass) {
    mass *= (mean * (1 + dispersion * count)) / ((1 + dispersion * mean) * ++count);
  }
  return count;
}

/** Gene means rise geometrically from 2 to 150. `first` and `second` are the samples' depths. */
export function simulateMatrix({
  genes = 300,
  first = [1, 0.6, 1.5],
  second = [0.8, 2, 1.1],
  dispersion = (_mean) => 0.2,
  fold = (_gene) => 1,
  seed = 1,
} = {}) {
  const uniform = generator(seed);
  const sample = (depth, isSecond) =>
    Array.from({ length: genes }, (_, gene) => {
      const mean = 2 * 75 ** (gene / genes) * (isSecond ? fold(gene) : 1);
      return negativeBinomialDraw(mean * depth, dispersion(mean), uniform());
    });
  return { first: first.map((depth) => sample(depth, false)), second: second.map((depth) => sample(depth, true)) };
}

export const mapSamples = ({ first, second }, change) => ({ first: first.map(change), second: second.map(change) });

/** Adds a last gene that brings all libraries to one size, so that `total` leaves the counts as they are. */
export function withEqualLibraries(matrix) {
  const largest = Math.max(...[...matrix.first, ...matrix.second].map(sum));
  return mapSamples(matrix, (column) => [...column, largest - sum(column)]);
}

/** Each gene as its two lists of counts. */
export const genesOf = ({ first, second }) =>
  first[0].map((_, gene) => [first, second].map((group) => group.map((column) => column[gene])));

function logRisingFactorial(start, length) {
  let total = 0;
  for (let i = 0; i < length; i++) total += Math.log(start + i);
  return total;
}

/** The log-likelihood of whole counts given their sum, up to a constant. */
export function conditionalLikelihood(counts, dispersion) {
  const r = 1 / dispersion;
  return sum(counts.map((count) => logRisingFactorial(r, count))) - logRisingFactorial(counts.length * r, sum(counts));
}

/** The dispersion at which a unimodal function peaks, by golden section. */
export function bestDispersion(likelihood) {
  let [low, high] = [Math.log(1e-4), Math.log(100)];
  while (high - low > 1e-5) {
    const inset = 0.382 * (high - low);
    if (likelihood(Math.exp(low + inset)) < likelihood(Math.exp(high - inset))) low += inset;
    else high -= inset;
  }
  return Math.exp(low);
}

export const fitMatrix = (matrix, options) => fitSamples(samplesOfMatrix(matrix), options);
