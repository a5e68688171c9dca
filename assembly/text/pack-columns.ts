// biome-ignore-all lint/correctness/noPrecisionLoss: these literals are 64-bit integers
// Columns in few bytes. Whole numbers are stored as their distances from the least, in as many bytes as the largest
// needs; other columns stay doubles. Both directions may touch 15 bytes past the end.
import { opaque } from "../memory/opaque";
import { Span } from "../memory/span";
import { firstMisfit } from "./parse-column";

/** The least value, then the bytes a value. */
const HEADER_BYTES: usize = 9;
const RAW: u8 = 8;
/** Adding 2^52 leaves a small whole number in the low bits of a double. */
const SHIFTER: f64 = 4503599627370496.0;

/** Stores the header, and returns the bytes a value. */
function writeHeader(values: Span<f64>, rows: i32, at: usize): u8 {
  let least = values[0];
  let most = least;
  let isWhole = true;
  let i = 0;
  if (ASC_FEATURE_SIMD) {
    let lows = f64x2.splat(least);
    let highs = lows;
    let fractional = i64x2.splat(0);
    for (; i + 4 <= rows; i += 4) {
      const first = v128.load(values.address(i));
      const second = v128.load(values.address(i), 16);
      lows = f64x2.pmin(lows, f64x2.pmin(first, second));
      highs = f64x2.pmax(highs, f64x2.pmax(first, second));
      const odd = v128.or(f64x2.ne(f64x2.trunc(first), first), f64x2.ne(f64x2.trunc(second), second));
      fractional = v128.or(fractional, odd);
    }
    least = min(f64x2.extract_lane(lows, 0), f64x2.extract_lane(lows, 1));
    most = max(f64x2.extract_lane(highs, 0), f64x2.extract_lane(highs, 1));
    isWhole = !v128.any_true(fractional);
  }
  for (; i < rows; i++) {
    least = min(least, values[i]);
    most = max(most, values[i]);
    if (trunc(values[i]) !== values[i]) isWhole = false;
  }
  const isNarrow = isWhole && most - least <= f64(u32.MAX_VALUE) && abs(least) < SHIFTER;
  const size = isNarrow ? u8((39 - clz(u32(most - least))) >> 3) : RAW;
  store<f64>(at, least);
  store<u8>(at, size, 8);
  return size;
}

/** For each byte of four words, its place among four values of `size` bytes. The others get places past the end. */
function packedPlaces(size: usize): v128 {
  const inWord = i32x4.splat(0x03020100);
  const places = i8x16.add(inWord, i32x4.mul(i32x4(0, 1, 2, 3), i32x4.splat(i32(size) * 0x01010101)));
  return v128.or(places, i8x16.ge_s(inWord, i8x16.splat(i8(size))));
}

/** The reverse: for each packed byte, its place in the four words. */
function wordPlaces(size: usize): v128 {
  if (size === 1) return i32x4.splat(0x0c080400);
  if (size === 2) return i64x2.splat(0x0d0c090805040100);
  if (size === 3) return i32x4(0x04020100, 0x09080605, 0x0e0d0c0a, 0);
  return i32x4(0x03020100, 0x07060504, 0x0b0a0908, 0x0f0e0d0c);
}

function packWholeNumbers(values: Span<f64>, rows: i32, offset: f64, size: usize, at: usize): void {
  let i = 0;
  if (ASC_FEATURE_SIMD) {
    const places = wordPlaces(size);
    const offsets = f64x2.splat(offset);
    for (; i + 4 <= rows; i += 4) {
      const first = f64x2.add(v128.load(values.address(i)), offsets);
      const second = f64x2.add(v128.load(values.address(i), 16), offsets);
      v128.store(at + size * i, i8x16.swizzle(i32x4.shuffle(first, second, 0, 2, 4, 6), places));
    }
  }
  for (; i < rows; i++) store<u32>(at + size * i, u32(reinterpret<u64>(values[i] + offset)));
}

/** Packs at least one value. Returns the address that follows them. */
export function packColumn(values: Span<f64>, rows: i32, header: usize): usize {
  const size = usize(writeHeader(values, rows, header));
  const at = header + HEADER_BYTES;
  if (size === RAW) memory.copy(at, values.address(0), 8 * rows);
  else if (size > 0) packWholeNumbers(values, rows, SHIFTER - load<f64>(header), size, at);
  return at + size * rows;
}

/** Packs `width` columns that start `stride` values apart. Returns the bytes. */
export function packColumns(values: Span<f64>, stride: i32, width: i32, rows: i32, packed: Span<u8>): i32 {
  let at = packed.address(0);
  for (let column = 0; column < width; column++) at = packColumn(values.from(column * stride), rows, at);
  return i32(at - packed.address(0));
}

/** The address that follows a packed column. */
export function skipColumn(header: usize, rows: i32): usize {
  return header + HEADER_BYTES + usize(load<u8>(header, 8)) * rows;
}

/** No value of a packed column is above this. */
export function packedBound(header: usize): f64 {
  const size = load<u8>(header, 8);
  return size === RAW ? Infinity : load<f64>(header) + f64(i64(1) << (8 * size));
}

export function packedValue(header: usize, row: i32): f64 {
  const size = usize(load<u8>(header, 8));
  const at = header + HEADER_BYTES + size * row;
  return size === RAW ? load<f64>(at) : load<f64>(header) + f64(load<i64>(at) & ((i64(1) << (8 * size)) - 1));
}

/** Unpacks `rows` values from row `first` on. To whole numbers of 32 bits, another may be `added`. */
export function unpackRows(header: usize, first: i32, rows: i32, values: Span<f64>, added: f64 = 0.0): void {
  const least = load<f64>(header) + added;
  const size = usize(load<u8>(header, 8));
  const at = header + HEADER_BYTES + size * first;
  if (size === RAW) {
    values.copy(changetype<Span<f64>>(at), rows);
    return;
  }
  let i = 0;
  if (ASC_FEATURE_SIMD) {
    const places = packedPlaces(size);
    const shifters = opaque(i32(reinterpret<u64>(SHIFTER) >> 32));
    const offsets = f64x2.splat(least - SHIFTER);
    for (let from = at, to = values.address(0); i + 4 <= rows; i += 4, from += 4 * size, to += 32) {
      const words = i8x16.swizzle(v128.load(from), places);
      v128.store(to, f64x2.add(i32x4.shuffle(words, shifters, 0, 4, 1, 5), offsets));
      v128.store(to, f64x2.add(i32x4.shuffle(words, shifters, 2, 6, 3, 7), offsets), 16);
    }
  }
  for (; i < rows; i++) values[i] = added + inline.always(packedValue(header, first + i));
}

/** The reverse of `packColumns`. Returns the bytes. */
export function unpackColumns(packed: Span<u8>, width: i32, rows: i32, values: Span<f64>, stride: i32): i32 {
  let at = packed.address(0);
  for (let column = 0; column < width; column++, at = skipColumn(at, rows)) {
    unpackRows(at, 0, rows, values.from(column * stride));
  }
  return i32(at - packed.address(0));
}

/**
 * `unpackColumns` for the selected rows alone. `places` gets the number of each, counted from `firstRow`, and needs room
 * for one more. Returns how many they are.
 */
export function unpackSelected(
  packed: Span<u8>,
  width: i32,
  rows: i32,
  selected: Span<u8>,
  firstRow: i32,
  places: Span<u32>,
  values: Span<f64>,
  stride: i32,
): i32 {
  let count = 0;
  for (let row = 0; row < rows; row++) {
    places[count] = firstRow + row;
    count += selected[row];
  }
  for (let column = 0, at = packed.address(0); column < width; column++, at = skipColumn(at, rows)) {
    const own = values.from(column * stride);
    for (let i = 0; i < count; i++) own[i] = inline.always(packedValue(at, places[i] - firstRow));
  }
  return count;
}

/** Unpacks one column, and returns its `firstMisfit`. The header mostly shows that there is none. */
export function readPacked(
  packed: Span<u8>,
  rows: i32,
  isWhole: bool,
  least: f64,
  greatest: f64,
  values: Span<f64>,
): i32 {
  const header = packed.address(0);
  unpackRows(header, 0, rows, values);
  const lowest = load<f64>(header);
  if (load<u8>(header, 8) !== RAW && lowest >= least && lowest + f64(u32.MAX_VALUE) <= greatest) return -1;
  return firstMisfit(values, rows, isWhole, least, greatest);
}
