// Finds where text can be cut between rows, so that the pieces can be scanned apart.
import { opaque } from "../memory/opaque";
import { Span } from "../memory/span";
import { LINE_FEED, QUOTE, RETURN } from "./ascii";
import { lineCount, splitRow, UNFINISHED } from "./split-row";

/** Text without quotes and returns is counted in stretches, too short to overflow a byte in each lane. */
const STRETCH: i32 = 2048;

function endsLine(text: Span<u8>, at: i32): bool {
  return text[at] === LINE_FEED || (text[at] === RETURN && text[at + 1] !== LINE_FEED);
}

/** The line ends in [start, end), or −1 if it has a quote. */
function countPlainLines(text: Span<u8>, start: i32, end: i32): i32 {
  let lines = 0;
  let at = start;
  if (ASC_FEATURE_SIMD) {
    const feeds = opaque(0x01010101 * i32(LINE_FEED));
    const returns = opaque(0x01010101 * i32(RETURN));
    const quote = opaque(0x01010101 * i32(QUOTE));
    for (; at + STRETCH <= end; at += STRETCH) {
      let counts = i8x16.splat(0);
      let odd = counts;
      for (let from = text.address(at), last = from + STRETCH; from < last; from += 32) {
        const first = v128.load(from);
        const second = v128.load(from, 16);
        counts = i8x16.sub(counts, i8x16.add(i8x16.eq(first, feeds), i8x16.eq(second, feeds)));
        odd = v128.or(odd, v128.or(i8x16.eq(first, quote), i8x16.eq(second, quote)));
        odd = v128.or(odd, v128.or(i8x16.eq(first, returns), i8x16.eq(second, returns)));
      }
      if (v128.any_true(odd)) break;
      const sums = i32x4.extadd_pairwise_i16x8_u(i16x8.extadd_pairwise_i8x16_u(counts));
      lines += i32x4.extract_lane(sums, 0) + i32x4.extract_lane(sums, 1);
      lines += i32x4.extract_lane(sums, 2) + i32x4.extract_lane(sums, 3);
    }
    let quotes = i8x16.splat(0);
    for (; at + 16 <= end; at += 16) {
      const bytes = v128.load(text.address(at));
      const loneReturns = v128.andnot(i8x16.eq(bytes, returns), i8x16.eq(v128.load(text.address(at), 1), feeds));
      lines += popcnt(i8x16.bitmask(v128.or(i8x16.eq(bytes, feeds), loneReturns)));
      quotes = v128.or(quotes, i8x16.eq(bytes, quote));
    }
    if (v128.any_true(quotes)) return -1;
  }
  for (; at < end; at++) {
    if (text[at] === QUOTE) return -1;
    lines += i32(endsLine(text, at));
  }
  return lines;
}

/** Returns where the last finished row ends, and reports the lines up to there. */
export function cutRows(text: Span<u8>, start: i32, end: i32, delimiter: u8, report: Span<i32>): i32 {
  // A last carriage return may be half of a line end.
  text[end] = LINE_FEED;
  let cut = end;
  while (cut > start && !endsLine(text, cut - 1)) cut--;
  let lines = countPlainLines(text, start, cut);
  if (lines < 0) {
    text[end] = 0;
    lines = 0;
    for (cut = start; ; lines += lineCount) {
      const next = splitRow(text, cut, end, delimiter, report, 0);
      if (next === UNFINISHED) break;
      cut = next;
    }
  }
  report[0] = lines;
  return cut;
}
