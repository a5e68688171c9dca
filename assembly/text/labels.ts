// biome-ignore-all lint/correctness/noPrecisionLoss: these literals are 64-bit integers
import { Span, span, zeros } from "../memory/span";

const MIXER: u64 = 0x9e3779b97f4a7c15;

/** Up to 7 bytes and their number, packed without loss; longer text is hashed, with the top bit set. */
function keyOf(at: usize, length: i32): u64 {
  if (length < 8) return (load<u64>(at) & ((u64(1) << u64(8 * length)) - 1)) | (u64(length) << 56);
  let hash = load<u64>(at + usize(length) - 8) + u64(length);
  for (let i = 0; i + 8 < length; i += 8) hash = rotl(hash * MIXER, 29) ^ load<u64>(at + usize(i));
  return hash | (u64(1) << 63);
}

function isSameText(text: Span<u8>, cell: Span<i32>, other: Span<i32>): bool {
  const length = cell[1] - cell[0];
  return length === other[1] - other[0] && memory.compare(text.address(cell[0]), text.address(other[0]), length) === 0;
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
  const bits = 33 - clz(rows);
  const mask = (1 << bits) - 1;
  const slots = zeros<i32>(mask + 1);
  const keys = span<u64>(rows);
  const own = cells.from(2 * column);
  let count = 0;
  for (let row = 0; row < rows; row++) {
    const cell = own.from(2 * row * width);
    const key = inline.always(keyOf(text.address(cell[0]), cell[1] - cell[0]));
    let slot = i32((key * MIXER) >> u64(64 - bits));
    for (; slots[slot] !== 0; slot = (slot + 1) & mask) {
      const code = slots[slot] - 1;
      if (keys[code] === key && (i64(key) >= 0 || isSameText(text, cell, own.from(2 * firstRows[code] * width)))) break;
    }
    if (slots[slot] === 0) {
      keys[count] = key;
      firstRows[count] = row;
      slots[slot] = ++count;
    }
    codes[row] = slots[slot] - 1;
  }
  return count;
}
