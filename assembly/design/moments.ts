// The analysis of variance that estimates ρ, the correlation between two reads of one sample.

import { all, greater, ifPositive, lanes, lesser, minus, over, plus, read, times, write } from "../math/lanes";
import { Span } from "../memory/span";
import { Block, groupSize, membersOf } from "./block";

/** 2^20: moments are added as whole multiples of its inverse, so that the order of the sites does not matter. */
const MOMENT_SCALE: f64 = 1048576.0;

/**
 * Fills three columns, a block's stride apart, with the U, V and d of docs/replicates.md. d is NaN for a site that is not
 * tested, since a group has fewer than `leastSamples` with reads.
 */
export function findMoments(leastSamples: f64, moments: Span<f64>): void {
  moments.clear(3 * Block.stride);
  for (let group = 0; group < 2; group++) {
    if (ASC_FEATURE_SIMD) addGroup<v128>(group, leastSamples, moments);
    else addGroup<f64>(group, leastSamples, moments);
  }
}

/** The definition, rearranged so that no sum of squares cancels, with one division a sample and one a group. */
function addGroup<T>(group: i32, leastSamples: f64, u: Span<f64>): void {
  const zero = all<T>(0.0);
  const one = all<T>(1.0);
  const tooFew = all<T>(leastSamples - 1.0);
  const untested = all<T>(NaN);
  const stride = Block.stride;
  const counts = Block.counts;
  const members = membersOf(group);
  const size = groupSize(group);
  const v = u.from(stride);
  const d = v.from(stride);
  for (let site = 0, length = Block.rows; site < length; site += lanes<T>()) {
    let covered = zero;
    let trials = zero;
    let successes = zero;
    // The pairs of reads from different samples, and the sums of squares between and within samples.
    let pairs = zero;
    let between = zero;
    let within = zero;
    for (let member = 0; member < size; member++) {
      const at = 2 * stride * members[member] + site;
      const x = read<T>(counts, at);
      const n = read<T>(counts, at + stride);
      const gap = minus(times(x, trials), times(n, successes));
      const totals = greater(times(trials, plus(trials, n)), one);
      const scale = over(one, times(greater(n, one), totals));
      between = plus(between, times(times(gap, gap), scale));
      within = plus(within, times(times(times(x, minus(n, x)), totals), scale));
      pairs = plus(pairs, times(n, trials));
      covered = plus(covered, lesser(n, one));
      trials = plus(trials, n);
      successes = plus(successes, x);
    }
    const betweenDf = minus(covered, one);
    const withinDf = minus(trials, covered);
    const twicePairs = plus(pairs, pairs);
    const divisor = times(twicePairs, withinDf);
    const shared = over(betweenDf, divisor);
    // r is 1/n0, and w is (k − 1)W, as `between` is (k − 1)B.
    const r = times(times(trials, withinDf), shared);
    const w = times(times(within, twicePairs), shared);
    const rest = minus(one, r);
    const varies = lesser(divisor, times(successes, minus(trials, successes)));
    inline.always(addWhere(varies, u, site, times(times(rest, r), minus(between, w))));
    inline.always(addWhere(varies, v, site, times(rest, plus(times(r, between), times(rest, w)))));
    inline.always(addWhere(varies, d, site, times(rest, betweenDf)));
    write(d, site, ifPositive(minus(covered, tooFew), read<T>(d, site), untested));
  }
}

function addWhere<T>(condition: T, sums: Span<f64>, site: i32, value: T): void {
  write(sums, site, plus(read<T>(sums, site), ifPositive(condition, value, all<T>(0.0))));
}

/** Gives the block's tested sites, and the sums of their rounded U and V. A block's sums stay below 2^53. */
export function sumMoments(moments: Span<f64>, sums: Span<f64>): void {
  const stride = Block.stride;
  let sites = 0.0;
  let u = 0.0;
  let v = 0.0;
  for (let site = 0; site < Block.rows; site++) {
    if (isNaN(moments[2 * stride + site])) continue;
    sites += 1.0;
    u += nearest<f64>(MOMENT_SCALE * moments[site]);
    v += nearest<f64>(MOMENT_SCALE * moments[stride + site]);
  }
  sums[0] = sites;
  sums[1] = u;
  sums[2] = v;
}
