import { Family } from "../laws/family";
import { Kind, Law } from "../laws/law";
import { forgetLawSpace } from "../laws/listed";
import { Span } from "../memory/span";
import { reportProgress } from "../progress";
import { Sides } from "./sides";

/** Up to this many outcomes, listing them all is cheaper than one evaluation of the log pmf and a walk. */
export const MOST_TABULATED: i32 = 64;
const SAFE_RANGE: f64 = 1e140;

/** The weights of all outcomes of a small law, from `Law.low` on. */
export const weights = changetype<Span<f64>>(memory.data((MOST_TABULATED + 2) * 8 + 8, 16) + 8);

export class Weights {
  /** It depends on the law alone, so a row's p-value never depends on the other rows. */
  static areTabulated: bool = false;
  static total: f64 = 0.0;
}

/** Makes the law at `index` the one in hand. A kernel starts with law 0, and gives the count to report progress. */
export function loadLaw(laws: Span<f64>, index: i32, lawCount: i32 = 0): void {
  if (lawCount > 1) reportProgress(index, lawCount);
  if (index === 0) forgetLawSpace();
  Family.load(laws.from(index * Family.lawWidth));
  Sides.areCentred = false;
  Weights.areTabulated = Law.kind === Kind.Statistic && Law.high - Law.low < f64(MOST_TABULATED) && tabulate();
}

/** Multiplying before dividing keeps whole weights exact, so that small p-values are correctly rounded. */
function tabulate(): bool {
  let weight = 1.0;
  let total = 1.0;
  weights[0] = 1.0;
  for (let x = Law.low, i = 1; x < Law.high; x += 1.0, i++) {
    weight = (weight * Law.numerator(x)) / Law.denominator(x);
    if (weight > SAFE_RANGE || weight < 1.0 / SAFE_RANGE) return false;
    weights[i] = weight;
    total += weight;
  }
  Weights.total = total;
  return true;
}
