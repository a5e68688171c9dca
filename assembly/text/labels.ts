// biome-ignore-all lint/correctness/noPrecisionLoss: these literals are 64-bit integers
import { Span, span, zeros } from "../memory/span";

const MIXER: u64 = 0x9e3779b97f4a7c15;

/** Up to 7 bytes without loss: they are the high bytes, and the lowest bit that is set marks their start. */
function shortKey(at: usize, length: i32): u64 {
  return ((load<u64>(at) << 8) | 2) << u64(56 - 8 * length);
}

/** Longer text is hashed, to an odd key. */
function keyOf(at: usize, length: i32): u64 {
  if (length < 8) return shortKey(at, length);
  let hash = load<u64>(at + usize(length) - 8) + u64(length);
  for (let i = 0; i + 8 < length; i += 8) hash = rotl(hash * MIXER, 29) ^ load<u64>(at + usize(i));
  return (hash * MIXER) | 1;
}

function isSameText(text: Span<u8>, cell: Span<i32>, other: Span<i32>): bool {
  const length = cell[1] - cell[0];
  return length === other[1] - other[0] && memory.compare(text.address(cell[0]), text.address(other[0]), length) === 0;
}

/** Most columns have few labels, and clearing a table for a label in every row would take longer than coding them. */
const FEW_BITS: i32 = 8;
const RECENT_BITS: i32 = 8;
/** An entry is a text of up to 16 bytes, its length plus one, and its code. */
const ENTRY_BYTES: i32 = 32;
const recent = memory.data(ENTRY_BYTES << RECENT_BITS, 64);
/** An entry is the key of a text of up to 7 bytes, and its code. */
const recentShort = memory.data(16 << RECENT_BITS, 64);
const BYTE_MASKS = memory.data<i64>([-1, -1, 0, 0]);

function shortText(at: usize, length: i32): v128 {
  return v128.and(v128.load(at), v128.load(BYTE_MASKS + 16 - min<u32>(length, 16)));
}

function entryOf(bytes: v128): usize {
  const word = u64(i64x2.extract_lane(bytes, 0) + i64x2.extract_lane(bytes, 1));
  return recent + usize((word * MIXER) >> (64 - RECENT_BITS)) * ENTRY_BYTES;
}

function remember(at: usize, length: i32, code: u32): void {
  if (length <= 7) {
    const key = shortKey(at, length);
    store<u64>(shortEntryOf(key), key);
    store<u32>(shortEntryOf(key), code, 8);
  } else if (ASC_FEATURE_SIMD) {
    const bytes = shortText(at, length);
    const entry = entryOf(bytes);
    v128.store(entry, bytes);
    store<i32>(entry, length <= 16 ? length + 1 : 0, 16);
    store<u32>(entry, code, 20);
  }
}

/** Codes the rows from `from` on, for as long as their texts were met lately. Returns where it stopped. */
function encodeRecent(text: Span<u8>, cells: Span<i32>, width: i32, from: i32, rows: i32, codes: Span<u32>): i32 {
  let row = from;
  for (let cell = cells.from(2 * width * row); row < rows; row++, cell = cell.from(2 * width)) {
    const length = cell[1] - cell[0];
    const bytes = inline.always(shortText(text.address(cell[0]), length));
    const entry = inline.always(entryOf(bytes));
    if (v128.any_true(v128.xor(bytes, v128.load(entry))) || load<i32>(entry, 16) !== length + 1) break;
    codes[row] = load<u32>(entry, 20);
  }
  return row;
}

function shortEntryOf(key: u64): usize {
  return recentShort + (usize((key * MIXER) >> (60 - RECENT_BITS)) & ~15);
}

/** `encodeRecent` for texts that fit a word. */
function encodeShort(text: Span<u8>, cells: Span<i32>, width: i32, from: i32, rows: i32, codes: Span<u32>): i32 {
  let code = codes.address(from);
  for (let cell = cells.address(2 * width * from), end = codes.address(rows); code < end; code += 4) {
    const length = load<i32>(cell, 4) - load<i32>(cell);
    if (length > 7) break;
    const key = inline.always(shortKey(text.address(load<i32>(cell)), length));
    const entry = inline.always(shortEntryOf(key));
    if (load<u64>(entry) !== key) break;
    store<u32>(code, load<u32>(entry, 8));
    cell += 8 * width;
  }
  return i32((code - codes.address(0)) >> 2);
}

/** Numbers the distinct texts of a column in order of appearance. `firstRows` gets a row for each; returns how many. */
export function encodeLabels(
  text: Span<u8>,
  cells: Span<i32>,
  width: i32,
  column: i32,
  rows: i32,
  codes: Span<u32>,
  firstRows: Span<i32>,
): i32 {
  const count = encodeWithin(FEW_BITS, text, cells.from(2 * column), width, rows, codes, firstRows);
  return count >= 0 ? count : encodeWithin(33 - clz(rows), text, cells.from(2 * column), width, rows, codes, firstRows);
}

/** Gives up with −1 once the labels would fill over half of 2^bits slots. */
function encodeWithin(
  bits: i32,
  text: Span<u8>,
  own: Span<i32>,
  width: i32,
  rows: i32,
  codes: Span<u32>,
  firstRows: Span<i32>,
): i32 {
  const mask = (1 << bits) - 1;
  const slots = zeros<i32>(mask + 1);
  const keys = span<u64>(1 << (bits - 1));
  let count = 0;
  memory.fill(recent, 0, ENTRY_BYTES << RECENT_BITS);
  memory.fill(recentShort, 0, 16 << RECENT_BITS);
  for (let row = 0; row < rows; row++) {
    row = encodeShort(text, own, width, row, rows, codes);
    if (ASC_FEATURE_SIMD) row = encodeRecent(text, own, width, row, rows, codes);
    if (row === rows) break;
    const cell = own.from(2 * row * width);
    const key = inline.always(keyOf(text.address(cell[0]), cell[1] - cell[0]));
    let slot = i32((key * MIXER) >> u64(64 - bits));
    for (; slots[slot] !== 0; slot = (slot + 1) & mask) {
      const code = slots[slot] - 1;
      if (keys[code] === key && ((key & 1) === 0 || isSameText(text, cell, own.from(2 * firstRows[code] * width))))
        break;
    }
    if (slots[slot] === 0) {
      if (2 * count > mask) return -1;
      keys[count] = key;
      firstRows[count] = row;
      slots[slot] = ++count;
    }
    codes[row] = slots[slot] - 1;
    remember(text.address(cell[0]), cell[1] - cell[0], codes[row]);
  }
  return count;
}
