// The threshold alone needs no sort: the histogram bounds each bin's adjusted values, and only the few bins that it leaves in
// doubt are collected and ordered.
import { tiedAbove } from "../math/ties";
import { Span, span, zeros } from "../memory/span";
import { sortByKey } from "../sort/radix";
import { firstAbove } from "../sort/search";
import { settleAdjusted } from "./adjusted";
import { Bins, binOf, levelAt, lowerEdge, Rule } from "./plain-bins";

export class RuleSummary {
  static discoveries: f64 = 0.0;
  static largestRejected: f64 = 0.0;
  static leastAlpha: f64 = 0.0;

  static reset(): void {
    RuleSummary.discoveries = 0.0;
    RuleSummary.largestRejected = -1.0;
    RuleSummary.leastAlpha = Infinity;
  }

  static note(p: f64, rank: f64, adjusted: f64): void {
    if (adjusted < RuleSummary.leastAlpha) RuleSummary.leastAlpha = adjusted;
    if (adjusted > Rule.alpha || rank <= RuleSummary.discoveries) return;
    RuleSummary.discoveries = rank;
    RuleSummary.largestRejected = p;
  }
}

export function readRuleSummary(totals: Span<f64>): void {
  totals[0] = RuleSummary.discoveries;
  totals[1] = RuleSummary.largestRejected;
  totals[2] = RuleSummary.leastAlpha;
}

let isDoubtful = changetype<Span<u8>>(0);
let collected = changetype<Span<f64>>(0);
let collectedRows = changetype<Span<u32>>(0);
let collectedCount = 0;
/** All doubtful values are at least the first and below the second. */
let doubtFrom = 0.0;
let doubtTo = 0.0;

/**
 * Marks the bins up to the last rejected value that are not surely rejected or, if there is no such value, those that
 * may hold the least adjusted value. Returns a cutoff: values up to it are rejected, and other rejected values are doubtful.
 */
export function openDoubtfulBins(): f64 {
  let lastSure = 0;
  let lastPossible = -1;
  let leastBound: f64 = Infinity;
  for (let bin = 0, rank = 0.0; bin < Bins.count; bin++) {
    if (Bins.sizes[bin] === 0) continue;
    rank += f64(Bins.sizes[bin]);
    const bound = levelAt(min(1.0, lowerEdge(bin + 1)), rank);
    if (bound <= Rule.alpha) lastSure = bin;
    if (levelAt(lowerEdge(bin), rank) <= tiedAbove(Rule.alpha)) lastPossible = bin;
    leastBound = min(leastBound, bound);
  }
  isDoubtful = zeros<u8>(Bins.count + 1);
  let rows = 0;
  doubtFrom = Infinity;
  for (let bin = 0, rank = 0.0; bin < Bins.count; bin++) {
    rank += f64(Bins.sizes[bin]);
    if (bin < lastSure || Bins.sizes[bin] === 0) continue;
    if (bin > lastPossible && levelAt(lowerEdge(bin), rank) > tiedAbove(leastBound)) continue;
    isDoubtful[bin] = 1;
    doubtFrom = min(doubtFrom, lowerEdge(bin));
    doubtTo = lowerEdge(bin + 1);
    rows += Bins.sizes[bin];
  }
  collected = span<f64>(rows);
  collectedRows = span<u32>(rows);
  collectedCount = 0;
  return lastSure > 0 ? lowerEdge(lastSure) : -1.0;
}

export function collectDoubtful(p: Span<f64>, firstRow: i32, length: i32): void {
  const from = doubtFrom;
  const to = doubtTo;
  for (let i = 0; i < length; ) {
    if (ASC_FEATURE_SIMD) {
      for (; i + 4 <= length; i += 4) {
        const first = v128.load(p.address(i));
        const second = v128.load(p.address(i), 16);
        const inFirst = v128.and(f64x2.ge(first, f64x2.splat(from)), f64x2.lt(first, f64x2.splat(to)));
        const inSecond = v128.and(f64x2.ge(second, f64x2.splat(from)), f64x2.lt(second, f64x2.splat(to)));
        if (v128.any_true(v128.or(inFirst, inSecond))) break;
      }
    }
    for (const end = min(length, i + 4); i < end; i++) {
      if (!isDoubtful[inline.always(binOf(p, i))]) continue;
      collected[collectedCount] = Math.abs(p[i]);
      collectedRows[collectedCount++] = firstRow + i;
    }
  }
}

/** Returns how many of the doubtful rows are rejected. They come first in `doubtfulRows`. */
export function settleDoubtful(): i32 {
  RuleSummary.reset();
  sortByKey(changetype<Span<u64>>(collected), collectedRows, collectedCount);
  for (let bin = 0, before = 0, next = 0; bin < Bins.count; before += Bins.sizes[bin++]) {
    if (!isDoubtful[bin]) continue;
    for (let rank = before + 1; rank <= before + i32(Bins.sizes[bin]); rank++, next++) {
      RuleSummary.note(collected[next], f64(rank), settleAdjusted(levelAt(collected[next], f64(rank)), Rule.alpha));
    }
  }
  return RuleSummary.discoveries > 0.0 ? firstAbove(collected, 0, collectedCount, RuleSummary.largestRejected) : 0;
}

export function doubtfulRows(): usize {
  return collectedRows.address(0);
}
