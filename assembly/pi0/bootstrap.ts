import { binomialDraw, seedRandom } from "../math/random";
import { tiedBelow } from "../math/ties";
import { Span, span } from "../memory/span";
import { Cursor } from "../p-values/cursor";
import { loadLaw } from "../p-values/weights";
import { firstAtLeast } from "../sort/search";

/**
 * For the sample itself and then each resample, and for each of the ascending `lambdas`: the rows above λ, and
 * Σ (λ − F(λ)). Rows of one law between the same two λ are alike here, so a resample draws how many of them it takes:
 * one binomial step of a multinomial.
 */
export function resampleSums(
  laws: Span<f64>,
  lawStart: Span<u32>,
  lawCount: i32,
  p: Span<f64>,
  counts: Span<f64>,
  rows: f64,
  lambdas: Span<f64>,
  size: i32,
  samples: i32,
  seed: f64,
  above: Span<f64>,
  shortfall: Span<f64>,
): void {
  seedRandom(seed);
  const gaps = span<f64>(size);
  const rowsPassing = span<f64>(size + 1);
  const undrawn = span<f64>(samples);
  for (let sample = 0; sample < samples; sample++) undrawn[sample] = rows;
  above.clear(samples * size);
  shortfall.clear(samples * size);
  let unvisited = rows;
  for (let law = 0; law < lawCount; law++) {
    loadLaw(laws, law, lawCount);
    Cursor.open(lambdas[size - 1]);
    for (let j = 0; j < size; j++) {
      Cursor.advanceTo(lambdas[j]);
      gaps[j] = lambdas[j] - Cursor.cdf;
    }
    rowsPassing.clear(size + 1);
    for (let i = i32(lawStart[law]); i < i32(lawStart[law + 1]); i++) {
      rowsPassing[firstAtLeast(lambdas, 0, size, tiedBelow(p[i]))] += counts[i];
    }
    let rest = unvisited;
    for (let sample = 0; sample < samples; sample++) {
      rest = unvisited;
      let taken = 0.0;
      for (let passed = size; passed >= 0; passed--) {
        const alike = rowsPassing[passed];
        if (alike > 0.0) taken += sample === 0 ? alike : binomialDraw(undrawn[sample] - taken, alike / rest);
        rest -= alike;
        if (passed > 0) above[sample * size + passed - 1] += taken;
      }
      undrawn[sample] -= taken;
      if (taken > 0.0) for (let j = 0; j < size; j++) shortfall[sample * size + j] += taken * gaps[j];
    }
    unvisited = rest;
  }
}
