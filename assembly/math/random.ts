// Seeded random numbers. The state belongs to the instance, so a kernel calls `seedRandom` before it draws.
export { binomialDraw } from "./random/binomial";
export { hypergeometricDraw } from "./random/hypergeometric";
export { seedRandom, uniform } from "./random/source";
