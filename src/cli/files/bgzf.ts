// BGZF is gzip in members of at most 64 KiB, each with its size in the header, so that tabix can index it
// (the SAM specification, section 4.1).
import { constants, gzipSync } from "node:zlib";

/** Even bytes that do not compress then fit a member. */
const MEMBER_BYTES = 0xff00;
const PLAIN_HEADER_BYTES = 10;
/** With an extra field "BC" of two bytes, which follow. */
const HEADER = [0x1f, 0x8b, 8, 4, 0, 0, 0, 0, 0, 0xff, 6, 0, 0x42, 0x43, 2, 0];

/** The empty member that ends a file. */
export const BGZF_END = Uint8Array.of(...HEADER, 0x1b, 0, 3, 0, 0, 0, 0, 0, 0, 0, 0, 0);

/** At the default level, compressing takes many times as long as the analysis. */
const memberOf = (bytes: Uint8Array, start: number, strategy: number): Uint8Array =>
  gzipSync(bytes.subarray(start, start + MEMBER_BYTES), { level: 1, strategy, chunkSize: 2 ** 16 });

/** Text that is mostly digits which never repeat packs nearly as well without the slow search for matches. */
function strategyFor(bytes: Uint8Array): number {
  const { Z_DEFAULT_STRATEGY, Z_HUFFMAN_ONLY } = constants;
  if (bytes.length < 8 * MEMBER_BYTES) return Z_DEFAULT_STRATEGY;
  const [matched, plain] = [Z_DEFAULT_STRATEGY, Z_HUFFMAN_ONLY].map((strategy) => memberOf(bytes, 0, strategy).length);
  return plain <= 1.15 * matched ? Z_HUFFMAN_ONLY : Z_DEFAULT_STRATEGY;
}

export function bgzf(bytes: Uint8Array): Uint8Array {
  const strategy = strategyFor(bytes);
  const parts: Uint8Array[] = [];
  for (let start = 0; start < bytes.length; start += MEMBER_BYTES) {
    const member = memberOf(bytes, start, strategy);
    const body = member.subarray(PLAIN_HEADER_BYTES);
    const lastByte = HEADER.length + 2 + body.length - 1;
    parts.push(Uint8Array.of(...HEADER, lastByte & 0xff, lastByte >> 8), body);
  }
  return Buffer.concat(parts);
}
