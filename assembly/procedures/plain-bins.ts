// Plain p-values are nearly all distinct, so a tally gains nothing. The one-threshold rule works from a histogram on
// their leading bits instead, and the host streams the column past it once a stage.
import { tiedAbove } from "../math/ties";
import { addresses, MOST_ADDRESSES } from "../memory/fetch";
import { Span, zeros } from "../memory/span";
import { positiveBound } from "./adjusted";
import { firstOutsideUnit } from "./vectors";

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
  return (Rule.scale * (Rule.positiveRows > 0.0 ? positiveBound(p, Rule.positiveRows) : p)) / rank;
}

export function openBins(rows: i32): void {
  const fractionBits = max(0, min(12, 17 - clz(rows)));
  Bins.shift = 52 - fractionBits;
  Bins.first = (1023 - OCTAVES) << fractionBits;
  Bins.count = (OCTAVES << fractionBits) + 1;
  Bins.sizes = zeros<u32>(Bins.count + 1);
}

/** The bin of a p-value or of NaN, from the upper half of its bits. Dropping the sign makes −0 a zero. */
export function binOf(values: Span<f64>, index: i32): i32 {
  const upper = load<i32>(values.address(index), 4) & i32.MAX_VALUE;
  return min(Bins.count, max(0, (upper >> (i32(Bins.shift) - 32)) - Bins.first));
}

/** Lists the address of each value's entry in a table by bin. */
export function listBins(table: Span<u32>, values: Span<f64>, length: i32): void {
  let i = 0;
  if (ASC_FEATURE_SIMD) {
    const shift = i32(Bins.shift) - 32;
    const first = i32x4.splat(Bins.first);
    const last = i32x4.splat(Bins.first + Bins.count);
    const base = i32x4.splat(i32(table.address(-Bins.first)));
    for (; i + 4 <= length; i += 4) {
      const upper = i32x4.shuffle(v128.load(values.address(i)), v128.load(values.address(i), 16), 1, 3, 5, 7);
      const leading = i32x4.shr_u(i32x4.shl(upper, 1), shift + 1);
      v128.store(addresses.address(i), i32x4.add(base, i32x4.shl(i32x4.min_s(last, i32x4.max_s(first, leading)), 2)));
    }
  }
  for (; i < length; i++) addresses[i] = u32(table.address(binOf(values, i)));
}

export function lowerEdge(bin: i32): f64 {
  return bin === 0 ? 0.0 : reinterpret<f64>(u64(bin + Bins.first) << Bins.shift);
}

/** Adds a block to the histogram. Returns its first value outside [0, 1], or −1. */
export function addToBins(p: Span<f64>, length: i32): i32 {
  for (let start = 0; start < length; start += MOST_ADDRESSES) {
    const listed = min(MOST_ADDRESSES, length - start);
    listBins(Bins.sizes, p.from(start), listed);
    for (let i = 0; i < listed; i++) store<u32>(addresses[i], load<u32>(addresses[i]) + 1);
  }
  return firstOutsideUnit(p, length, true);
}

export function missingInBins(): i32 {
  return Bins.sizes[Bins.count];
}
