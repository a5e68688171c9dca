// Fisher's test of the null 1/θ ≤ odds ratio ≤ θ. Rows fold as for the odds ratio 1, since that null is as symmetric.
// The two-sided p-value is twice the smaller of the upper tail at θ and the lower tail at 1/θ. F is the sum of those two
// tails' own F at t/2, which bounds P(p ≤ t) over the whole null.
import { tiedAbove, tiedBelow } from "../../math/ties";
import { Span } from "../../memory/span";
import { SMALLEST_PLAIN } from "../../p-values/tails";
import { Fault, refuseIf } from "../checks";
import { Alternative, Family, record } from "../family";
import { useHypergeometric } from "../hypergeometric";
import { LAW_WIDTH } from "../law";
import { Listed, lawSpace } from "../listed";
import { centralLogPmf, farthestReach, PEAK, riseAt, UNDERFLOW_FLOOR, Weighed, weighStratum } from "./stratum";

/** 2^32. Both tails are held as tables, which grow with the root of the range. */
const LARGEST_RANGE: f64 = 4294967296.0;

/** The upper tail of a table at θ. The lower tail at 1/θ is that of the table with its columns exchanged. */
@unmanaged
class Tail {
  stratum: Span<f64>;
  /** P(X ≥ first + i), for i up to and including `size`. */
  masses: Span<f64>;
  size: i32;
  first: f64;
  mode: f64;
  total: f64;

  weigh(stratum: Span<f64>, room: Span<f64>): void {
    weighStratum(stratum, leastOdds, UNDERFLOW_FLOOR, room);
    const masses = Weighed.weights;
    masses[Weighed.size] = 0.0;
    for (let i = Weighed.size - 1; i >= 0; i--) masses[i] += masses[i + 1];
    this.stratum = stratum;
    this.masses = masses;
    this.size = Weighed.size;
    this.first = Weighed.first;
    this.mode = Weighed.mode;
    this.total = masses[0];
  }

  /** Twice the one-sided p-value of the outcome first + i, or 1 if that is no less. */
  pAt(i: i32): f64 {
    if (i < 0) return 1.0;
    const p = (this.masses[i] + this.masses[Family.midP ? i + 1 : i]) / this.total;
    return p < tiedBelow(1.0) ? p : 1.0;
  }

  encodedP(x: f64): f64 {
    const p = x < this.first + f64(this.size) ? this.pAt(i32(max(-1.0, x - this.first))) : 0.0;
    if (p >= SMALLEST_PLAIN) return p;
    const stratum = this.stratum;
    let tailRatio = Family.midP ? 0.5 : 1.0;
    for (let y = x, weight = 1.0; y < stratum[0] && weight > 1e-19; y += 1.0) {
      weight *= leastOdds * riseAt(stratum, y);
      tailRatio += weight;
    }
    const logWeight =
      centralLogPmf(stratum, x) - centralLogPmf(stratum, this.mode) + (x - this.mode) * Math.log(leastOdds);
    return logWeight + Math.log((2.0 * tailRatio * PEAK) / this.total);
  }
}

const upper = changetype<Tail>(memory.data(offsetof<Tail>(), 16));
const lower = changetype<Tail>(memory.data(offsetof<Tail>(), 16));
/** The law in hand, then the same with its columns exchanged. */
const table = changetype<Span<f64>>(memory.data(LAW_WIDTH * 8, 16));
const mirrored = changetype<Span<f64>>(memory.data(LAW_WIDTH * 8, 16));

let leastOdds: f64 = 1.0;
let foldTable: () => i32 = (): i32 => 0;
let loadTable: (parameters: Span<f64>) => void = (_parameters: Span<f64>): void => {};

export function useMinOddsRatio(ratio: f64): void {
  useHypergeometric();
  leastOdds = ratio;
  foldTable = Family.fold;
  loadTable = Family.load;
  if (Family.isSymmetric) Family.fold = fold;
  Family.load = load;
}

function fold(): i32 {
  const orientation = foldTable();
  refuseIf(record[0] > LARGEST_RANGE, 0, Fault.RangeTooLarge);
  return orientation;
}

function load(parameters: Span<f64>): void {
  table.copy(parameters, LAW_WIDTH);
  if (Family.isSymmetric) {
    mirrored[0] = table[0];
    mirrored[1] = table[2];
    mirrored[2] = table[1];
    Listed.begin(list, encodedP);
  } else {
    table[3] = Family.alternative === Alternative.Greater ? leastOdds : 1.0 / leastOdds;
    loadTable(table);
  }
}

function list(): void {
  const length = 2 * farthestReach(table[0]) + 2;
  const room = lawSpace(6 * length);
  upper.weigh(table, room);
  lower.weigh(mirrored, room.from(length));
  const points = room.from(2 * length);
  const cdfs = room.from(4 * length);
  let size = 0;
  let i = upper.size - 1;
  let j = lower.size - 1;
  for (let upperP = upper.pAt(i), lowerP = lower.pAt(j); upperP < 1.0 || lowerP < 1.0; size++) {
    const p = upperP < lowerP ? upperP : lowerP;
    if (upperP < 1.0 && upperP <= tiedAbove(p)) upperP = upper.pAt(--i);
    if (lowerP < 1.0 && lowerP <= tiedAbove(p)) lowerP = lower.pAt(--j);
    points[size] = p;
    cdfs[size] = min(1.0, upper.masses[i + 1] / upper.total + lower.masses[j + 1] / lower.total);
  }
  // With mid-p, the two tails may leave no outcome between them.
  if (upper.first + f64(i) >= table[0] - (lower.first + f64(j))) points[size++] = 1.0;
  cdfs[size - 1] = 1.0;
  Listed.setSupport(points, cdfs, size);
}

/** At most one of the two doubled tails is below 1. */
function encodedP(x: f64): f64 {
  Listed.complete();
  return min(upper.encodedP(x), lower.encodedP(table[0] - x));
}
