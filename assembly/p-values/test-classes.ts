// An encoded p is a p-value or, where that is in danger of underflow, its logarithm. The sign tells which.
import { Alternative, Family } from "../laws/family";
import { Kind, Law } from "../laws/law";
import { Listed } from "../laws/listed";
import { Span } from "../memory/span";
import { centreCdf, centreP, hasCentre } from "./centre";
import { cdfAt } from "./per-law";
import { tabulatedP, tabulateP } from "./tabulated";
import { encodedTailP } from "./tails";
import { loadLaw, Weights } from "./weights";

export { SMALLEST_PLAIN } from "./tails";

function decodedP(encodedP: f64): f64 {
  return encodedP < 0.0 ? Math.exp(encodedP) : encodedP;
}

function decodedLogP(encodedP: f64): f64 {
  return encodedP < 0.0 ? encodedP : Math.log(encodedP);
}

/**
 * Replaces each class's outcome by its encoded p, and gives each law's F(λ) where that needs no walk of its own, or else
 * NaN. Returns how many encoded p-values are logarithms.
 */
export function testClasses(
  laws: Span<f64>,
  lawStart: Span<u32>,
  lawCount: i32,
  outcomes: Span<f64>,
  lambda: f64,
  cdfs: Span<f64>,
): i32 {
  let logarithms = 0;
  for (let law = 0; law < lawCount; law++) {
    loadLaw(laws, law, lawCount);
    cdfs[law] = NaN;
    if (Law.kind === Kind.Even || Law.kind === Kind.Uniform) continue;
    if (Weights.areTabulated) cdfs[law] = tabulateP(lambda);
    for (let i = i32(lawStart[law]); i < i32(lawStart[law + 1]); i++) {
      outcomes[i] = encodedPOf(outcomes[i]);
      logarithms += i32(outcomes[i] < 0.0);
    }
    if (Law.kind === Kind.Listed) {
      if (Listed.size > 0) cdfs[law] = cdfAt(lambda);
    } else if (!Weights.areTabulated && hasCentre()) {
      cdfs[law] = centreCdf(lambda);
    }
  }
  return logarithms;
}

export function decodeP(encodedP: Span<f64>, length: i32, asLogarithm: bool, values: Span<f64>): void {
  for (let i = 0; i < length; i++) values[i] = asLogarithm ? decodedLogP(encodedP[i]) : decodedP(encodedP[i]);
}

function encodedPOf(x: f64): f64 {
  if (Law.kind === Kind.Listed) return Listed.encodedP(x);
  if (x < Law.low || x > Law.high) return isOnUntestedSide(x) ? 1.0 : -Infinity;
  if (Weights.areTabulated) return tabulatedP[i32(x - Law.low)];
  const p = hasCentre() ? centreP(x) : NaN;
  return isNaN(p) ? encodedTailP(x) : p;
}

function isOnUntestedSide(x: f64): bool {
  if (Family.alternative === Alternative.Less) return x > Law.mode;
  return Family.alternative === Alternative.Greater && x < Law.mode;
}
