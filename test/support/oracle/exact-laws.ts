// Null laws as whole-number weights, proportional to the probabilities. Parameters are [numerator, denominator].
import { times } from "./random.js";

/** The products factor(0)·…·factor(k − 1), for k from 0 to n. */
function products(n, factor) {
  const values = [1n];
  for (let k = 0; k < n; k++) values.push(values[k] * factor(BigInt(k)));
  return values;
}

/** C(n, 0), …, C(n, last). */
function choices(n, last) {
  const values = [1n];
  for (let k = 0; k < last; k++) values.push((values[k] * BigInt(n - k)) / BigInt(k + 1));
  return values;
}

const powers = (base, n) => products(n, () => BigInt(base));

/** The law of `a` in a table with row totals `first` and `second` and a + c = `total`. */
export function fisherLaw(first, second, total, [top, bottom] = [1, 1]) {
  const low = Math.max(0, total - second);
  const span = Math.min(first, total) - low;
  const [upper, lower] = [choices(first, low + span), choices(second, total - low)];
  const [rising, falling] = [powers(top, span), powers(bottom, span)];
  return {
    low,
    weights: times(span + 1, (k) => upper[low + k] * lower[total - low - k] * rising[k] * falling[span - k]),
  };
}

export function binomialLaw(n, [top, bottom] = [1, 2]) {
  const [successes, failures] = [powers(top, n), powers(bottom - top, n)];
  return { low: 0, weights: choices(n, n).map((ways, x) => ways * successes[x] * failures[n - x]) };
}

/** The sizes are `first` and `second` over `bottom`. The weight is C(n, x) times two rising factorials. */
export function negativeBinomialLaw(n, first, second, bottom) {
  const [left, right] = [first, second].map((size) => products(n, (k) => BigInt(size) + k * BigInt(bottom)));
  return { low: 0, weights: choices(n, n).map((ways, x) => ways * left[x] * right[n - x]) };
}

/** Cut off after `last`, which must be so far out that the rest underflows. */
export function poissonLaw([top, bottom], last) {
  const falling = products(last, (k) => (BigInt(last) - k) * BigInt(bottom));
  return { low: 0, weights: powers(top, last).map((power, x) => power * falling[last - x]) };
}
