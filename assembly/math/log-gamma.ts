const HALF_LOG_TWO_PI: f64 = 0.9189385332046728;

/** ln Γ(z) for z > 0: Stirling's series, after the recurrence has raised z to 10. Absolute error about 1e-14. */
export function logGamma(z: f64): f64 {
  let product = 1.0;
  let raised = z;
  for (; raised < 10.0; raised += 1.0) product *= raised;
  const inverse = 1.0 / raised;
  const s = inverse * inverse;
  const series = 1.0 / 12.0 - s * (1.0 / 360.0 - s * (1.0 / 1260.0 - s * (1.0 / 1680.0 - s * (1.0 / 1188.0))));
  return (raised - 0.5) * Math.log(raised) - raised + HALF_LOG_TWO_PI + inverse * series - Math.log(product);
}
