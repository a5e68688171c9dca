// ln z! = z·ln z − z + ½·ln(stirlingFactor(z)) + stirlingError(z), for every real z ≥ 0.

const SERIES_FROM: f64 = 16.0;

export function stirlingFactor(z: f64): f64 {
  return z === 0.0 ? 1.0 : 2.0 * Math.PI * z;
}

export function stirlingError(z: f64): f64 {
  if (z >= SERIES_FROM) return series(z);
  if (z === 0.0) return 0.0;
  const steps = Math.ceil(SERIES_FROM - z);
  const shifted = z + steps;
  let power = 1.0;
  let rising = 1.0;
  for (let k = 1.0; k <= steps; k += 1.0) {
    power *= shifted;
    rising *= z + k;
  }
  return series(shifted) + (z + 0.5) * Math.log(shifted / z) - steps + Math.log(power / rising);
}

function series(z: f64): f64 {
  const inverse = 1.0 / z;
  const u = inverse * inverse;
  return inverse * (1.0 / 12.0 - u * (1.0 / 360.0 - u * (1.0 / 1260.0 - u * (1.0 / 1680.0 - u * (1.0 / 1188.0)))));
}
