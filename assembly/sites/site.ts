// A site is four words. The host relies on the position being the first.
import { Span } from "../memory/span";

export const POSITION: i32 = 0;
export const METHYLATED: i32 = 1;
export const UNMETHYLATED: i32 = 2;
export const TAG: i32 = 3;
export const SITE_WORDS: i32 = 4;
export const SITE_BYTES: usize = 16;

// A tag holds the codes of strand, context and modification. Code 0 means that the file does not say.
export const STRAND_BITS: u32 = 3;
export const CONTEXT_SHIFT: u32 = 2;
export const MODIFICATION_SHIFT: u32 = 10;
export const CONTEXT_BITS: u32 = 255 << CONTEXT_SHIFT;
export const MODIFICATION_BITS: u32 = 255 << MODIFICATION_SHIFT;
const REVERSE: u32 = 2;
/** Marks the reverse half of a merged CpG, which is no repeat of the forward half. */
export const MOVED: u32 = 1 << 18;

/**
 * Takes the strand from one file's sites of the given contexts and modifications, and moves those of the reverse strand
 * down one base. The sites stay in order.
 */
export function mergeStrands(sites: Span<u32>, count: i32, ofContext: Span<u8>, ofModification: Span<u8>): void {
  for (let i = 0; i < count; i++) {
    let site = sites.from(SITE_WORDS * i);
    const tag = site[TAG];
    if (!(ofContext[(tag & CONTEXT_BITS) >> CONTEXT_SHIFT] & ofModification[tag >> MODIFICATION_SHIFT])) continue;
    const moves = u32((tag & STRAND_BITS) === REVERSE) & u32(site[POSITION] > 1);
    site[TAG] = (tag & ~STRAND_BITS) | (moves * MOVED);
    site[POSITION] -= moves;
    for (let at = i; at > 0 && site[POSITION - SITE_WORDS] > site[POSITION]; at--, site = site.from(-SITE_WORDS)) {
      for (let word = 0; word < SITE_WORDS; word++) {
        const own = site[word];
        site[word] = site[word - SITE_WORDS];
        site[word - SITE_WORDS] = own;
      }
    }
  }
}

/** Of two lists in order: adds to `shared` the positions of `moved` that `sites` has one lower, the same, and one higher. */
export function countShared(sites: Span<u32>, count: i32, moved: Span<u32>, movedCount: i32, shared: Span<f64>): void {
  for (let shift = -1; shift <= 1; shift++) {
    for (let i = 0, j = 0; i < count && j < movedCount; j++) {
      if (j > 0 && moved[SITE_WORDS * j + POSITION] === moved[SITE_WORDS * (j - 1) + POSITION]) continue;
      const position = i64(moved[SITE_WORDS * j + POSITION]) + shift;
      while (i < count && i64(sites[SITE_WORDS * i + POSITION]) < position) i++;
      if (i < count && i64(sites[SITE_WORDS * i + POSITION]) === position) shared[shift + 1] += 1.0;
    }
  }
}
