// Everything after this stage reads valid UTF-8 without a byte-order mark.

import { invalidOption } from "../../core/check/options.js";
import { DiscreteFdrError } from "../../core/errors.js";
import { type Chunks, concatenate, hasBytes } from "./chunks.js";

export function checkEncoding(encoding: string): void {
  try {
    new TextDecoder(encoding);
  } catch {
    throw invalidOption("encoding", "the name of an encoding, such as utf-8, windows-1251 or shift_jis", encoding);
  }
}

/** Without a mark, UTF-16 shows by the zero in every other byte of Latin text. */
export function wideEncoding(start: Uint8Array): string | undefined {
  const isZeroAt = (parity: number): boolean =>
    start.length >= 4 && start.subarray(0, 8).every((byte, i) => (byte === 0) === (i % 2 === parity));
  if (hasBytes(start, "\xff\xfe") || isZeroAt(1)) return "utf-16le";
  return hasBytes(start, "\xfe\xff") || isZeroAt(0) ? "utf-16be" : undefined;
}

export async function* transcode(name: string, chunks: Chunks, encoding: string): Chunks {
  const decoder = new TextDecoder(encoding, { fatal: true });
  const encoder = new TextEncoder();
  function convert(chunk?: Uint8Array): Uint8Array {
    try {
      return encoder.encode(decoder.decode(chunk, { stream: chunk !== undefined }));
    } catch {
      throw new DiscreteFdrError("invalid-encoding", `${name} is cut, or is not valid ${encoding} text.`);
    }
  }
  for await (const chunk of chunks) yield convert(chunk);
  yield convert();
}

function hasOnlyAscii(bytes: Uint8Array): boolean {
  const words = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const lastBlock = bytes.length - 8;
  let bits = 0;
  let at = 0;
  for (; at <= lastBlock; at += 8) bits |= words.getInt32(at, true) | words.getInt32(at + 4, true);
  for (; at < bytes.length; at++) bits |= bytes[at];
  return (bits & 0x80808080) === 0;
}

const sequenceLength = (lead: number): number => (lead < 0xc2 || lead > 0xf4 ? 1 : Math.clz32(~(lead << 24)));

/** The length without a last character that the next chunk may finish. */
function finishedLength(bytes: Uint8Array): number {
  for (let at = Math.max(0, bytes.length - 3); at < bytes.length; at++) {
    const isUnfinished = at + sequenceLength(bytes[at]) > bytes.length;
    if (isUnfinished && bytes.subarray(at + 1).every((byte) => byte >> 6 === 2)) return at;
  }
  return bytes.length;
}

/** A run of well-formed UTF-8, or else one stray byte, in text that has a character for each byte. */
const UTF8_RUN_OR_BYTE =
  /((?:[^\x80-\xff]|[\xc2-\xdf][\x80-\xbf]|(?:\xe0[\xa0-\xbf]|\xed[\x80-\x9f]|[\xe1-\xec\xee\xef][\x80-\xbf]|(?:\xf0[\x90-\xbf]|\xf4[\x80-\x8f]|[\xf1-\xf3][\x80-\xbf])[\x80-\xbf])[\x80-\xbf]){1,4096})|[\x80-\xff]/g;

function mendStrayBytes(bytes: Uint8Array): Uint8Array {
  const utf8 = new TextDecoder("utf-8", { ignoreBOM: true });
  const windows = new TextDecoder("windows-1252");
  const characters = new TextDecoder("utf-16le").decode(Uint16Array.from(bytes));
  const text = characters.replace(UTF8_RUN_OR_BYTE, (match: string, run: string | undefined, at: number) => {
    // Some versions of Node read this code page as Latin-1 unless they stream.
    return (run ? utf8 : windows).decode(bytes.subarray(at, at + match.length), { stream: !run });
  });
  return new TextEncoder().encode(text);
}

/** UTF-8 as it is, and each byte that is no part of it as Windows-1252. */
export async function* mendUtf8(chunks: Chunks, onMend: () => void, isAscii = hasOnlyAscii): Chunks {
  const strict = new TextDecoder("utf-8", { fatal: true });
  function mend(bytes: Uint8Array): Uint8Array {
    try {
      if (!isAscii(bytes)) strict.decode(bytes);
      return bytes;
    } catch {
      onMend();
      return mendStrayBytes(bytes);
    }
  }
  let carried = new Uint8Array();
  let isFirst = true;
  for await (const chunk of chunks) {
    let bytes = carried.length > 0 ? concatenate([carried, chunk]) : chunk;
    if (isFirst && hasBytes(bytes, "\xef\xbb\xbf")) bytes = bytes.subarray(3);
    isFirst = false;
    const length = finishedLength(bytes);
    carried = new Uint8Array(bytes.subarray(length));
    yield mend(bytes.subarray(0, length));
  }
  yield mend(carried);
}
