// The results of rows. A slot's encoded p and adjusted value stand side by side, so that a row costs one cache miss.
import { addresses, listAddresses, MOST_ADDRESSES, prefetch } from "../memory/fetch";
import { Span } from "../memory/span";

/** Writes the pairs of so many ids, each with 2^bits slots. An id's values stand at its entry in `index`, if there is one. */
export function pairResults(
  encodedP: Span<f64>,
  adjustedValues: Span<f64>,
  bits: i32,
  index: Span<u32>,
  length: i32,
  pairs: Span<f64>,
): void {
  const hasIndex = changetype<usize>(index) !== 0;
  const mask = (1 << bits) - 1;
  for (let start = 0; start < length; start += MOST_ADDRESSES) {
    const end = min(length, start + MOST_ADDRESSES);
    if (hasIndex) {
      listAddresses(encodedP, index.from(start), 0, end - start);
      prefetch(end - start);
      for (let i = start; i < end; i++) addresses[i - start] = u32(adjustedValues.address(index[i] << bits));
      prefetch(end - start);
    }
    for (let slot = start << bits; slot < end << bits; slot++) {
      const place: i32 = hasIndex ? index[slot >> bits] : slot >> bits;
      pairs[2 * slot] = encodedP[place];
      pairs[2 * slot + 1] = adjustedValues[(place << bits) | (slot & mask)];
    }
  }
}

export function gatherPairs(
  pairs: Span<f64>,
  rowIds: Span<u32>,
  shift: i32,
  length: i32,
  encodedP: Span<f64>,
  adjustedValues: Span<f64>,
): void {
  let i = 0;
  if (ASC_FEATURE_SIMD) {
    while (length - i >= 4) {
      const listed = min(MOST_ADDRESSES, (length - i) & ~3);
      listAddresses(changetype<Span<v128>>(pairs), rowIds.from(i), shift, listed);
      fetchPairs(listed, encodedP.from(i), adjustedValues.from(i));
      i += listed;
    }
  }
  for (; i < length; i++) {
    encodedP[i] = pairs[2 * (rowIds[i] >> shift)];
    adjustedValues[i] = pairs[2 * (rowIds[i] >> shift) + 1];
  }
}

function fetchPairs(length: i32, firsts: Span<f64>, seconds: Span<f64>): void {
  for (let i = 0; i < length; i += 4) {
    const listed = addresses.address(i);
    const a = v128.load(load<u32>(listed));
    const b = v128.load(load<u32>(listed, 4));
    const c = v128.load(load<u32>(listed, 8));
    const d = v128.load(load<u32>(listed, 12));
    v128.store(firsts.address(i), f64x2.shuffle(a, b, 0, 2));
    v128.store(firsts.address(i), f64x2.shuffle(c, d, 0, 2), 16);
    v128.store(seconds.address(i), f64x2.shuffle(a, b, 1, 3));
    v128.store(seconds.address(i), f64x2.shuffle(c, d, 1, 3), 16);
  }
}

/** The first row that is not missing and has no adjusted value, or −1. */
export function firstUnseen(pairs: Span<f64>, slots: u32, rowIds: Span<u32>, shift: i32, length: i32): i32 {
  for (let i = 0; i < length; i++) {
    const slot = rowIds[i] >> shift;
    if (slot >= slots || (isNaN(pairs[2 * slot + 1]) && rowIds[i] !== 0)) return i;
  }
  return -1;
}
