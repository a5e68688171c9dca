/** 2^27 + 1: splits a double into two halves whose products are exact. */
const SPLITTER: f64 = 134217729.0;

function upperHalf(value: f64): f64 {
  const spread = SPLITTER * value;
  return spread - (spread - value);
}

/** What rounding takes from a·b (Dekker 1971). WebAssembly has no fused multiply-add. */
export function productError(a: f64, b: f64): f64 {
  const aHigh = upperHalf(a);
  const bHigh = upperHalf(b);
  const aLow = a - aHigh;
  const bLow = b - bHigh;
  return aHigh * bHigh - a * b + aHigh * bLow + aLow * bHigh + aLow * bLow;
}

/** What rounding takes from a + b. */
export function sumError(a: f64, b: f64): f64 {
  const sum = a + b;
  const bPart = sum - a;
  return a - (sum - bPart) + (b - bPart);
}

/** a·b − c·d, accurate however much cancels. */
export function productDifference(a: f64, b: f64, c: f64, d: f64): f64 {
  return a * b - c * d + (productError(a, b) - productError(c, d));
}
