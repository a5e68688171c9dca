// A piece is the number of its sites, and then their four columns, packed.
import { wholeOf } from "../math/whole";
import { allocate } from "../memory/arena";
import { Span } from "../memory/span";
import { packColumn, packedValue, skipColumn, unpackRows } from "../text/pack-columns";
import { CHROMOSOME_UNIT, CONTEXT_BITS, CONTEXT_SHIFT, MODIFICATION_SHIFT, Sites, STRAND_BITS } from "./site";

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

/** A piece in this memory. Its tables, unless they are null, turn its own tags into those that all files share. */
@unmanaged
class Piece {
  /** The address of its columns, of which the positions are the first. */
  columns!: usize;
  rows!: i32;
  contextTags!: usize;
  modificationTags!: usize;
  /** A key less its position. */
  offset!: f64;
}

let held: usize = 0;
let heldCount = 0;

function pieceAt(index: i32): Piece {
  return changetype<Piece>(held + usize(index) * offsetof<Piece>());
}

export function reservePieces(most: i32): void {
  held = allocate(u64(most) * offsetof<Piece>());
  heldCount = 0;
}

/** Notes pieces that lie end to end, each with a code for its chromosome. Returns how many are then held. */
export function addPieces(
  packed: Span<u8>,
  chromosomes: Span<f64>,
  count: i32,
  contextTags: Span<u32>,
  modificationTags: Span<u32>,
): i32 {
  for (let i = 0, at = packed.address(0); i < count; i++) {
    const piece = pieceAt(heldCount++);
    piece.rows = load<i32>(at);
    at += 4;
    piece.columns = at;
    piece.contextTags = contextTags.address(0);
    piece.modificationTags = modificationTags.address(0);
    piece.offset = CHROMOSOME_UNIT * chromosomes[i];
    for (let column = 0; column < 4; column++) at = skipColumn(at, piece.rows);
  }
  return heldCount;
}

function keyIn(piece: Piece, row: i32): f64 {
  const positions = piece.columns;
  return piece.offset + inline.always(packedValue(positions, row));
}

function rowsBelow(piece: Piece, key: f64): i32 {
  if (keyIn(piece, 0) >= key) return 0;
  if (keyIn(piece, piece.rows - 1) < key) return piece.rows;
  let last = 0;
  for (let left = piece.rows; left > 1; left -= left >> 1)
    last += (left >> 1) & -i32(inline.always(keyIn(piece, last + (left >> 1))) < key);
  return last + 1;
}

/** The first of a file's pieces, from `first` up to `end`, that reaches a key. */
export function pieceReaching(first: i32, end: i32, key: f64): i32 {
  while (first < end && keyIn(pieceAt(first), pieceAt(first).rows - 1) < key) first++;
  return first;
}

/** Among those pieces, the key of the site that comes so many after `key`, or infinity. */
export function keyAhead(first: i32, end: i32, key: f64, sites: i32): f64 {
  if (first === end) return Infinity;
  for (let row = rowsBelow(pieceAt(first), key) + sites; first < end; row -= pieceAt(first++).rows)
    if (row < pieceAt(first).rows) return keyIn(pieceAt(first), row);
  return Infinity;
}

function translateTags(first: i32, piece: Piece): void {
  const contexts = changetype<Span<u32>>(piece.contextTags);
  const modifications = changetype<Span<u32>>(piece.modificationTags);
  for (let at = Sites.tags.address(first), end = Sites.tags.address(Sites.count); at < end; at += 8) {
    const tag = u32(wholeOf(load<f64>(at)));
    const context = contexts[(tag & CONTEXT_BITS) >> CONTEXT_SHIFT];
    store<f64>(at, f64(i32((tag & STRAND_BITS) | context | modifications[tag >> MODIFICATION_SHIFT])));
  }
}

/** Adds to the loaded sites those of some pieces whose keys are in [from, to]. Returns how many are then loaded. */
export function loadPieces(first: i32, end: i32, from: f64, to: f64): i32 {
  for (let index = first; index < end && keyIn(pieceAt(index), 0) <= to; index++) {
    const piece = pieceAt(index);
    const skipped = rowsBelow(piece, from);
    const rows = rowsBelow(piece, to + 1.0) - skipped;
    const keys = Sites.keys.from(Sites.count);
    for (let column = 0, at = piece.columns; column < 4; column++, at = skipColumn(at, piece.rows))
      unpackRows(at, skipped, rows, keys.from(column * Sites.stride), column === 0 ? piece.offset : 0.0);
    Sites.count += rows;
    if (piece.contextTags !== 0) translateTags(Sites.count - rows, piece);
  }
  return Sites.count;
}
