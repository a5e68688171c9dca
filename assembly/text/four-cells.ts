// The cells of one column in four rows, a lane each. They are read from their ends, in words of four bytes.
import { Span } from "../memory/span";

/** The start and the end of two cells whose bounds are `stride` bytes apart. */
export function twoBounds(bounds: usize, stride: usize): v128 {
  return v128.load64_lane(bounds + stride, v128.load64_zero(bounds), 1);
}

export function endAddresses(text: Span<u8>, first: v128, second: v128): v128 {
  return i32x4.add(i32x4.shuffle(first, second, 1, 3, 5, 7), i32x4.splat(i32(text.address(0))));
}

export function lengthsOf(first: v128, second: v128): v128 {
  return i32x4.sub(i32x4.shuffle(first, second, 1, 3, 5, 7), i32x4.shuffle(first, second, 0, 2, 4, 6));
}

/** The last word of each cell, for `word` 0, or one further back. */
export function wordsBefore(ends: v128, word: i32): v128 {
  const back = 4 + 4 * word;
  let words = v128.load32_zero(i32x4.extract_lane(ends, 0) - back);
  words = v128.load32_lane(i32x4.extract_lane(ends, 1) - back, words, 1);
  words = v128.load32_lane(i32x4.extract_lane(ends, 2) - back, words, 2);
  return v128.load32_lane(i32x4.extract_lane(ends, 3) - back, words, 3);
}

/** For each byte of a cell's last word, or one further back: the bytes between it and the end. */
export function distancesOf(word: i32): i32 {
  return 0x00010203 + 0x04040404 * word;
}

/** Each lane's lowest byte in all of its bytes. */
export function spread(lengths: v128): v128 {
  return i8x16.shuffle(lengths, lengths, 0, 0, 0, 0, 4, 4, 4, 4, 8, 8, 8, 8, 12, 12, 12, 12);
}
