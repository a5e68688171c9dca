// Adjusted values without a global sort or an index a row: deal the p-values into buckets that fit in cache, replace
// each by its level there, then deal again in the same order to pick the levels up.
import { mark, release } from "../memory/arena";
import { Span, span } from "../memory/span";
import { sortByKey } from "../sort/radix";
import { settleLevel } from "./levels";
import { Bins, binOf, levelAt, Rule } from "./plain-bins";
import { Findings } from "./plain-threshold";

const BUCKET_ROWS: u32 = 12000;

let bucketOfBin = changetype<Span<u32>>(0);
let starts = changetype<Span<u32>>(0);
let cursors = changetype<Span<u32>>(0);
let dealt = changetype<Span<f64>>(0);
/** Buckets of p-values. One more after them holds the missing rows. */
let buckets = 0;

export function openBuckets(): void {
  bucketOfBin = span<u32>(Bins.count + 1);
  starts = span<u32>(Bins.count + 2);
  buckets = 0;
  starts[0] = 0;
  let rows: u32 = 0;
  for (let bin = 0; bin <= Bins.count; bin++) {
    const held = rows - starts[buckets];
    if (bin === Bins.count || (held > 0 && held + Bins.sizes[bin] > BUCKET_ROWS)) starts[++buckets] = rows;
    bucketOfBin[bin] = buckets;
    rows += Bins.sizes[bin];
  }
  cursors = span<u32>(buckets + 1);
  cursors.copy(starts, buckets + 1);
  dealt = span<f64>(rows);
}

/** Puts each p-value in its bucket or, with `pickUp`, replaces it by what is now in its place there. */
export function deal(p: Span<f64>, length: i32, pickUp: bool): void {
  const shift = i32(Bins.shift) - 32;
  const first = Bins.first;
  const count = Bins.count;
  const bucketOf = bucketOfBin;
  const next = cursors;
  const places = dealt;
  for (let i = 0; i < length; i++) {
    const bucket = bucketOf[binOf(p, i, shift, first, count)];
    const place = next[bucket];
    next[bucket] = place + 1;
    if (pickUp) p[i] = places[place];
    else places[place] = Math.abs(p[i]);
  }
}

export function adjustBuckets(): void {
  Findings.reset();
  let running: f64 = Infinity;
  let level: f64 = Infinity;
  for (let bucket = buckets - 1; bucket >= 0; bucket--) {
    const before = i32(starts[bucket]);
    const size = i32(starts[bucket + 1]) - before;
    const values = dealt.from(before);
    const position = mark();
    const sorted = span<f64>(size);
    const order = span<u32>(size);
    sorted.copy(values, size);
    for (let i = 0; i < size; i++) order[i] = i;
    sortByKey(changetype<Span<u64>>(sorted), order, size);
    for (let i = size - 1; i >= 0; i--) {
      const own = inline.always(levelAt(sorted[i], f64(before + i + 1)));
      if (own < running) {
        running = own;
        level = settleLevel(own, Rule.alpha);
        Findings.note(sorted[i], before + i + 1, level);
      }
      values[order[i]] = level;
    }
    release(position);
  }
  cursors.copy(starts, buckets + 1);
}
