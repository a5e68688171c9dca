// biome-ignore-all lint/correctness/noPrecisionLoss: these literals are 64-bit integers
export const TAB: u8 = 9;
export const LINE_FEED: u8 = 10;
export const RETURN: u8 = 13;
export const SPACE: u8 = 32;
export const QUOTE: u8 = 34;
export const HASH: u8 = 35;
export const APOSTROPHE: u8 = 39;
export const PLUS: u8 = 43;
export const COMMA: u8 = 44;
export const MINUS: u8 = 45;
export const POINT: u8 = 46;
export const ZERO: u8 = 48;
export const EQUALS: u8 = 61;
export const AT: u8 = 64;
export const LOWER_E: u8 = 101;

/** "NA" as a little-endian word. */
export const NA: u16 = 0x414e;
/** "00000000" as a word. */
export const EIGHT_ZEROS: u64 = 0x3030303030303030;

export function isDigit(byte: u8): bool {
  return u32(byte) - ZERO < 10;
}

export function isLineEnd(byte: u8): bool {
  return byte === LINE_FEED || byte === RETURN;
}
