import { candidateStep, factorialCurvature, hatWidth } from "./rejection";
import { uniform } from "./source";

/** Up to this many items, taking them one by one is faster than rejection. */
const FEW_DRAWS: f64 = 24.0;

/** The successes among `draws` items taken without replacement, in constant expected time. */
export function hypergeometricDraw(successes: f64, failures: f64, draws: f64): f64 {
  const total = successes + failures;
  if (draws > total - draws) return successes - hypergeometricDraw(successes, failures, Math.max(total - draws, 0.0));
  if (successes > failures) return draws - hypergeometricDraw(failures, successes, draws);
  // The law is symmetric in the number of successes and the number of draws.
  const fewer = Math.min(successes, draws);
  const more = Math.max(successes, draws);
  return fewer > FEW_DRAWS ? byRejection(more, total, fewer) : oneByOne(more, total, fewer);
}

function oneByOne(successes: f64, total: f64, draws: f64): f64 {
  let found = 0.0;
  for (let taken = 0.0; taken < draws; taken++) found += f64(uniform() * (total - taken) < successes - found);
  return found;
}

function byRejection(successes: f64, total: f64, draws: f64): f64 {
  const share = successes / total;
  const mean = draws * share;
  const width = hatWidth((mean * (1.0 - share) * (total - draws)) / (total - 1.0));
  // The cells of the most likely table.
  const a = Math.floor(((draws + 1.0) * (successes + 1.0)) / (total + 2.0));
  const b = successes - a;
  const c = draws - a;
  const d = total - successes - c;
  const slope = Math.log(((b + 1.0) * (c + 1.0)) / ((a + 1.0) * (d + 1.0)));
  while (true) {
    const u = uniform();
    const step = candidateStep(mean - a, width, u);
    if (step < -a || step > c) continue;
    const rising = factorialCurvature(a, step) + factorialCurvature(d, step);
    const falling = factorialCurvature(b, -step) + factorialCurvature(c, -step);
    if (2.0 * Math.log(u) <= step * slope - rising - falling) return a + step;
  }
}
