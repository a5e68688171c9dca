// Loaded sites are four columns: a key, the methylated and the unmethylated reads, and a tag.
import { wholeOf } from "../math/whole";
import { Span, span } from "../memory/span";

/** A key is the position plus this times a code for the chromosome, so keys rise along the genome. */
export const CHROMOSOME_UNIT: f64 = 4294967296.0;

// A tag holds the codes of strand, context and modification. Code 0 means that the file does not say.
export const STRAND_BITS: u32 = 3;
export const CONTEXT_SHIFT: u32 = 2;
export const MODIFICATION_SHIFT: u32 = 10;
export const CONTEXT_BITS: u32 = 255 << CONTEXT_SHIFT;
export const MODIFICATION_BITS: u32 = 255 << MODIFICATION_SHIFT;
const REVERSE: u32 = 2;
/** Marks the reverse half of a merged CpG, which is no repeat of the forward half. */
export const MOVED: u32 = 1 << 18;

export class Sites {
  static count: i32 = 0;
  /** From one column to the next. */
  static stride: i32 = 0;
  static keys: Span<f64> = changetype<Span<f64>>(0);
  static methylated: Span<f64> = changetype<Span<f64>>(0);
  static unmethylated: Span<f64> = changetype<Span<f64>>(0);
  static tags: Span<f64> = changetype<Span<f64>>(0);
}

/** Makes room for so many sites. Returns the address of their keys. */
export function reserveSites(most: i32): usize {
  Sites.count = 0;
  // Columns a power of two apart would compete for the same sets of the cache.
  Sites.stride = most + 40;
  Sites.keys = span<f64>(4 * i64(Sites.stride));
  Sites.methylated = Sites.keys.from(Sites.stride);
  Sites.unmethylated = Sites.methylated.from(Sites.stride);
  Sites.tags = Sites.unmethylated.from(Sites.stride);
  return Sites.keys.address(0);
}

export function tagOf(site: i32): u32 {
  return u32(wholeOf(Sites.tags[site]));
}

export function chromosomeOf(key: f64): f64 {
  return floor<f64>(key * (1.0 / CHROMOSOME_UNIT));
}

export function positionOf(key: f64): f64 {
  return key - CHROMOSOME_UNIT * chromosomeOf(key);
}

/** For each context and each modification, whether its strands are merged. Null if none are. */
let ofContext = changetype<Span<u8>>(0);
let ofModification = changetype<Span<u8>>(0);

export function useMergedStrands(contexts: Span<u8>, modifications: Span<u8>): void {
  ofContext = contexts;
  ofModification = modifications;
}

/** Takes the strand from such sites from `first` on, and moves those of the reverse strand down one base, in order. */
export function mergeStrands(first: i32): void {
  if (changetype<usize>(ofContext) === 0) return;
  const keys = Sites.keys;
  for (let site = first; site < Sites.count; site++) {
    const tag = tagOf(site);
    if (!(ofContext[(tag & CONTEXT_BITS) >> CONTEXT_SHIFT] & ofModification[tag >> MODIFICATION_SHIFT])) continue;
    const moves = i32((tag & STRAND_BITS) === REVERSE) & i32(positionOf(keys[site]) > 1.0);
    Sites.tags[site] = f64(i32((tag & ~STRAND_BITS) | (moves * MOVED)));
    keys[site] -= f64(moves);
    for (let at = site; at > first && keys[at - 1] > keys[at]; at--) {
      for (let column = 0, cell = at; column < 4; column++, cell += Sites.stride) {
        const own = keys[cell];
        keys[cell] = keys[cell - 1];
        keys[cell - 1] = own;
      }
    }
  }
}

/** Of two lists in order: adds to `shared` the keys of `moved` that `keys` has one lower, the same, and one higher. */
export function countShared(keys: Span<f64>, count: i32, moved: Span<f64>, movedCount: i32, shared: Span<f64>): void {
  for (let i = 0, j = 0; i < count && j < movedCount; j++) {
    const key = moved[j];
    if (j > 0 && key === moved[j - 1]) continue;
    while (i < count && keys[i] < key - 1.0) i++;
    for (let near = i; near < count && keys[near] <= key + 1.0; near++)
      if (near === i || keys[near] > keys[near - 1]) shared[wholeOf(keys[near] - key) + 1] += 1.0;
  }
}
