// Adjusted values without a global sort: deal the p-values into buckets that fit in cache, replace each by its adjusted
// value there, and pick those up from where the rows were dealt.
import { tiedAbove } from "../math/ties";
import { mark, release } from "../memory/arena";
import { addresses, MOST_ADDRESSES, prefetch, touch } from "../memory/fetch";
import { opaque } from "../memory/opaque";
import { Span, span } from "../memory/span";
import { sortCopy } from "../sort/radix";
import { settleAdjusted } from "./adjusted";
import { Bins, levelAt, listBins, Rule } from "./plain-bins";
import { RuleSummary } from "./plain-threshold";
import { gather } from "./vectors";

const BUCKET_ROWS: u32 = 16000;

/** For each bin, the address of its bucket's cursor. A cursor is the address of the next place in `dealt`. */
let cursorOfBin = changetype<Span<u32>>(0);
let starts = changetype<Span<u32>>(0);
let cursors = changetype<Span<u32>>(0);
let dealt = changetype<Span<f64>>(0);
/** Buckets of p-values. One more after them holds the missing rows. */
let buckets = 0;

export function openBuckets(): void {
  cursorOfBin = span<u32>(Bins.count + 1);
  cursors = span<u32>(Bins.count + 2);
  starts = span<u32>(Bins.count + 2);
  buckets = 0;
  starts[0] = 0;
  let rows: u32 = 0;
  for (let bin = 0; bin <= Bins.count; bin++) {
    const held = rows - starts[buckets];
    if (bin === Bins.count || (held > 0 && held + Bins.sizes[bin] > BUCKET_ROWS)) starts[++buckets] = rows;
    cursorOfBin[bin] = u32(cursors.address(buckets));
    rows += Bins.sizes[bin];
  }
  dealt = span<f64>(rows);
  touch(dealt.address(0), dealt.address(rows));
  for (let bucket = 0; bucket <= buckets; bucket++) cursors[bucket] = u32(dealt.address(starts[bucket]));
}

/** Puts each p-value in its bucket, and gives the address of its place there. */
export function deal(p: Span<f64>, length: i32, places: Span<u32>): void {
  for (let start = 0; start < length; start += MOST_ADDRESSES) {
    const listed = min(MOST_ADDRESSES, length - start);
    const values = p.from(start);
    listBins(cursorOfBin, values, listed);
    for (let i = 0; i < listed; i++) addresses[i] = load<u32>(addresses[i]);
    for (let i = 0; i < listed; i++) {
      const cursor = addresses[i];
      const place = load<u32>(cursor);
      store<u32>(cursor, place + 8);
      addresses[i] = place;
    }
    prefetch(listed);
    // Dropping the sign makes −0 a zero.
    for (let i = 0; i < listed; i++) store<u64>(addresses[i], (load<u64>(values.address(i)) << 1) >> 1);
    places.from(start).copy(addresses, listed);
  }
}

export function pickUp(places: Span<u32>, length: i32, values: Span<f64>): void {
  gather(changetype<Span<f64>>(0), places, alignof<f64>(), length, values);
}

/** Writes what each of some ascending p-values would be adjusted to if no larger one did better. */
function listLevels(sorted: Span<f64>, size: i32, before: i32, levels: Span<f64>): void {
  let i = 0;
  if (ASC_FEATURE_SIMD && Rule.positiveRows === 0.0 && size > 0 && sorted[size - 1] <= Rule.limit) {
    const scale = f64x2.splat(Rule.scale);
    const alpha = f64x2.splat(Rule.alpha);
    const tied = f64x2.splat(tiedAbove(Rule.alpha));
    const one = f64x2.convert_low_i32x4_s(opaque(1));
    const two = f64x2.add(one, one);
    let ranks = f64x2.replace_lane(f64x2.splat(f64(before + 1)), 1, f64(before + 2));
    for (; i + 2 <= size; i += 2, ranks = f64x2.add(ranks, two)) {
      const own = f64x2.pmin(f64x2.div(f64x2.mul(scale, v128.load(sorted.address(i))), ranks), one);
      v128.store(levels.address(i), v128.bitselect(f64x2.pmin(own, alpha), own, f64x2.le(own, tied)));
    }
  }
  for (; i < size; i++) levels[i] = settleAdjusted(levelAt(sorted[i], f64(before + i + 1)), Rule.alpha);
}

/** Gives each value the least level from its own on, or `least`. Levels are not negative, so their bits have their order. */
function takeLeast(levels: Span<u64>, order: Span<u32>, size: i32, least: u64, values: Span<u64>): u64 {
  for (let i = size - 1; i >= 0; i--) {
    least = min(least, levels[i]);
    values[order[i]] = least;
  }
  return least;
}

export function adjustBuckets(): void {
  RuleSummary.reset();
  let running: f64 = Infinity;
  for (let bucket = buckets - 1; bucket >= 0; bucket--) {
    const before = i32(starts[bucket]);
    const size = i32(starts[bucket + 1]) - before;
    const values = dealt.from(before);
    const position = mark();
    const sorted = span<f64>(size);
    const order = span<u32>(size);
    sortCopy(changetype<Span<u64>>(values), size, changetype<Span<u64>>(sorted), order);
    const levels = span<u64>(size);
    listLevels(sorted, size, before, changetype<Span<f64>>(levels));
    running = reinterpret<f64>(
      takeLeast(levels, order, size, reinterpret<u64>(running), changetype<Span<u64>>(values)),
    );
    if (RuleSummary.discoveries === 0.0 && running <= Rule.alpha) {
      let last = size - 1;
      while (values[order[last]] > Rule.alpha) last--;
      RuleSummary.note(sorted[last], f64(before + last + 1), values[order[last]]);
    }
    release(position);
  }
  RuleSummary.leastAlpha = running;
}
