// biome-ignore-all lint/correctness/noPrecisionLoss: these literals are 64-bit integers
// Many rows end in the same numbers. An ending is printed once, as a byte for its length and then its text, and
// `starts` gives its address for each code, or 0.
import { addresses, listAddresses, MOST_ADDRESSES, prefetch } from "../memory/fetch";
import { Span } from "../memory/span";
import { preparePowers } from "./powers-of-ten";
import { printColumns } from "./write-rows";

const LINE: i32 = 64;
const RECENT_BITS: i32 = 10;
/** Addresses of endings by a hash of their text. Equal ones, as for p = 1, are then stored and cached once. */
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

/** An earlier ending with the same text as this one, or else this one. */
function firstOfItsKind(ending: usize, length: i32): usize {
  const slot = i32((leadingBytes(ending, 1 + length) * 0x9e3779b97f4a7c15) >> (64 - RECENT_BITS));
  if (recent[slot] !== 0 && isSameText(recent[slot], ending, 1 + length)) return recent[slot];
  recent[slot] = u32(ending);
  return ending;
}

/** Appends the endings of these codes to `store`, of which `used` bytes are taken. Returns how many are then. */
export function printEndings(
  codes: Span<u32>,
  rows: i32,
  separator: u8,
  added: i32,
  values: Span<f64>,
  logs: Span<f64>,
  hasLogs: Span<u8>,
  starts: Span<u32>,
  store: Span<u8>,
  used: i32,
): i32 {
  preparePowers();
  if (used === 0) recent.clear(1 << RECENT_BITS);
  for (let row = 0; row < rows; row++) {
    const ending = store.address(used);
    const end = printColumns(ending + 1, separator, added, rows, values.from(row), logs.from(row), hasLogs);
    const length = i32(end - ending) - 1;
    store[used] = u8(length);
    starts[codes[row]] = u32(firstOfItsKind(ending, length));
    // Most endings then take one cache line.
    if (starts[codes[row]] === u32(ending)) used += (length + LINE) & -LINE;
  }
  return used;
}

/** Replaces each cell by the address of the ending of code `cell >> shift`. False if one has none. */
export function findEndings(starts: Span<u32>, codeCount: u32, cells: Span<u32>, shift: i32, rows: i32): bool {
  for (let row = 0; row < rows; row++) if (cells[row] >> shift >= codeCount) return false;
  for (let start = 0; start < rows; start += MOST_ADDRESSES) {
    const listed = min(MOST_ADDRESSES, rows - start);
    listAddresses(starts, cells.from(start), shift, listed);
    prefetch(listed);
    for (let i = 0; i < listed; i++) {
      const address = load<u32>(addresses[i]);
      if (address === 0) return false;
      cells[start + i] = address;
    }
  }
  return true;
}
