// xoshiro256++ (Blackman and Vigna 2021), seeded through SplitMix64.

let s0: u64 = 1;
let s1: u64 = 2;
let s2: u64 = 3;
let s3: u64 = 4;

// Built from halves because the linter reads a 64-bit literal as a double.
const GOLDEN: u64 = (u64(0x9e3779b9) << 32) | 0x7f4a7c15;
const FIRST_MIXER: u64 = (u64(0xbf58476d) << 32) | 0x1ce4e5b9;
const SECOND_MIXER: u64 = (u64(0x94d049bb) << 32) | 0x133111eb;

export function mix(word: u64): u64 {
  const once = (word ^ (word >> 30)) * FIRST_MIXER;
  const twice = (once ^ (once >> 27)) * SECOND_MIXER;
  return twice ^ (twice >> 31);
}

export function seedRandom(seed: f64): void {
  seedStream(seed, 0.0);
}

/** Each pair of a seed and a stream starts an unrelated sequence. */
export function seedStream(seed: f64, stream: f64): void {
  s0 = mix(reinterpret<u64>(seed + 0.0) + GOLDEN);
  s1 = mix(s0 + reinterpret<u64>(stream) + GOLDEN);
  s2 = mix(s1 + GOLDEN);
  s3 = mix(s2 + GOLDEN);
  s0 = mix(s3 + s0);
}

export function randomBits(): u64 {
  const bits = rotl<u64>(s0 + s3, 23) + s0;
  const shifted = s1 << 17;
  s2 ^= s0;
  s3 ^= s1;
  s1 ^= s2;
  s0 ^= s3;
  s2 ^= shifted;
  s3 = rotl<u64>(s3, 45);
  return bits;
}

/** Uniform on (0, 1): never 0 and never 1. */
export function uniform(): f64 {
  return (f64(i64(inline.always(randomBits()) >> 12)) + 0.5) * f64.EPSILON;
}
