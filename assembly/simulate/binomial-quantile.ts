/** The least k with P(X ≤ k) ≥ u for X ~ Binomial(n, p), 0 < p < 1. It turns dependent uniforms into dependent counts. */
export function binomialQuantile(u: f64, n: f64, p: f64): f64 {
  const reach = 9.0 * Math.sqrt(n * p * (1.0 - p)) + 12.0;
  const low = Math.max(0.0, Math.floor(n * p - reach));
  const high = Math.min(n, Math.ceil(n * p + reach));
  const odds = p / (1.0 - p);
  let total = 0.0;
  for (let k = low, mass = 1.0; k <= high; k++) {
    total += mass;
    mass *= (odds * (n - k)) / (k + 1.0);
  }
  let rest = u * total;
  for (let k = low, mass = 1.0; k < high; k++) {
    rest -= mass;
    if (rest <= 0.0) return k;
    mass *= (odds * (n - k)) / (k + 1.0);
  }
  return high;
}
