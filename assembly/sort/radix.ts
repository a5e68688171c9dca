import { mark, release } from "../memory/arena";
import { Span, span, zeros } from "../memory/span";

/** Ranges this short are left to insertion sort. */
const SHORT: i32 = 24;
/** Up to here a range stays in cache, and gets about one bucket a key. */
const CACHED: i32 = 1 << 15;
/** Beyond that, more write streams than this miss the address translation cache. */
const STREAM_BITS: i32 = 10;

/** Sorts `keys` ascending and moves `items` with them. Stable. */
export function sortByKey(keys: Span<u64>, items: Span<u32>, length: i32): void {
  if (length <= SHORT) {
    insertionSort(keys, items, length);
    return;
  }
  const position = mark();
  sortRange(keys, items, length, span<u64>(length), span<u32>(length));
  release(position);
}

/** Most significant digit first. The digit spans the range that the keys really cover, so shared bits cost nothing. */
function sortRange(keys: Span<u64>, items: Span<u32>, length: i32, spareKeys: Span<u64>, spareItems: Span<u32>): void {
  let least = keys[0];
  let most = least;
  for (let i = 1; i < length; i++) {
    least = min(least, keys[i]);
    most = max(most, keys[i]);
  }
  if (least === most) return;

  const bits = length > CACHED ? STREAM_BITS : 33 - clz(length);
  const shift = u64(max(0, 64 - i32(clz(most - least)) - bits));
  const buckets = i32((most - least) >> shift) + 1;
  const position = mark();
  const cursors = zeros<i32>(buckets);
  for (let i = 0; i < length; i++) cursors[i32((keys[i] - least) >> shift)] += 1;
  let fullest = 0;
  for (let bucket = 0, start = 0; bucket < buckets; bucket++) {
    const size = cursors[bucket];
    cursors[bucket] = start;
    start += size;
    fullest = max(fullest, size);
  }
  for (let i = 0; i < length; i++) {
    const key = keys[i];
    const bucket = i32((key - least) >> shift);
    const target = cursors[bucket];
    cursors[bucket] = target + 1;
    spareKeys[target] = key;
    spareItems[target] = items[i];
  }
  if (length > CACHED) {
    keys.copy(spareKeys, length);
    items.copy(spareItems, length);
  } else {
    bubble(spareKeys, spareItems, length, keys, items);
  }

  let unsorted = 0;
  if (fullest > SHORT) {
    for (let bucket = 0, start = 0; bucket < buckets; bucket++) {
      const end = cursors[bucket];
      if (end - start > SHORT) {
        insertionSort(keys.from(unsorted), items.from(unsorted), start - unsorted);
        sortRange(keys.from(start), items.from(start), end - start, spareKeys, spareItems);
        unsorted = end;
      }
      start = end;
    }
  }
  insertionSort(keys.from(unsorted), items.from(unsorted), length - unsorted);
  release(position);
}

/** Copies with one pass of bubble sort. That has no branch, and leaves insertion sort few to mispredict. */
function bubble(keys: Span<u64>, items: Span<u32>, length: i32, keysThere: Span<u64>, itemsThere: Span<u32>): void {
  let key = keys[0];
  let item = items[0];
  for (let i = 1; i < length; i++) {
    const nextKey = keys[i];
    const nextItem = items[i];
    const swap = -u64(nextKey < key);
    const keyChange = (key ^ nextKey) & swap;
    const itemChange = (item ^ nextItem) & u32(swap);
    keysThere[i - 1] = key ^ keyChange;
    itemsThere[i - 1] = item ^ itemChange;
    key = nextKey ^ keyChange;
    item = nextItem ^ itemChange;
  }
  keysThere[length - 1] = key;
  itemsThere[length - 1] = item;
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
