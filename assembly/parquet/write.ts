// biome-ignore-all lint/correctness/noPrecisionLoss: these literals are 64-bit integers
// From a column's values to the parts of a Parquet page.
import { Span, zeros } from "../memory/span";
import { NULL_MARK } from "../text/entries";

/** Moves the values of the selected rows to the top, and returns their number. */
export function keepSelected(values: Span<f64>, selected: Span<u8>, rows: i32): i32 {
  let count = 0;
  for (let row = 0; row < rows; row++) {
    values[count] = values[row];
    count += i32(selected[row] !== 0);
  }
  return count;
}

/** The least double stands for all that are smaller, since 0 would claim certainty. */
export function keepAboveZero(values: Span<f64>, logs: Span<f64>, rows: i32): void {
  for (let row = 0; row < rows; row++) if (values[row] === 0.0 && logs[row] > -Infinity) values[row] = f64.MIN_VALUE;
}

/** Moves the values that are not NaN to the top, and returns their number. `levels` gets 1 for their rows. */
export function dropMissing(values: Span<f64>, rows: i32, levels: Span<u32>): i32 {
  let count = 0;
  for (let row = 0; row < rows; row++) {
    const value = values[row];
    values[count] = value;
    levels[row] = u32(!isNaN(value));
    count += i32(!isNaN(value));
  }
  return count;
}

/** The same for the cells of entries. */
export function dropNulls(text: Span<u8>, cells: Span<i32>, rows: i32, levels: Span<u32>): i32 {
  let count = 0;
  for (let row = 0; row < rows; row++) {
    levels[row] = u32(text[cells[2 * row] - 1] !== NULL_MARK);
    store<u64>(cells.address(2 * count), load<u64>(cells.address(2 * row)));
    count += levels[row];
  }
  return count;
}

/** Lists the distinct values in order of appearance, and gives each its code. Returns their number, or −1 past `most`. */
export function encodeNumbers(values: Span<f64>, count: i32, most: i32, codes: Span<u32>, distinct: Span<f64>): i32 {
  const bits = 33 - clz(most | 1);
  const mask = (1 << bits) - 1;
  const slots = zeros<i32>(mask + 1);
  const given = changetype<Span<u64>>(values);
  const known = changetype<Span<u64>>(distinct);
  let found = 0;
  for (let i = 0; i < count; i++) {
    const key = given[i];
    let slot = i32(((key ^ (key >> 32)) * 0x9e3779b97f4a7c15) >> u64(64 - bits));
    while (slots[slot] !== 0 && known[slots[slot] - 1] !== key) slot = (slot + 1) & mask;
    if (slots[slot] === 0) {
      if (found === most) return -1;
      known[found] = key;
      slots[slot] = ++found;
    }
    codes[i] = slots[slot] - 1;
  }
  return found;
}

/** Packs values of `width` bits, padded to whole groups of eight. Returns the bytes. */
export function packBits(values: Span<u32>, count: i32, width: i32, out: Span<u8>): i32 {
  const bytes = ((count + 7) >> 3) * width;
  let at = out.address(0);
  let word: u64 = 0;
  for (let i = 0, filled: u64 = 0; i < count; i++) {
    word |= u64(values[i]) << filled;
    filled += width;
    store<u64>(at, word);
    at += usize(filled >> 3);
    word >>= filled & 56;
    filled &= 7;
  }
  memory.fill(at, 0, out.address(bytes) - at);
  store<u8>(at, u8(word));
  return bytes;
}

/** Stores the least and the greatest value in `range`. Then turns whole numbers into integers of `bytes` bytes, in place. */
export function storeNumbers(values: Span<f64>, count: i32, bytes: i32, isWhole: bool, range: Span<f64>): void {
  let least: f64 = Infinity;
  let greatest: f64 = -Infinity;
  for (let i = 0; i < count; i++) {
    const value = values[i];
    if (value < least) least = value;
    if (value > greatest) greatest = value;
    if (isWhole && bytes === 4) store<i32>(values.address(0) + 4 * usize(i), i32(value));
    else if (isWhole) store<i64>(values.address(i), i64(value));
  }
  range[0] = least;
  range[1] = greatest;
}
