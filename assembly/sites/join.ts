// Walks any number of files along the genome at once, and adds each file's reads to its sample's. It knows no groups:
// every site that some file lists is joined. Modification codes are numbered in the order of their texts.

import { addInto } from "../math/lanes";
import { Span, span, zeros } from "../memory/span";
import { Addition, addEntry, Entries, KIND_BITS, MOST_KINDS, orderKinds, reserveEntries, tagOfEntry } from "./match";
import { keyAhead, loadPieces, pieceReaching } from "./pieces";
import { CONTEXT_BITS, mergeStrands, Sites, tagOf } from "./site";

/** So many joined sites stay in cache until they are filtered. The sites of one position stay together. */
const ENOUGH_JOINED: i32 = 1000;
export const MOST_JOINED: i32 = ENOUGH_JOINED + MOST_KINDS + 16;
const LEAST_AHEAD: i32 = 16;
/** Pieces are unpacked a window of keys at a time. All files together have about so many sites in it, to stay in cache. */
const WINDOW_SITES: i32 = 12288;
const LEAST_WINDOW: i32 = 512;

export class Joined {
  static count: i32 = 0;
  static samples: i32 = 0;
  static keys: Span<f64> = changetype<Span<f64>>(memory.data(8 * MOST_JOINED, 16));
  static tags: Span<f64> = changetype<Span<f64>>(memory.data(8 * MOST_JOINED, 16));
  static reads: Span<f64> = changetype<Span<f64>>(0);
  static listings: Span<u8> = changetype<Span<u8>>(0);
  /** Of several motifs at one site, a wanted one is kept. */
  static filtersContexts: bool = false;
  static isWantedContext: Span<u8> = changetype<Span<u8>>(0);
}

class Files {
  static count: i32 = 0;
  static sampleOf: Span<i32> = changetype<Span<i32>>(0);
  /** Each file's pieces that the window has not passed are those from its first up to its end. */
  static firstPieces: Span<i32> = changetype<Span<i32>>(0);
  static pieceEnds: Span<i32> = changetype<Span<i32>>(0);
  /** The last key of the window, and that of the whole range. */
  static windowEnd: f64 = 0.0;
  static rangeEnd: f64 = 0.0;
  /** Each file's loaded sites are those from its cursor up to its end. */
  static cursors: Span<i32> = changetype<Span<i32>>(0);
  static ends: Span<i32> = changetype<Span<i32>>(0);
  /** The rows that repeat an earlier one. */
  static repeats: Span<f64> = changetype<Span<f64>>(0);
  static firstStandIn: u32 = 0;
  static secondStandIn: u32 = 0;
}

/** A sample's methylated reads at the joined sites. Its unmethylated ones follow, `MOST_JOINED` later. */
export function readsOf(sample: i32): Span<f64> {
  return Joined.reads.from(2 * sample * MOST_JOINED);
}

/** 1 where a file of the sample lists the joined site. */
export function listingsOf(sample: i32): Span<u8> {
  return Joined.listings.from(sample * MOST_JOINED);
}

/** The files' pieces are held one file after another. The keys in [from, to] are joined. The stand-ins are those of `orderKinds`. */
export function useFiles(
  count: i32,
  sampleOf: Span<i32>,
  pieceEnds: Span<i32>,
  from: f64,
  to: f64,
  repeats: Span<f64>,
  samples: i32,
  firstStandIn: u32,
  secondStandIn: u32,
): void {
  Files.count = count;
  Files.sampleOf = sampleOf;
  Files.firstPieces = span<i32>(count);
  for (let file = 0; file < count; file++) Files.firstPieces[file] = file === 0 ? 0 : pieceEnds[file - 1];
  Files.pieceEnds = pieceEnds;
  Files.windowEnd = from - 1.0;
  Files.rangeEnd = to;
  Files.cursors = zeros<i32>(count);
  Files.ends = zeros<i32>(count);
  Files.repeats = repeats;
  Files.firstStandIn = firstStandIn;
  Files.secondStandIn = secondStandIn;
  Joined.count = 0;
  Joined.samples = samples;
  Joined.reads = zeros<f64>(2 * samples * MOST_JOINED);
  Joined.listings = zeros<u8>(samples * MOST_JOINED);
  reserveEntries(count);
}

/** Adds up the entries of a kind, or all of them, to a joined site. */
function joinEntries(key: f64, kind: u32, takesAll: bool): void {
  const place = Joined.count++;
  let tag = kind;
  for (let entry = 0; entry < Entries.count; entry++) {
    if (!takesAll && Entries.kinds[entry] !== kind) continue;
    const site = Entries.sites[entry];
    const sample = Files.sampleOf[Entries.files[entry]];
    const reads = readsOf(sample).from(place);
    reads[0] += Sites.methylated[site];
    reads[MOST_JOINED] += Sites.unmethylated[site];
    listingsOf(sample)[place] = 1;
    if ((tag & CONTEXT_BITS) === 0) tag |= tagOfEntry(entry) & CONTEXT_BITS;
  }
  Joined.keys[place] = key;
  Joined.tags[place] = f64(i32(tag));
}

function keyAt(cursor: i32, end: i32): f64 {
  return cursor < end ? Sites.keys[cursor] : Infinity;
}

function nextKey(): f64 {
  let next: f64 = Infinity;
  for (let file = 0; file < Files.count; file++) {
    const key = keyAt(Files.cursors[file], Files.ends[file]);
    if (key < next) next = key;
  }
  return next;
}

/** How many of the sites from `site` on, up to `most`, have the keys and tags of those from `other` on. */
function countMatching(site: i32, other: i32, most: i32): i32 {
  const keys = Sites.keys;
  const tags = Sites.tags;
  let count = 0;
  if (ASC_FEATURE_SIMD) {
    for (; count + 2 <= most; count += 2) {
      const ofKeys = v128.xor(v128.load(keys.address(site + count)), v128.load(keys.address(other + count)));
      const ofTags = v128.xor(v128.load(tags.address(site + count)), v128.load(tags.address(other + count)));
      if (v128.any_true(v128.or(ofKeys, ofTags))) break;
    }
  }
  while (count < most && keys[site + count] === keys[other + count] && tags[site + count] === tags[other + count])
    count++;
  return count;
}

/**
 * Joins up to `most` positions from the cursors on, for as long as every file has exactly one row there, all with one
 * tag. Returns how many those are.
 */
function joinSharedSites(most: i32, last: f64): i32 {
  const first = Files.cursors[0];
  const keys = Sites.keys.from(first);
  let count = min(most + 1, Files.ends[0] - first);
  for (let file = 1; file < Files.count; file++) {
    count = countMatching(Files.cursors[file], first, min(count, Files.ends[file] - Files.cursors[file]));
  }
  // A file may have another row at the last of these positions, so that one is left.
  let shared = 0;
  while (shared + 1 < count && keys[shared] <= last && keys[shared] < keys[shared + 1]) shared++;
  const place = Joined.count;
  Joined.keys.from(place).copy(keys, shared);
  for (let i = 0; i < shared; i++) Joined.tags[place + i] = f64(i32(tagOf(first + i) & (KIND_BITS | CONTEXT_BITS)));
  for (let file = 0; file < Files.count; file++) {
    const sample = Files.sampleOf[file];
    addInto(readsOf(sample).from(place), Sites.methylated.from(Files.cursors[file]), shared);
    addInto(readsOf(sample).from(MOST_JOINED + place), Sites.unmethylated.from(Files.cursors[file]), shared);
    memory.fill(listingsOf(sample).address(place), 1, shared);
    Files.cursors[file] += shared;
  }
  Joined.count += shared;
  return shared;
}

function clearJoined(): void {
  for (let column = 0; column < 2 * Joined.samples; column++)
    Joined.reads.from(column * MOST_JOINED).clear(Joined.count);
  for (let sample = 0; sample < Joined.samples; sample++) listingsOf(sample).clear(Joined.count);
  Joined.count = 0;
}

function windowSites(): i32 {
  return max(LEAST_WINDOW, WINDOW_SITES / Files.count);
}

/** Loads the keys that follow the window's, up to where the first file has enough. */
function moveWindow(): void {
  const from = Files.windowEnd + 1.0;
  let to = Files.rangeEnd;
  for (let file = 0; file < Files.count; file++) {
    Files.firstPieces[file] = pieceReaching(Files.firstPieces[file], Files.pieceEnds[file], from);
    to = min(to, keyAhead(Files.firstPieces[file], Files.pieceEnds[file], from, windowSites()));
  }
  Files.windowEnd = to;
  Sites.count = 0;
  for (let file = 0; file < Files.count; file++) {
    let cursor = Sites.count;
    // Merging strands may move a site into the window, or out of it.
    Files.ends[file] = loadPieces(Files.firstPieces[file], Files.pieceEnds[file], from, to + 1.0);
    mergeStrands(cursor);
    while (keyAt(cursor, Files.ends[file]) < from) cursor++;
    Files.cursors[file] = cursor;
  }
}

/** The next key of the range, or infinity. */
function nextKeyInRange(): f64 {
  let key = nextKey();
  for (; key > Files.windowEnd; key = nextKey()) {
    if (Files.windowEnd >= Files.rangeEnd) return Infinity;
    moveWindow();
  }
  return key;
}

/** Where the last join found a conflict. */
export function conflictKey(): f64 {
  return Joined.keys[Joined.count];
}

/**
 * Replaces the joined sites by the next ones of the range, and returns their number. If a file has a row that
 * contradicts an earlier one, it returns −1 less that file's number.
 */
export function joinNext(): i32 {
  const cursors = Files.cursors;
  const ends = Files.ends;
  const enough = min(ENOUGH_JOINED, windowSites() >> 1);
  clearJoined();
  // Looking far ahead for shared sites pays only where the last look found many.
  for (let ahead = enough; Joined.count < enough; ) {
    const key = nextKeyInRange();
    if (key === Infinity) break;
    Joined.keys[Joined.count] = key;
    let someBits: u32 = 0;
    let sharedBits = u32.MAX_VALUE;
    Entries.count = 0;
    for (let file = 0; file < Files.count; file++) {
      let site = cursors[file];
      for (; inline.always(keyAt(site, ends[file])) === key; site++) {
        const addition = inline.always(addEntry(file, site, Joined.filtersContexts, Joined.isWantedContext));
        if (addition === Addition.Conflict) return -1 - file;
        if (addition === Addition.Repeat) Files.repeats[file] += 1.0;
        someBits |= tagOf(site);
        sharedBits &= tagOf(site);
      }
      cursors[file] = site;
    }
    if ((someBits ^ sharedBits) & KIND_BITS) {
      const kinds = orderKinds(Files.firstStandIn, Files.secondStandIn);
      for (let k = 0; k < kinds; k++) joinEntries(key, Entries.order[k], false);
    } else joinEntries(key, someBits & KIND_BITS, true);
    // Cytosine reports list the same sites, which need no matching.
    if (Entries.count !== Files.count || someBits !== sharedBits) continue;
    ahead = 2 * joinSharedSites(min(LEAST_AHEAD + ahead, max(0, enough - Joined.count)), Files.windowEnd);
  }
  return Joined.count;
}
