import { normalQuantile } from "../math/normal";
import { Span, span, zeros } from "../memory/span";

/** P-values are kept this far from 0 and 1, where the probit is infinite. */
const MARGIN: f64 = 1e-8;
const GRID: i32 = 2048;
/** The kernel is cut at this many bandwidths. */
const REACH: f64 = 8.0;

/** Replaces ascending p-values by their probits, and returns the rows' standard deviation. */
export function toProbits(values: Span<f64>, cumulative: Span<f64>, ranks: i32): f64 {
  let mean = 0.0;
  let squares = 0.0;
  for (let rank = 0; rank < ranks; rank++) {
    const z = normalQuantile(max(MARGIN, min(1.0 - MARGIN, values[rank])));
    const rows = rowsAt(cumulative, rank);
    const offset = z - mean;
    mean += (offset * rows) / cumulative[rank];
    squares += rows * offset * (z - mean);
    values[rank] = z;
  }
  return Math.sqrt(max(0.0, squares) / max(1.0, cumulative[ranks - 1] - 1.0));
}

function rowsAt(cumulative: Span<f64>, rank: i32): f64 {
  return rank === 0 ? cumulative[0] : cumulative[rank] - cumulative[rank - 1];
}

/** Replaces ascending probits by π0·φ(z) / f(z), capped at 1 and made ascending, for a Gaussian kernel density f. */
export function toLocalFdr(values: Span<f64>, cumulative: Span<f64>, ranks: i32, bandwidth: f64, pi0: f64): void {
  const low = values[0];
  const spacing = max(values[ranks - 1] - low, bandwidth) / f64(GRID - 2);
  const binned = zeros<f64>(GRID);
  for (let rank = 0; rank < ranks; rank++) {
    const position = (values[rank] - low) / spacing;
    const upperShare = position - Math.floor(position);
    binned[i32(position)] += rowsAt(cumulative, rank) * (1.0 - upperShare);
    binned[i32(position) + 1] += rowsAt(cumulative, rank) * upperShare;
  }
  const density = smooth(binned, spacing / bandwidth);
  let running = 0.0;
  for (let rank = 0; rank < ranks; rank++) {
    const z = values[rank];
    const position = (z - low) / spacing;
    const upperShare = position - Math.floor(position);
    const height = density[i32(position)] * (1.0 - upperShare) + density[i32(position) + 1] * upperShare;
    running = max(running, min(1.0, (pi0 * Math.exp(-0.5 * z * z) * cumulative[ranks - 1] * bandwidth) / height));
    values[rank] = running;
  }
}

/** Convolves with exp(−u²/2), where neighbours are `step` apart in u. */
function smooth(binned: Span<f64>, step: f64): Span<f64> {
  const reach = i32(min(f64(GRID - 1), REACH / step));
  const kernel = span<f64>(reach + 1);
  for (let i = 0; i <= reach; i++) kernel[i] = Math.exp(-0.5 * (f64(i) * step) * (f64(i) * step));
  const density = zeros<f64>(GRID);
  for (let from = 0; from < GRID; from++) {
    if (binned[from] === 0.0) continue;
    for (let to = max(0, from - reach); to <= min(GRID - 1, from + reach); to++) {
      density[to] += binned[from] * kernel[abs(to - from)];
    }
  }
  return density;
}
