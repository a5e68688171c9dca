// Plain p-values are nearly all distinct, so a tally gains nothing. The one-threshold rule works from a histogram on
// their leading bits instead, and the host streams the column past it once a stage.
import { tiedAbove } from "../math/ties";
import { Span, zeros } from "../memory/span";
import { positiveDemand } from "./levels";

/** Values below 2^−OCTAVES share the first bin. */
const OCTAVES: i32 = 64;

export class Bins {
  /** Bins of p-values. One more after them holds the missing rows. */
  static count: i32 = 0;
  static sizes: Span<u32> = changetype<Span<u32>>(0);
  static shift: u64 = 0;
  static first: i32 = 0;
}

/** FDR(t) = scale·t / R(t), for t up to `limit`. It is the positive FDR if `positiveRows` is not 0. */
export class Rule {
  static scale: f64 = 0.0;
  static limit: f64 = 1.0;
  static positiveRows: f64 = 0.0;
  static alpha: f64 = 0.0;
}

export function setRule(scale: f64, limit: f64, positiveRows: f64, alpha: f64): void {
  Rule.scale = scale;
  Rule.limit = tiedAbove(limit);
  Rule.positiveRows = positiveRows;
  Rule.alpha = alpha;
}

export function levelAt(p: f64, rank: f64): f64 {
  if (p > Rule.limit) return Infinity;
  return (Rule.scale * (Rule.positiveRows > 0.0 ? positiveDemand(p, Rule.positiveRows) : p)) / rank;
}

export function openBins(rows: i32): void {
  const fractionBits = max(0, min(12, 17 - clz(rows)));
  Bins.shift = 52 - fractionBits;
  Bins.first = (1023 - OCTAVES) << fractionBits;
  Bins.count = (OCTAVES << fractionBits) + 1;
  Bins.sizes = zeros<u32>(Bins.count + 1);
}

/** The bin of a p-value or of NaN, from the upper half of its bits. Dropping the sign makes −0 a zero. */
export function binOf(values: Span<f64>, index: i32, shift: i32, first: i32, count: i32): i32 {
  const upper = load<i32>(values.address(index), 4) & i32.MAX_VALUE;
  return min(count, max(0, (upper >> shift) - first));
}

export function lowerEdge(bin: i32): f64 {
  return bin === 0 ? 0.0 : reinterpret<f64>(u64(bin + Bins.first) << Bins.shift);
}

/** Adds a block to the histogram. Returns its first value outside [0, 1], or −1. */
export function addToBins(p: Span<f64>, length: i32): i32 {
  const sizes = Bins.sizes;
  const shift = i32(Bins.shift) - 32;
  const first = Bins.first;
  const count = Bins.count;
  for (let i = 0; i < length; i++) {
    if (p[i] < 0.0 || p[i] > 1.0) return i;
    sizes[binOf(p, i, shift, first, count)] += 1;
  }
  return -1;
}

export function missingInBins(): i32 {
  return Bins.sizes[Bins.count];
}
