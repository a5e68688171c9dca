// biome-ignore-all lint/correctness/noPrecisionLoss: these literals are 64-bit integers
// Quick ways to code the rows whose labels were met before. They need SIMD.
import { opaque } from "../memory/opaque";
import { Span } from "../memory/span";
import { distancesOf, endAddresses, lengthsOf, spread, twoBounds, wordsBefore } from "./four-cells";

export const MIXER: u64 = 0x9e3779b97f4a7c15;

const RECENT_BITS: i32 = 8;
/** An entry is a text of up to 16 bytes, its length plus one, and its code. */
const ENTRY_BYTES: i32 = 32;
const recent = memory.data(ENTRY_BYTES << RECENT_BITS, 64);
/** The padded words of the first four labels. */
const firstWords = changetype<Span<u32>>(memory.data(16, 16));
/** No cell has this word: padding comes first. */
const NO_WORD: u32 = 0xff000000;
const BYTE_MASKS = memory.data<i64>([-1, -1, 0, 0]);

function shortText(at: usize, length: i32): v128 {
  return v128.and(v128.load(at), v128.load(BYTE_MASKS + 16 - min<u32>(length, 16)));
}

function entryOf(bytes: v128): usize {
  const word = u64(i64x2.extract_lane(bytes, 0) + i64x2.extract_lane(bytes, 1));
  return recent + usize((word * MIXER) >> (64 - RECENT_BITS)) * ENTRY_BYTES;
}

export function forgetLabels(): void {
  memory.fill(recent, 0, ENTRY_BYTES << RECENT_BITS);
  v128.store(firstWords.address(0), i32x4.splat(NO_WORD));
}

export function rememberLabel(at: usize, length: i32, code: u32): void {
  const bytes = shortText(at, length);
  const entry = entryOf(bytes);
  v128.store(entry, bytes);
  store<i32>(entry, length <= 16 ? length + 1 : 0, 16);
  store<u32>(entry, code, 20);
  if (code < 4 && length <= 4) firstWords[code] = load<u32>(at + length - 4) | u32(u64(u32.MAX_VALUE) >> (8 * length));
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

/** The last word of each cell. Bytes before its start become 255, which no text has. */
function paddedWords(ends: v128, reach: v128, distances: v128): v128 {
  return v128.or(inline.always(wordsBefore(ends, 0)), i8x16.le_s(reach, distances));
}

/** `encodeRecent`, four rows at a time, for the first four labels if they have up to four bytes, as strands and contexts do. */
function encodeFirstFour(text: Span<u8>, cells: Span<i32>, width: i32, from: i32, rows: i32, codes: Span<u32>): i32 {
  const distances = opaque(distancesOf(0));
  const longest = opaque(4);
  const zeroth = opaque(firstWords[0]);
  const first = opaque(firstWords[1]);
  const second = opaque(firstWords[2]);
  const third = opaque(firstWords[3]);
  const stride = usize(8 * width);
  let row = from;
  for (let bounds = cells.address(2 * width * row); row + 4 <= rows; row += 4, bounds += 4 * stride) {
    const lower = twoBounds(bounds, stride);
    const upper = twoBounds(bounds + 2 * stride, stride);
    const lengths = inline.always(lengthsOf(lower, upper));
    const words = inline.always(paddedWords(endAddresses(text, lower, upper), spread(lengths), distances));
    const isOdd = v128.or(i32x4.eq(words, first), i32x4.eq(words, third));
    const isHigh = v128.or(i32x4.eq(words, second), i32x4.eq(words, third));
    const isKnown = v128.or(v128.or(isOdd, isHigh), i32x4.eq(words, zeroth));
    if (!i32x4.all_true(v128.andnot(isKnown, i32x4.gt_s(lengths, longest)))) break;
    v128.store(codes.address(row), i32x4.neg(i32x4.add(isOdd, i32x4.add(isHigh, isHigh))));
  }
  return row;
}

/** The same while they repeat the row before, as chromosomes do, for a label of up to 8 bytes. */
function encodeRun(text: Span<u8>, cells: Span<i32>, width: i32, from: i32, rows: i32, codes: Span<u32>): i32 {
  const before = cells.from(2 * width * (from - 1));
  const length = before[1] - before[0];
  if (length > 8) return from;
  const label = v128.load64_splat(text.address(before[0]));
  const mask = v128.load64_splat(BYTE_MASKS + 16 - length);
  const own = opaque(length);
  const code = opaque(codes[from - 1]);
  const stride = usize(8 * width);
  let row = from;
  for (let bounds = cells.address(2 * width * row); row + 4 <= rows; row += 4, bounds += 4 * stride) {
    const lengths = inline.always(lengthsOf(twoBounds(bounds, stride), twoBounds(bounds + 2 * stride, stride)));
    const lower = v128.xor(inline.always(twoTexts(text, bounds, stride)), label);
    const upper = v128.xor(inline.always(twoTexts(text, bounds + 2 * stride, stride)), label);
    if (v128.any_true(v128.or(v128.and(v128.or(lower, upper), mask), v128.xor(lengths, own)))) break;
    v128.store(codes.address(row), code);
  }
  return row;
}

function twoTexts(text: Span<u8>, bounds: usize, stride: usize): v128 {
  return v128.load64_lane(
    text.address(load<i32>(bounds + stride)),
    v128.load64_zero(text.address(load<i32>(bounds))),
    1,
  );
}

/** Codes the rows from `from` on, which is not the first, until one may be new. Returns where it stopped. */
export function encodeKnown(text: Span<u8>, cells: Span<i32>, width: i32, from: i32, rows: i32, codes: Span<u32>): i32 {
  const row = encodeFirstFour(text, cells, width, encodeRun(text, cells, width, from, rows, codes), rows, codes);
  return encodeRecent(text, cells, width, row, rows, codes);
}
