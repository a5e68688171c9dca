// A piece is the number of its sites, and then their four columns, packed.
import { Span } from "../memory/span";
import { packColumn, unpackColumns } from "../text/pack-columns";
import { CHROMOSOME_UNIT, CONTEXT_BITS, CONTEXT_SHIFT, MODIFICATION_SHIFT, Sites, STRAND_BITS, tagOf } from "./site";

/** Where the run of one chromosome ends that starts at `start`, or where its positions first fall. */
function endOfRun(positions: Span<f64>, chromosomes: Span<u32>, start: i32, rows: i32): i32 {
  const own = chromosomes[start];
  let end = start + 1;
  if (ASC_FEATURE_SIMD) {
    for (const codes = i32x4.splat(own); end + 4 <= rows; end += 4) {
      const at = positions.address(end - 1);
      const falls = v128.or(f64x2.lt(v128.load(at, 8), v128.load(at)), f64x2.lt(v128.load(at, 24), v128.load(at, 16)));
      if (v128.any_true(v128.or(falls, v128.xor(v128.load(chromosomes.address(end)), codes)))) break;
    }
  }
  while (end < rows && chromosomes[end] === own && positions[end] >= positions[end - 1]) end++;
  return end;
}

/**
 * Packs a piece for each of `count` chromosomes, which are numbered in order of appearance. `pieces` gets four numbers
 * for each: its sites, its first and last position, and its bytes. If the sites are not in order, they make one piece
 * of keys, with all the bytes, and every position is NaN. Returns the bytes.
 */
export function packPieces(
  positions: Span<f64>,
  methylated: Span<f64>,
  unmethylated: Span<f64>,
  tags: Span<f64>,
  chromosomes: Span<u32>,
  count: i32,
  rows: i32,
  pieces: Span<f64>,
  packed: Span<u8>,
): i32 {
  let end = 0;
  for (let piece = 0, start = 0; piece < count; piece++, start = end) {
    end = endOfRun(positions, chromosomes, start, rows);
    pieces[4 * piece] = f64(end - start);
    pieces[4 * piece + 1] = positions[start];
    pieces[4 * piece + 2] = positions[end - 1];
  }
  const isSorted = end === rows;
  if (!isSorted) {
    for (let i = 0; i < 4 * count; i++) pieces[i] = (i + 1) & 2 ? NaN : 0.0;
    for (let row = 0; row < rows; row++) {
      pieces[4 * chromosomes[row]] += 1.0;
      positions[row] += CHROMOSOME_UNIT * f64(chromosomes[row]);
    }
  }
  let at = packed.address(0);
  for (let piece = 0, start = 0; start < rows; piece++) {
    const length = isSorted ? i32(pieces[4 * piece]) : rows;
    store<i32>(at, length);
    let next = packColumn(positions.from(start), length, at + 4);
    next = packColumn(methylated.from(start), length, next);
    next = packColumn(unmethylated.from(start), length, next);
    next = packColumn(tags.from(start), length, next);
    pieces[4 * piece + 3] = f64(next - at);
    at = next;
    start += length;
  }
  return i32(at - packed.address(0));
}

/**
 * Adds pieces to the loaded sites, each with a code for its chromosome, and returns how many sites are then loaded.
 * `contextTags` and `modificationTags`, unless they are null, turn the pieces' own tags into those that all files share.
 */
export function loadPieces(
  packed: Span<u8>,
  chromosomes: Span<f64>,
  count: i32,
  contextTags: Span<u32>,
  modificationTags: Span<u32>,
): i32 {
  const first = Sites.count;
  for (let piece = 0, at = 0; piece < count; piece++) {
    const rows = load<i32>(packed.address(at));
    const keys = Sites.keys.from(Sites.count);
    at += 4 + unpackColumns(packed.from(at + 4), 4, rows, keys, Sites.stride);
    const offset = CHROMOSOME_UNIT * chromosomes[piece];
    if (offset > 0.0) for (let row = 0; row < rows; row++) keys[row] += offset;
    Sites.count += rows;
  }
  if (changetype<usize>(contextTags) === 0) return Sites.count;
  for (let site = first; site < Sites.count; site++) {
    const tag = tagOf(site);
    const context = contextTags[(tag & CONTEXT_BITS) >> CONTEXT_SHIFT];
    Sites.tags[site] = f64(i32((tag & STRAND_BITS) | context | modificationTags[tag >> MODIFICATION_SHIFT]));
  }
  return Sites.count;
}
