// An adjusted value is the least α that rejects a row. It is infinite where no α does.
import { tiedAbove } from "../math/ties";
import { opaque } from "../memory/opaque";
import { Span } from "../memory/span";

/** Caps a finite adjusted value at 1, and makes one that misses α only by rounding equal to it. */
export function settleAdjusted(adjusted: f64, alpha: f64): f64 {
  if (adjusted > 1.0) return adjusted === Infinity ? adjusted : 1.0;
  return adjusted > alpha && adjusted <= tiedAbove(alpha) ? alpha : adjusted;
}

/** t / P(at least one of `rows` uniform p-values is at most t), which turns the FDR into the positive FDR. */
export function positiveBound(t: f64, rows: f64): f64 {
  return t === 0.0 ? 1.0 / rows : t / -Math.expm1(rows * Math.log1p(-t));
}

/**
 * Adjusted values for the condition scale·bound ≤ αk. Among tied rows a step-up procedure is decided by the last k, and a
 * step-down one by the first. Ranks from `usable` on are never rejected.
 */
export function stepAdjusted(
  bounds: Span<f64>,
  cumulative: Span<f64>,
  usable: i32,
  ranks: i32,
  scale: f64,
  isStepUp: bool,
  alpha: f64,
  adjustedValues: Span<f64>,
): void {
  let running: f64 = isStepUp ? Infinity : 0.0;
  for (let step = 0; step < usable; step++) {
    const rank = isStepUp ? usable - 1 - step : step;
    const k = isStepUp ? cumulative[rank] : rank === 0 ? 1.0 : cumulative[rank - 1] + 1.0;
    const adjusted = bounds[rank] === Infinity ? Infinity : (scale * bounds[rank]) / k;
    if (isStepUp ? adjusted < running : adjusted > running) running = adjusted;
    adjustedValues[rank] = settleAdjusted(running, alpha);
  }
  for (let rank = usable; rank < ranks; rank++) adjustedValues[rank] = Infinity;
}

function decideFour(at: usize, alpha: v128, one: v128): v128 {
  const first = v128.load(at);
  const second = v128.load(at, 16);
  v128.store(at, f64x2.pmin(first, one));
  v128.store(at, f64x2.pmin(second, one), 16);
  return i32x4.shuffle(f64x2.le(first, alpha), f64x2.le(second, alpha), 0, 2, 4, 6);
}

/** Gives the rows their flags, and caps their adjusted values at 1. NaN stays, and is not rejected. */
export function decideRows(adjustedValues: Span<f64>, length: i32, alpha: f64, rejected: Span<u8>): void {
  let i = 0;
  if (ASC_FEATURE_SIMD) {
    const bound = f64x2.splat(alpha);
    const flag = opaque(0x01010101);
    const one = f64x2.convert_low_i32x4_s(opaque(1));
    for (; i + 8 <= length; i += 8) {
      const at = adjustedValues.address(i);
      const first = inline.always(decideFour(at, bound, one));
      const eight = i16x8.narrow_i32x4_s(first, inline.always(decideFour(at + 32, bound, one)));
      v128.store64_lane(rejected.address(i), v128.and(i8x16.narrow_i16x8_s(eight, eight), flag), 0);
    }
  }
  for (; i < length; i++) {
    rejected[i] = u8(adjustedValues[i] <= alpha);
    if (adjustedValues[i] > 1.0) adjustedValues[i] = 1.0;
  }
}
