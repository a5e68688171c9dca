import { Span, span, zeros } from "../memory/span";
import { encodeKnown, forgetLabels, MIXER, rememberLabel } from "./known-labels";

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
  if (ASC_FEATURE_SIMD) forgetLabels();
  for (let row = 0; row < rows; row++) {
    // Where every row is new, as names are, looking for known labels is wasted.
    if (ASC_FEATURE_SIMD && count < row) row = encodeKnown(text, own, width, row, rows, codes);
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
    if (ASC_FEATURE_SIMD) rememberLabel(text.address(cell[0]), cell[1] - cell[0], codes[row]);
  }
  return count;
}
