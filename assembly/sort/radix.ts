import { mark, release } from "../memory/arena";
import { Span, span, zeros } from "../memory/span";
import { countUp } from "../procedures/vectors";

/** Ranges this short are left to insertion sort. */
const SHORT: i32 = 24;
/** Up to here a range stays in cache. */
const CACHED: i32 = 1 << 14;
/** Beyond that, keys are first dealt into about this many buckets. More would miss the address translation cache. */
const STREAMS: i32 = 512;
const LEAST_BUCKET: i32 = 4000;

/** Room for a range that stays in cache. */
let scratchKeys = changetype<Span<u64>>(0);
let scratchItems = changetype<Span<u32>>(0);
let scratchTags = changetype<Span<u32>>(0);
/** One for each value of the two digits, which have up to 9 and 10 bits. */
const lowCursors = changetype<Span<u32>>(memory.data(4 << 9, 64));
const highCursors = changetype<Span<u32>>(memory.data(4 << 10, 64));
/** What `measure` found. */
let least: u64 = 0;
let most: u64 = 0;

/** Sorts `keys` ascending and moves `items` with them. Stable. */
export function sortByKey(keys: Span<u64>, items: Span<u32>, length: i32): void {
  if (length <= SHORT) {
    insertionSort(keys, items, length);
    return;
  }
  const position = mark();
  reserveScratch(min(length, CACHED));
  if (length <= CACHED) sortCached(keys, items, length, keys, items);
  else sortLarge(keys, items, length, span<u64>(length), span<u32>(length));
  release(position);
}

/** Gives the keys in ascending order, and the index of each. Stable. */
export function sortCopy(givenKeys: Span<u64>, length: i32, keys: Span<u64>, indices: Span<u32>): void {
  if (length <= CACHED) {
    const position = mark();
    reserveScratch(length);
    sortCached(givenKeys, changetype<Span<u32>>(0), length, keys, indices);
    release(position);
    return;
  }
  keys.copy(givenKeys, length);
  countUp(length, indices);
  sortByKey(keys, indices, length);
}

function reserveScratch(length: i32): void {
  scratchKeys = span<u64>(length);
  scratchItems = span<u32>(length);
  scratchTags = span<u32>(length);
}

/** Digits span the range that the keys really cover, so shared bits cost nothing. Gives the shift for so many bits. */
function measure(keys: Span<u64>, length: i32, bits: i32): u64 {
  let low = keys[0];
  let high = low;
  // In pairs, the chains of comparisons are half as long.
  for (let i = length & 1; i < length; i += 2) {
    low = min(low, min(keys[i], keys[i + 1]));
    high = max(high, max(keys[i], keys[i + 1]));
  }
  least = low;
  most = high;
  return u64(max(0, 64 - i32(clz(high - low)) - bits));
}

/** A fine histogram gives buckets of about one size, however unevenly the keys are spread. */
function sortLarge(keys: Span<u64>, items: Span<u32>, length: i32, spareKeys: Span<u64>, spareItems: Span<u32>): void {
  const shift = measure(keys, length, min(16, 29 - clz(length)));
  if (least === most) return;
  const first = least;
  const bins = i32((most - first) >> shift) + 1;
  const position = mark();
  const bucketOfBin = zeros<i32>(bins);
  for (let i = 0; i < length; i++) bucketOfBin[i32((keys[i] - first) >> shift)] += 1;
  const cursors = span<i32>(bins);
  const wanted = min(CACHED, max(LEAST_BUCKET, length / STREAMS));
  let last = 0;
  cursors[0] = 0;
  for (let bin = 0, start = 0; bin < bins; bin++) {
    const size = bucketOfBin[bin];
    if (start > cursors[last] && start - cursors[last] + size > wanted) cursors[++last] = start;
    bucketOfBin[bin] = last;
    start += size;
  }
  for (let i = 0; i < length; i++) {
    const key = keys[i];
    const bucket = bucketOfBin[i32((key - first) >> shift)];
    const target = cursors[bucket];
    cursors[bucket] = target + 1;
    spareKeys[target] = key;
    spareItems[target] = items[i];
  }
  for (let bucket = 0, start = 0; bucket <= last; start = cursors[bucket++]) {
    const size = cursors[bucket] - start;
    if (size <= CACHED) {
      sortCached(spareKeys.from(start), spareItems.from(start), size, keys.from(start), items.from(start));
    } else {
      keys.from(start).copy(spareKeys.from(start), size);
      items.from(start).copy(spareItems.from(start), size);
      sortLarge(keys.from(start), items.from(start), size, spareKeys.from(start), spareItems.from(start));
    }
  }
  release(position);
}

/**
 * Sorts by the leading bits, which leave few neighbours out of order, and then mends those. The sorted range goes to
 * `keys` and `items`, which may be where it came from. Without given items, they are the indices.
 */
function sortCached(givenKeys: Span<u64>, givenItems: Span<u32>, length: i32, keys: Span<u64>, items: Span<u32>): void {
  if (length === 0) return;
  const indexBits = 32 - clz(length - 1);
  const bits = min(indexBits + 6, 32 - indexBits);
  const shift = measure(givenKeys, length, bits);
  const first = least;
  const tags = sortTags(givenKeys, length, first, shift, indexBits, bits);
  const sortedKeys = keys === givenKeys ? scratchKeys : keys;
  const sortedItems = keys === givenKeys ? scratchItems : items;
  const indexMask = (1 << indexBits) - 1;
  for (let i = 0; i < length; i++) {
    const index = tags[i] & indexMask;
    sortedKeys[i] = givenKeys[index];
    sortedItems[i] = changetype<usize>(givenItems) === 0 ? index : givenItems[index];
  }
  keys.copy(sortedKeys, length);
  items.copy(sortedItems, length);
  for (let i = 1; i < length; i++) {
    if (keys[i - 1] <= keys[i]) continue;
    const leading = (keys[i] - first) >> shift;
    let start = i - 1;
    while (start > 0 && (keys[start - 1] - first) >> shift === leading) start--;
    while (i + 1 < length && (keys[i + 1] - first) >> shift === leading) i++;
    const size = i + 1 - start;
    if (size <= SHORT) insertionSort(keys.from(start), items.from(start), size);
    else sortCached(keys.from(start), items.from(start), size, keys.from(start), items.from(start));
  }
}

/** A tag is a key's leading bits followed by its index. Tags are small enough for two passes in the nearest cache. */
function sortTags(keys: Span<u64>, length: i32, first: u64, shift: u64, indexBits: i32, bits: i32): Span<u32> {
  const tags = scratchTags;
  const dealt = scratchItems;
  const lowBits = bits >> 1;
  const lowMask = (1 << lowBits) - 1;
  const highShift = indexBits + lowBits;
  lowCursors.clear(1 << lowBits);
  highCursors.clear(1 << (bits - lowBits));
  for (let i = 0; i < length; i++) {
    const leading = u32((keys[i] - first) >> shift);
    tags[i] = (leading << indexBits) | i;
    lowCursors[leading & lowMask] += 4;
    highCursors[leading >> lowBits] += 4;
  }
  accumulate(lowCursors, 1 << lowBits, u32(dealt.address(0)));
  accumulate(highCursors, 1 << (bits - lowBits), u32(tags.address(0)));
  dealTags(tags, length, indexBits, lowMask, lowCursors);
  dealTags(dealt, length, highShift, -1, highCursors);
  return tags;
}

/** Turns the sizes of buckets, in bytes, into their addresses. */
function accumulate(cursors: Span<u32>, length: i32, address: u32): void {
  for (let i = 0; i < length; i++) {
    const size = cursors[i];
    cursors[i] = address;
    address += size;
  }
}

function dealTags(tags: Span<u32>, length: i32, shift: i32, mask: u32, cursors: Span<u32>): void {
  for (let at = tags.address(0), end = tags.address(length); at < end; at += 4) {
    const tag = load<u32>(at);
    const cursor = cursors.address((tag >> shift) & mask);
    const place = load<u32>(cursor);
    store<u32>(cursor, place + 4);
    store<u32>(place, tag);
  }
}

function insertionSort(keys: Span<u64>, items: Span<u32>, length: i32): void {
  for (let i = 1; i < length; i++) {
    const key = keys[i];
    if (keys[i - 1] <= key) continue;
    const item = items[i];
    let j = i;
    do {
      keys[j] = keys[j - 1];
      items[j] = items[j - 1];
      j--;
    } while (j > 0 && keys[j - 1] > key);
    keys[j] = key;
    items[j] = item;
  }
}
