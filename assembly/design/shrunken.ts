// Shrinks each sample to the independent reads that it is worth, after Rao and Scott (1992), and adds them by group.
import { all, greater, ifPositive, lanes, minus, over, plus, read, roundedDown, times, write } from "../math/lanes";
import { Span, span } from "../memory/span";
import { Block, groupSize, membersOf } from "./block";

/** The common ρ counts as this many degrees of freedom beside a site's own. */
const PRIOR_DF: f64 = 4.0;
/** Halves round up, even where the arithmetic leaves them a little short. */
const HALF: f64 = 0.5 + 1e-9;

/**
 * From the block and its moments, fills the columns a, b, c and d, and as `effects` each group's level and the second
 * less the first. All are a block's stride apart, and NaN for a site that is not tested.
 */
export function shrunkenTables(moments: Span<f64>, commonRho: f64, tables: Span<f64>, effects: Span<f64>): void {
  if (ASC_FEATURE_SIMD) shrinkWith<v128>(moments, commonRho, tables, effects);
  else shrinkWith<f64>(moments, commonRho, tables, effects);
}

function shrinkWith<T>(moments: Span<f64>, commonRho: f64, tables: Span<f64>, effects: Span<f64>): void {
  const stride = Block.stride;
  const rho = span<f64>(stride);
  const common = all<T>(commonRho);
  for (let site = 0; site < Block.rows; site += lanes<T>()) {
    const v = read<T>(moments, stride + site);
    const d = read<T>(moments, 2 * stride + site);
    const weighted = plus(times(all<T>(PRIOR_DF * commonRho), v), times(d, read<T>(moments, site)));
    const degrees = plus(all<T>(PRIOR_DF), d);
    // Where d is 0 the quotient is 0/0, which is not greater.
    write(rho, site, ifPositive(degrees, greater(common, over(weighted, times(degrees, v))), all<T>(NaN)));
  }
  sumGroup<T>(0, rho, tables, effects);
  sumGroup<T>(1, rho, tables.from(2 * stride), effects.from(stride));
  for (let site = 0; site < Block.rows; site += lanes<T>()) {
    write(effects, 2 * stride + site, minus(read<T>(effects, stride + site), read<T>(effects, site)));
  }
}

function sumGroup<T>(group: i32, rho: Span<f64>, columns: Span<f64>, levels: Span<f64>): void {
  const zero = all<T>(0.0);
  const one = all<T>(1.0);
  const half = all<T>(HALF);
  const stride = Block.stride;
  const counts = Block.counts;
  const members = membersOf(group);
  const size = groupSize(group);
  for (let site = 0, length = Block.rows; site < length; site += lanes<T>()) {
    const correlation = read<T>(rho, site);
    let successes = zero;
    let failures = zero;
    for (let member = 0; member < size; member++) {
      const at = 2 * stride * members[member] + site;
      const x = read<T>(counts, at);
      const n = read<T>(counts, at + stride);
      const weight = over(one, plus(one, times(greater(minus(n, one), zero), correlation)));
      successes = plus(successes, times(x, weight));
      failures = plus(failures, times(minus(n, x), weight));
    }
    write(columns, site, roundedDown(plus(successes, half)));
    write(columns, stride + site, roundedDown(plus(failures, half)));
    write(levels, site, over(successes, plus(successes, failures)));
  }
}
