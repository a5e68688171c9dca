// biome-ignore-all lint/correctness/noPrecisionLoss: these literals are 64-bit integers
// Many rows end in the same numbers. A suffix is printed once, as a byte for its length and then its text, and
// `starts` gives its address for each row id shifted right, or 0.
import { addresses, listAddresses, MOST_ADDRESSES } from "../memory/fetch";
import { Span } from "../memory/span";
import { addedBytes, appendAdded } from "./added-columns";
import { Lines, lineEnds, lineRows } from "./lines";
import { copyText } from "./write-cell";

const LINE: i32 = 64;
/** No address: the suffix is about to be printed. */
const LISTED: u32 = 1;
const RECENT_BITS: i32 = 10;
/** Addresses of suffixes by a hash of their text. Equal ones, as for p = 1, are then stored and cached once. */
const recent = changetype<Span<u32>>(memory.data(4 << RECENT_BITS, 16));

/** The first `bytes` of the word at an address, for 1 byte or more. */
function leadingBytes(at: usize, bytes: i32): u64 {
  return load<u64>(at) & (u64.MAX_VALUE >> (8 * max(0, 8 - bytes)));
}

function isSameText(first: usize, second: usize, bytes: i32): bool {
  for (let i = 0; i < bytes; i += 8) {
    if (leadingBytes(first + i, bytes - i) !== leadingBytes(second + i, bytes - i)) return false;
  }
  return true;
}

/** An earlier suffix with the same text as this one, or else this one. */
function firstOfItsKind(suffix: usize, length: i32): usize {
  const slot = i32((leadingBytes(suffix, 1 + length) * 0x9e3779b97f4a7c15) >> (64 - RECENT_BITS));
  if (recent[slot] !== 0 && isSameText(recent[slot], suffix, 1 + length)) return recent[slot];
  recent[slot] = u32(suffix);
  return suffix;
}

/**
 * Finds the address of each row's suffix. Lists one row id for each that is not printed yet, and returns how many: if
 * any, print them and call `findPrinted`.
 */
export function findSuffixes(
  starts: Span<u32>,
  rowIds: Span<u32>,
  shift: i32,
  rows: i32,
  suffixes: Span<u32>,
  unprinted: Span<u32>,
): i32 {
  let count = 0;
  for (let start = 0; start < rows; start += MOST_ADDRESSES) {
    const listed = min(MOST_ADDRESSES, rows - start);
    const found = suffixes.from(start);
    listAddresses(starts, rowIds.from(start), shift, listed);
    for (let i = 0; i < listed; i++) found[i] = load<u32>(addresses[i]);
    for (let i = 0; i < listed; i++) {
      if (found[i] !== 0 || load<u32>(addresses[i]) !== 0) continue;
      store<u32>(addresses[i], LISTED);
      unprinted[count++] = rowIds[start + i];
    }
  }
  return count;
}

/** Prints the added columns in hand as the suffixes of these row ids. `used` bytes of `store` are taken; returns how many are then. */
export function printSuffixes(
  starts: Span<u32>,
  rowIds: Span<u32>,
  shift: i32,
  rows: i32,
  store: Span<u8>,
  used: i32,
): i32 {
  if (used === 0) recent.clear(1 << RECENT_BITS);
  for (Lines.open(addedBytes()); Lines.advance(rows, changetype<Span<u8>>(0)); ) {
    appendAdded();
    for (let line = 0, start = Lines.first; line < Lines.count; line++, start += Lines.stride) {
      const suffix = store.address(used);
      const length = lineEnds[line] - i32(start);
      store[used] = u8(length);
      copyText(suffix + 1, start, length);
      const first = firstOfItsKind(suffix, length);
      starts[rowIds[lineRows[line]] >> shift] = u32(first);
      // Most suffixes then take one cache line.
      if (first === suffix) used += (length + LINE) & -LINE;
    }
  }
  return used;
}

export function findPrinted(starts: Span<u32>, rowIds: Span<u32>, shift: i32, rows: i32, suffixes: Span<u32>): void {
  for (let row = 0; row < rows; row++) if (suffixes[row] <= LISTED) suffixes[row] = starts[rowIds[row] >> shift];
}
