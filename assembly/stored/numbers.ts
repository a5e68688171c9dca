// The numbers of tally and model files. docs/scaling-out.md describes the format.
import { Span } from "../memory/span";

/** 2^53: whole numbers below it are written in few bytes. */
const WHOLE_LIMIT: f64 = 9007199254740992.0;
const RAW_DOUBLE: u8 = 1;

/** Writes the rows of a block whose columns are `stride` apart. A value takes at most 9 bytes. Returns the bytes. */
export function writeNumbers(block: Span<f64>, stride: i32, columns: i32, length: i32, bytes: Span<u8>): i32 {
  let at = 0;
  for (let i = 0; i < length; i++) {
    for (let column = 0; column < columns; column++) {
      const value = block[column * stride + i];
      if (value >= 0.0 && value < WHOLE_LIMIT && Math.floor(value) === value) {
        let rest = u64(value) << 1;
        for (; rest >= 128; rest >>= 7) bytes[at++] = u8(rest) | 128;
        bytes[at++] = u8(rest);
      } else {
        bytes[at] = RAW_DOUBLE;
        store<f64>(bytes.address(at + 1), value);
        at += 9;
      }
    }
  }
  return at;
}

/** The reverse of `writeNumbers`. Returns the bytes read, or −1 if `available` bytes do not hold the rows. */
export function readNumbers(
  bytes: Span<u8>,
  available: i32,
  stride: i32,
  columns: i32,
  length: i32,
  block: Span<f64>,
): i32 {
  let at = 0;
  for (let i = 0; i < length; i++) {
    for (let column = 0; column < columns; column++) {
      if (at >= available) return -1;
      if (bytes[at] === RAW_DOUBLE) {
        if (at + 9 > available) return -1;
        block[column * stride + i] = load<f64>(bytes.address(at + 1));
        at += 9;
        continue;
      }
      let doubled: u64 = 0;
      for (let shift: u64 = 0, more = true; more; shift += 7) {
        if (at >= available || shift > 49) return -1;
        more = bytes[at] >= 128;
        doubled |= u64(bytes[at++] & 127) << shift;
      }
      block[column * stride + i] = f64(doubled >> 1);
    }
  }
  return at;
}
