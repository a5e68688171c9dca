import { Span } from "../memory/span";
import {
  APOSTROPHE,
  AT,
  COMMA,
  EQUALS,
  isDigit,
  isLineEnd,
  LOWER_E,
  MINUS,
  PLUS,
  POINT,
  QUOTE,
  SPACE,
  TAB,
} from "./ascii";

export function copySixteen(at: usize, source: usize): void {
  if (ASC_FEATURE_SIMD) {
    v128.store(at, v128.load(source));
  } else {
    store<u64>(at, load<u64>(source));
    store<u64>(at, load<u64>(source, 8), 8);
  }
}

/** Copies in whole words, which beats a call to `memory.copy` on short text. It reads and writes up to 16 bytes too many. */
export function copyText(at: usize, source: usize, length: i32): usize {
  inline.always(copySixteen(at, source));
  if (length > 16) for (let i = 16; i < length; i += 16) inline.always(copySixteen(at + i, source + i));
  return at + usize(length);
}

/** Whether a spreadsheet would run the text. A signed number and a strand's lone sign are harmless. */
function isFormula(text: Span<u8>, start: i32, end: i32): bool {
  let at = start;
  while (at < end && text[at] <= SPACE) at++;
  if (at === end) return false;
  const first = text[at];
  if (first !== PLUS && first !== MINUS) return first === EQUALS || first === AT;
  for (at++; at < end; at++) {
    const byte = text[at];
    if (isDigit(byte) || byte === POINT || byte === COMMA) continue;
    if ((byte | 32) !== LOWER_E || !(isDigit(text[at - 1]) || text[at - 1] === POINT)) return true;
    if (text[at + 1] === PLUS || text[at + 1] === MINUS) at++;
  }
  return false;
}

function needsQuotes(text: Span<u8>, start: i32, end: i32, separator: u8): bool {
  if (end > start && (text[start] === SPACE || text[end - 1] === SPACE)) return true;
  for (let at = start; at < end; at++) {
    const byte = text[at];
    if (byte === separator || isLineEnd(byte)) return true;
    if (byte === QUOTE && (separator !== TAB || at === start)) return true;
  }
  return false;
}

/** Writes a scanned cell, quoted only if it must be. It takes at most twice its length and 3 bytes. */
export function writeCell(out: usize, text: Span<u8>, start: i32, end: i32, separator: u8): usize {
  const wasQuoted = text[start - 1] === QUOTE;
  const isQuoted = needsQuotes(text, start, end, separator);
  let at = out;
  if (isQuoted) store<u8>(at++, QUOTE);
  if (separator === COMMA && isFormula(text, start, end)) store<u8>(at++, APOSTROPHE);
  if (wasQuoted === isQuoted) {
    at = copyText(at, text.address(start), end - start);
  } else {
    for (let i = start; i < end; i++) {
      store<u8>(at++, text[i]);
      if (text[i] !== QUOTE) continue;
      if (isQuoted) store<u8>(at++, QUOTE);
      else i++;
    }
  }
  if (isQuoted) store<u8>(at++, QUOTE);
  return at;
}
