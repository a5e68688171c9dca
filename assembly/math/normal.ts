// The rational approximations of Wichura (1988), algorithm AS 241, highest power first.
const CENTRE_ABOVE = memory.data<f64>([
  2509.0809287301227, 33430.57558358813, 67265.7709270087, 45921.95393154987, 13731.69376550946, 1971.5909503065513,
  133.14166789178438, 3.3871328727963665,
]);
const CENTRE_BELOW = memory.data<f64>([
  5226.495278852546, 28729.085735721943, 39307.89580009271, 21213.794301586597, 5394.196021424751, 687.1870074920579,
  42.31333070160091, 1.0,
]);
const TAIL_ABOVE = memory.data<f64>([
  0.0007745450142783414, 0.022723844989269184, 0.2417807251774506, 1.2704582524523684, 3.6478483247632045,
  5.769497221460691, 4.630337846156546, 1.4234371107496835,
]);
const TAIL_BELOW = memory.data<f64>([
  1.0507500716444169e-9, 0.0005475938084995345, 0.015198666563616457, 0.14810397642748008, 0.6897673349851,
  1.6763848301838038, 2.053191626637759, 1.0,
]);
const FAR_ABOVE = memory.data<f64>([
  2.0103343992922881e-7, 2.7115555687434876e-5, 0.0012426609473880784, 0.026532189526576124, 0.29656057182850487,
  1.7848265399172913, 5.463784911164114, 6.657904643501103,
]);
const FAR_BELOW = memory.data<f64>([
  2.0442631033899397e-15, 1.421511758316446e-7, 1.8463183175100548e-5, 0.0007868691311456133, 0.014875361290850615,
  0.1369298809227358, 0.599832206555888, 1.0,
]);

const DENSITY_AT_ZERO: f64 = 0.3989422804014327;

function rational(above: usize, below: usize, x: f64): f64 {
  let numerator = load<f64>(above);
  let denominator = load<f64>(below);
  for (let offset: usize = 8; offset < 64; offset += 8) {
    numerator = numerator * x + load<f64>(above + offset);
    denominator = denominator * x + load<f64>(below + offset);
  }
  return numerator / denominator;
}

/** The z with P(Z ≤ z) = p for a standard normal Z: R's `qnorm`. Infinite at 0 and 1. */
export function normalQuantile(p: f64): f64 {
  const offset = p - 0.5;
  if (abs(offset) <= 0.425) return offset * rational(CENTRE_ABOVE, CENTRE_BELOW, 0.180625 - offset * offset);
  const tail = min(p, 1.0 - p);
  if (tail === 0.0) return copysign(Infinity, offset);
  const depth = sqrt(-Math.log(tail));
  if (depth <= 5.0) return copysign(rational(TAIL_ABOVE, TAIL_BELOW, depth - 1.6), offset);
  return copysign(rational(FAR_ABOVE, FAR_BELOW, depth - 5.0), offset);
}

/** P(Z ≤ z) for a standard normal Z: R's `pnorm`. The lower tail keeps its relative accuracy. */
export function normalCdf(z: f64): f64 {
  const density = DENSITY_AT_ZERO * Math.exp(-0.5 * z * z);
  if (abs(z) < 2.5) return 0.5 + density * centralSeries(z);
  const tail = density * millsRatio(abs(z));
  return z < 0.0 ? tail : 1.0 - tail;
}

/** The logarithm of the upper tail of χ² with one degree of freedom. */
export function logChiSquareTail(square: f64): f64 {
  const z = Math.sqrt(square);
  if (z >= 2.5) return Math.log(2.0 * DENSITY_AT_ZERO * millsRatio(z)) - 0.5 * square;
  return Math.log1p(0.0 - 2.0 * DENSITY_AT_ZERO * Math.exp(-0.5 * square) * centralSeries(z));
}

/** z + z³/3 + z⁵/(3·5) + … */
function centralSeries(z: f64): f64 {
  let sum = z;
  let term = z;
  for (let odd = 3.0; abs(term) > 1e-17 * abs(sum); odd += 2.0) {
    term *= (z * z) / odd;
    sum += term;
  }
  return sum;
}

/** The upper tail over the density, by Laplace's continued fraction. */
function millsRatio(z: f64): f64 {
  let denominator = z;
  for (let k = ceil(12.0 + 400.0 / (z * z)); k > 0.0; k -= 1.0) denominator = z + k / denominator;
  return 1.0 / denominator;
}
