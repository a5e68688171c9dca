// Walks any number of files along a chromosome at once. Each file belongs to one of two groups, and its counts are
// added to one sample. Modification codes are numbered in the order of their texts.
import { Span } from "../memory/span";
import {
  BOTH_GROUPS,
  countRepeat,
  ENOUGH_WAITING,
  Filter,
  filterWaiting,
  MOST_WAITING,
  PRESENT_SHIFT,
  readsOf,
  reserveSamples,
  waitingPositions,
  waitingTags,
} from "./filter";
import { Addition, addEntry, Entries, KEY_BITS, orderKeys, reserveEntries, siteOfEntry } from "./match";
import { CONTEXT_BITS, METHYLATED, POSITION, SITE_WORDS, TAG, UNMETHYLATED } from "./site";

const PAST_THE_END: u64 = u64(1) << 32;
const LEAST_AHEAD: i32 = 16;

class Join {
  static files: i32 = 0;
  static groupOf: Span<i32> = changetype<Span<i32>>(0);
  static sampleOf: Span<i32> = changetype<Span<i32>>(0);
  static firstStandIn: u32 = 0;
  static secondStandIn: u32 = 0;
}

/** Returns the address of the samples' sums, which start at 0. The stand-ins are those of `orderKeys`. */
export function useFiles(
  files: i32,
  groupOf: Span<i32>,
  sampleOf: Span<i32>,
  samples: i32,
  firstStandIn: u32,
  secondStandIn: u32,
): usize {
  Join.files = files;
  Join.groupOf = groupOf;
  Join.sampleOf = sampleOf;
  Join.firstStandIn = firstStandIn;
  Join.secondStandIn = secondStandIn;
  reserveSamples(samples);
  for (let file = 0; file < files; file++) Filter.groupOfSample[sampleOf[file]] = groupOf[file];
  reserveEntries(files);
  return changetype<usize>(Filter.sampleSums);
}

function addReads(reads: usize, site: usize): void {
  store<f64>(reads, load<f64>(reads) + f64(i64(load<u32>(site, 4 * METHYLATED))));
  const unmethylated = load<f64>(reads, 8 * MOST_WAITING) + f64(i64(load<u32>(site, 4 * UNMETHYLATED)));
  store<f64>(reads, unmethylated, 8 * MOST_WAITING);
}

/** Adds up the entries of a key, or all of them, to a waiting site. */
function joinEntries(position: u32, key: u32, takesAll: bool): void {
  const place = Filter.waiting++;
  let tag = key;
  for (let entry = 0; entry < Entries.count; entry++) {
    if (!takesAll && Entries.keys[entry] !== key) continue;
    const site = siteOfEntry(entry);
    const file = Entries.files[entry];
    inline.always(addReads(readsOf(Join.sampleOf[file]).address(place), site.address(0)));
    tag |= u32(1) << (PRESENT_SHIFT + Join.groupOf[file]);
    if ((tag & CONTEXT_BITS) === 0) tag |= site[TAG] & CONTEXT_BITS;
  }
  waitingPositions[place] = position;
  waitingTags[place] = tag;
}

function joinByKeys(position: u32): void {
  const keys = orderKeys(Join.firstStandIn, Join.secondStandIn);
  for (let k = 0; k < keys; k++) joinEntries(position, Entries.order[k], false);
}

function positionAt(sites: Span<u32>, cursor: i32, end: i32): u64 {
  return cursor < end ? u64(sites[SITE_WORDS * cursor + POSITION]) : PAST_THE_END;
}

/** The leading sites, up to `most`, that have the positions and tags of the waiting ones from `place` on. */
function countMatching(sites: Span<u32>, place: i32, most: i32): i32 {
  let count = 0;
  for (let site = sites.address(0); count < most; count++, site += 4 * SITE_WORDS) {
    if (load<u32>(site, 4 * POSITION) !== waitingPositions[place + count]) break;
    if ((load<u32>(site, 4 * TAG) ^ waitingTags[place + count]) & (KEY_BITS | CONTEXT_BITS)) break;
  }
  return count;
}

/** Lists the leading sites, up to `most`, as waiting ones from `place` on, while their positions rise up to `last`. */
function listRising(sites: Span<u32>, place: i32, most: i32, last: u32): i32 {
  let count = 0;
  for (let site = sites.address(0), before: u32 = 0; count < most; count++, site += 4 * SITE_WORDS) {
    const position = load<u32>(site, 4 * POSITION);
    if (position > last) break;
    if (position === before) return count - 1;
    waitingPositions[place + count] = position;
    waitingTags[place + count] = load<u32>(site, 4 * TAG) | (u32(BOTH_GROUPS) << PRESENT_SHIFT);
    before = position;
  }
  return count;
}

/**
 * Joins up to `most` positions from the cursors on, for as long as every file has exactly one row there, all with one
 * tag. Returns how many those are.
 */
function joinSharedSites(sites: Span<u32>, cursors: Span<i32>, ends: Span<i32>, most: i32, last: u32): i32 {
  const place = Filter.waiting;
  let count = listRising(sites.from(SITE_WORDS * cursors[0]), place, min(most + 1, ends[0] - cursors[0]), last);
  for (let file = 1; file < Join.files; file++) {
    count = countMatching(sites.from(SITE_WORDS * cursors[file]), place, min(count, ends[file] - cursors[file]));
  }
  // A file may have another row at the last of these positions.
  count = max(0, count - 1);
  for (let file = 0; file < Join.files; file++) {
    let reads = readsOf(Join.sampleOf[file]).address(place);
    let site = sites.address(SITE_WORDS * cursors[file]);
    for (const end = reads + 8 * count; reads < end; reads += 8, site += 4 * SITE_WORDS) {
      inline.always(addReads(reads, site));
    }
  }
  Filter.waiting += count;
  return count;
}

// What `joinRange` returns, unless it is the file whose cursor is at a row that contradicts an earlier one.
const DONE: i32 = -1;
const BATCH_FULL: i32 = -2;

/** Joins the positions in [from, to]. A file's sites are those from its cursor, which moves, up to its end. */
export function joinRange(
  sites: Span<u32>,
  cursors: Span<i32>,
  ends: Span<i32>,
  chromosome: f64,
  from: f64,
  to: f64,
): i32 {
  let next = PAST_THE_END;
  for (let file = 0; file < Join.files; file++) {
    while (positionAt(sites, cursors[file], ends[file]) < u64(from)) cursors[file] += 1;
    next = min(next, positionAt(sites, cursors[file], ends[file]));
  }
  // Looking far ahead for shared sites pays only where the last look found many.
  for (let last = u64(to), ahead = 0; next <= last; ) {
    if (Filter.waiting >= ENOUGH_WAITING) filterWaiting(chromosome);
    if (Filter.waiting === 0 && Filter.rows + MOST_WAITING > Filter.stride) return BATCH_FULL;
    const position = next;
    let someBits: u32 = 0;
    let sharedBits = u32.MAX_VALUE;
    next = PAST_THE_END;
    Entries.count = 0;
    for (let file = 0; file < Join.files; file++) {
      let cursor = cursors[file];
      let at = inline.always(positionAt(sites, cursor, ends[file]));
      for (; at === position; at = inline.always(positionAt(sites, ++cursor, ends[file]))) {
        const site = sites.from(SITE_WORDS * cursor);
        const addition = inline.always(addEntry(file, site, Filter.filtersContexts, Filter.isWantedContext));
        if (addition === Addition.Repeat) countRepeat(file);
        if (addition === Addition.Conflict) {
          cursors[file] = cursor;
          return file;
        }
        someBits |= site[TAG];
        sharedBits &= site[TAG];
      }
      cursors[file] = cursor;
      next = min(next, at);
    }
    if ((someBits ^ sharedBits) & KEY_BITS) joinByKeys(u32(position));
    else joinEntries(u32(position), someBits & KEY_BITS, true);
    // Cytosine reports list the same sites, which need no matching.
    if (Entries.count !== Join.files || someBits !== sharedBits) continue;
    const joined = joinSharedSites(sites, cursors, ends, min(LEAST_AHEAD + ahead, ENOUGH_WAITING), u32(last));
    ahead = 2 * joined;
    next = PAST_THE_END;
    for (let file = 0; file < Join.files; file++) {
      cursors[file] += joined;
      next = min(next, inline.always(positionAt(sites, cursors[file], ends[file])));
    }
  }
  filterWaiting(chromosome);
  return DONE;
}
