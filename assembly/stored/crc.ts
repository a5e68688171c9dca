import { Span, span } from "../memory/span";

/** Extends a CRC-32, as gzip and PNG compute it, over more bytes. Start from 0. */
export function crc32(crc: u32, bytes: Span<u8>, length: i32): u32 {
  const table = span<u32>(256);
  for (let byte: u32 = 0; byte < 256; byte++) {
    let remainder = byte;
    for (let bit = 0; bit < 8; bit++) remainder = remainder & 1 ? (remainder >> 1) ^ 0xedb88320 : remainder >> 1;
    table[byte] = remainder;
  }
  let state = ~crc;
  for (let i = 0; i < length; i++) state = table[(state ^ bytes[i]) & 255] ^ (state >> 8);
  return ~state;
}
