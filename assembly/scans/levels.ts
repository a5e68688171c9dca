// A row's level is the least α that rejects it: its adjusted value. An infinite level is one that no α reaches.
import { tiedAbove } from "../math/ties";
import { Span } from "../memory/span";

/** Caps a finite level at 1, and makes one that misses α only by rounding equal to it. */
export function settleLevel(level: f64, alpha: f64): f64 {
  if (level > 1.0) return level === Infinity ? level : 1.0;
  return level > alpha && level <= tiedAbove(alpha) ? alpha : level;
}

/** t / P(at least one of `rows` uniform p-values is at most t), which turns the FDR into the positive FDR. */
export function positiveDemand(t: f64, rows: f64): f64 {
  return t === 0.0 ? 1.0 / rows : t / -Math.expm1(rows * Math.log1p(-t));
}

export function makePositive(thresholds: Span<f64>, length: i32, rows: f64): void {
  for (let i = 0; i < length; i++) thresholds[i] = positiveDemand(thresholds[i], rows);
}

/**
 * Levels for the condition scale·demand ≤ αk. Among tied rows a step-up procedure is decided by the last k, and a
 * step-down one by the first. Ranks from `usable` on are never rejected. Returns the number of rejected ranks.
 */
export function stepLevels(
  demands: Span<f64>,
  cumulative: Span<f64>,
  usable: i32,
  ranks: i32,
  scale: f64,
  isStepUp: bool,
  alpha: f64,
  levels: Span<f64>,
): i32 {
  let rejected = 0;
  let running: f64 = isStepUp ? Infinity : 0.0;
  for (let step = 0; step < usable; step++) {
    const rank = isStepUp ? usable - 1 - step : step;
    const k = isStepUp ? cumulative[rank] : rank === 0 ? 1.0 : cumulative[rank - 1] + 1.0;
    const level = demands[rank] === Infinity ? Infinity : (scale * demands[rank]) / k;
    if (isStepUp ? level < running : level > running) running = level;
    levels[rank] = settleLevel(running, alpha);
    rejected += i32(levels[rank] <= alpha);
  }
  for (let rank = usable; rank < ranks; rank++) levels[rank] = Infinity;
  return rejected;
}

/** Turns the rows' levels into their flags and, in place, into adjusted values. NaN stays, and is not rejected. */
export function decideRows(levels: Span<f64>, length: i32, alpha: f64, rejected: Span<u8>): void {
  let i = 0;
  if (ASC_FEATURE_SIMD) {
    for (; i + 2 <= length; i += 2) {
      const pair = v128.load(levels.address(i));
      const flags = i64x2.bitmask(f64x2.le(pair, f64x2.splat(alpha)));
      store<u16>(rejected.address(i), u16((flags | (flags << 7)) & 0x101));
      v128.store(levels.address(i), f64x2.pmin(pair, f64x2.splat(1.0)));
    }
  }
  for (; i < length; i++) {
    rejected[i] = u8(levels[i] <= alpha);
    if (levels[i] > 1.0) levels[i] = 1.0;
  }
}
