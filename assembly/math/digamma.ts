export const DIGAMMA_SHIFT: f64 = 4.0;

/**
 * ln(z + DIGAMMA_SHIFT) − ψ(z) for z > 0, to 1e-8. The logarithm is left to the caller, who can take a single one for
 * a whole sum of digammas.
 */
export function digammaRemainder(z: f64): f64 {
  const pair = z * (z + 3.0);
  const fourReciprocals = ((2.0 * z + 3.0) * (2.0 * pair + 2.0)) / (pair * (pair + 2.0));
  const inverse = 1.0 / (z + DIGAMMA_SHIFT);
  const s = inverse * inverse;
  return fourReciprocals + 0.5 * inverse + s * (1.0 / 12.0 - s * (1.0 / 120.0 - s * (1.0 / 252.0 - s * (1.0 / 240.0))));
}
