/**
 * x·ln(x / expected) − excess, where excess = x − expected (Loader 2000). The caller passes the excess because it
 * knows it to full precision, which the subtraction would lose at large counts.
 */
export function deviance(x: f64, expected: f64, excess: f64): f64 {
  if (x === 0.0) return expected;
  const v = excess / (x + expected);
  if (Math.abs(v) > 0.35) return x * Math.log(x / expected) - excess;
  const square = v * v;
  let sum = 1.0 / 3.0;
  for (let power = square, odd = 5.0; power > 1e-16; power *= square, odd += 2.0) sum += power / odd;
  return v * (excess + 2.0 * x * square * sum);
}
