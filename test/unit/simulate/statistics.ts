import { expect } from "vitest";

export const sum = (values) => Array.prototype.reduce.call(values, (total, value) => total + value, 0);
export const mean = (values) => sum(values) / values.length;
export const repeat = (count, draw) => Array.from({ length: count }, (_, i) => draw(i));

export function covariance(xs, ys) {
  const [x, y] = [mean(xs), mean(ys)];
  return sum(repeat(xs.length, (i) => (xs[i] - x) * (ys[i] - y))) / (xs.length - 1);
}

export const correlation = (xs, ys) => covariance(xs, ys) / Math.sqrt(covariance(xs, xs) * covariance(ys, ys));

/** Within 4 standard errors, the expected value's own included. */
export function expectMean(values, expected, expectedError = 0) {
  const error = Math.sqrt(covariance(values, values) / values.length + expectedError ** 2);
  expect(Math.abs(mean(values) - expected), `${mean(values)} against ${expected}`).toBeLessThanOrEqual(4 * error);
}

/** The law on low..high in which f(k + 1) / f(k) is `ratio(k)`. */
export function lawFromRatios(low, high, ratio) {
  const logs = [0];
  for (let k = low; k < high; k++) logs.push(logs.at(-1) + Math.log(ratio(k)));
  const top = logs.reduce((x, y) => Math.max(x, y));
  const weights = logs.map((log) => Math.exp(log - top));
  const total = sum(weights);
  return { low, masses: weights.map((weight) => weight / total) };
}

export const binomialLaw = (n, p, high = n) => lawFromRatios(0, high, (k) => ((n - k) * p) / ((k + 1) * (1 - p)));

export const negativeBinomialLaw = (mu, size, high) =>
  lawFromRatios(0, high, (k) => ((k + size) * mu) / ((k + 1) * (mu + size)));

/** Pearson's test, with neighbours pooled until 20 draws are expected. It fails a right law once in 30,000. */
export function expectLaw(draws, { low, masses }) {
  const observed = masses.map(() => 0);
  for (const draw of draws) observed[draw - low]++;
  expect(sum(observed), "draws within the support").toBe(draws.length);
  const cells = [{ seen: 0, expected: 0 }];
  let rest = draws.length;
  for (const [k, mass] of masses.entries()) {
    if (cells.at(-1).expected >= 20 && rest >= 20) cells.push({ seen: 0, expected: 0 });
    cells.at(-1).seen += observed[k];
    cells.at(-1).expected += mass * draws.length;
    rest -= mass * draws.length;
  }
  const degrees = cells.length - 1;
  const statistic = sum(cells.map(({ seen, expected }) => (seen - expected) ** 2 / expected));
  const wilsonHilferty = (Math.cbrt(statistic / degrees) - 1 + 2 / (9 * degrees)) / Math.sqrt(2 / (9 * degrees));
  expect(wilsonHilferty).toBeLessThan(4);
}
