// Cuts joined sites into ranges of rows: tiles, stretches, or given regions that may overlap. Coordinates are those of BED, so a
// site at position p lies in [start, end) if start < p ≤ end. Only the places of whole chromosomes are held.
import { allocate, mark, release } from "../memory/arena";
import { Span, span } from "../memory/span";
import { unpackColumns } from "../text/pack-columns";

/** A place is a site's position, with its chromosome's rank above it. */
const RANK_SHIFT: u64 = 32;
/** Chromosomes are settled together until they have so many sites, and a list of ranges starts within so many. */
const SITES_AT_ONCE: i32 = 1 << 16;

class Places {
  /** The last allocation of its workspace, so that it grows in place. */
  static all: Span<u64> = changetype<Span<u64>>(0);
  static count: i32 = 0;
  static capacity: i32 = 0;
  /** The leading places, of chromosomes that are complete. */
  static settled: i32 = 0;
  /** The row of the first place. */
  static firstRow: f64 = 0.0;
  /** The first place that no listed tile or stretch has. */
  static next: i32 = 0;
}

class Ranges {
  static tileWidth: u64 = 0;
  /** The rank, start and end of each given region, in that order. */
  static regions: Span<u32> = changetype<Span<u32>>(0);
  static regionCount: i32 = 0;
  static nextRegion: i32 = 0;
  static minSites: i32 = 0;
  static tooSparse: f64 = 0.0;
}

/** Without a width the regions are used, and with a negative count of those, stretches. */
export function openRanges(tileWidth: f64, regions: Span<u32>, regionCount: i32, minSites: f64): void {
  Ranges.tileWidth = u64(tileWidth);
  Ranges.regions = regions;
  Ranges.regionCount = regionCount;
  Ranges.minSites = i32(min(minSites, f64(i32.MAX_VALUE)));
  Places.all = span<u64>(0);
}

function rankOf(place: u64): u64 {
  return place >> RANK_SHIFT;
}

/** The number of leading places that are at most this one. */
function placesUpTo(place: u64): i32 {
  let low = 0;
  for (let high = Places.count; low < high; ) {
    const middle = (low + high) >>> 1;
    if (Places.all[middle] <= place) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Drops the settled places, and makes room for so many more. */
export function reservePlaces(rows: i32): void {
  Places.count -= Places.settled;
  if (Places.settled > 0) Places.all.copy(Places.all.from(Places.settled), Places.count);
  Places.firstRow += f64(Places.settled);
  Places.settled = 0;
  Places.next = 0;
  const lacking = Places.count + rows - Places.capacity;
  if (lacking <= 0) return;
  allocate(8 * u64(lacking));
  Places.capacity += lacking;
}

/** Adds a batch, whose first two packed columns are codes from `firstRank` on, and positions. */
export function addPlaces(packed: Span<u8>, rows: i32, firstRank: f64): void {
  const position = mark();
  const columns = span<f64>(2 * rows);
  unpackColumns(packed, 2, rows, columns, rows);
  const places = Places.all.from(Places.count);
  for (let row = 0; row < rows; row++) {
    places[row] = (u64(i64(firstRank + columns[row])) << RANK_SHIFT) | u64(i64(columns[rows + row]));
  }
  Places.count += rows;
  release(position);
}

export function settlePlaces(isLast: bool): void {
  const count = Places.count;
  if (isLast) Places.settled = count;
  else if (count >= SITES_AT_ONCE) Places.settled = placesUpTo(rankOf(Places.all[count - 1]) << RANK_SHIFT);
}

const WIDEST_GAP: u64 = 1000;
const LONGEST_STRETCH: i32 = 64;
/** The ends of the pieces that the next stretch lies in, the widest first. Each cut leaves at most three quarters. */
const pieceEnds = changetype<Span<i32>>(memory.data(4 * 128, 16));
let pieces = 0;

function gapBefore(place: i32): u64 {
  const all = Places.all;
  return rankOf(all[place]) === rankOf(all[place - 1]) ? all[place] - all[place - 1] : u64.MAX_VALUE;
}

/** Sites are cut at wide gaps, and a piece with too many at the widest gap in its middle half. */
function endOfStretch(first: i32): i32 {
  if (pieces === 0) {
    let end = first + 1;
    while (end < Places.settled && gapBefore(end) <= WIDEST_GAP) end++;
    pieceEnds[pieces++] = end;
  }
  for (let end = pieceEnds[pieces - 1]; end - first > LONGEST_STRETCH; end = pieceEnds[pieces - 1]) {
    const quarter = (end - first + 3) >> 2;
    let cut = first + quarter;
    for (let place = cut + 1, widest = gapBefore(cut); place <= end - quarter; place++) {
      if (Places.all[place] - Places.all[place - 1] <= widest) continue;
      cut = place;
      widest = gapBefore(place);
    }
    pieceEnds[pieces++] = cut;
  }
  return pieceEnds[--pieces];
}

/** The ranges that had sites, but too few. */
export function sparseRanges(): f64 {
  return Ranges.tooSparse;
}

/**
 * Lists the next ranges among the settled places, at most `stride`, and returns their number. The columns are the
 * chromosome's rank, the start, the end, the region's number, the sites and the first row.
 */
export function nextRanges(columns: Span<f64>, stride: i32): i32 {
  if (Places.settled === 0) return 0;
  const width = Ranges.tileWidth;
  const lastRank = rankOf(Places.all[Places.settled - 1]);
  let count = 0;
  for (let limit = i32.MAX_VALUE; count < stride; ) {
    const region = Ranges.regions.from(3 * Ranges.nextRegion);
    const isGiven = width === 0 && Ranges.regionCount >= 0;
    if (isGiven ? Ranges.nextRegion === Ranges.regionCount : Places.next === Places.settled) break;
    const rank = isGiven ? u64(region[0]) : rankOf(Places.all[Places.next]);
    let start = u64(isGiven ? region[1] : u32(Places.all[Places.next]) - 1);
    if (width > 0) start -= start % width;
    let end = isGiven ? u64(region[2]) : start + width;
    const first = isGiven ? placesUpTo((rank << RANK_SHIFT) | start) : Places.next;
    if (rank > lastRank || first > limit) break;
    if (isGiven || width > 0) Places.next = placesUpTo((rank << RANK_SHIFT) | min(end, u64(u32.MAX_VALUE)));
    else {
      Places.next = endOfStretch(first);
      end = u32(Places.all[Places.next - 1]);
    }
    const sites = Places.next - first;
    const own = columns.from(count);
    own[0] = f64(rank);
    own[stride] = f64(start);
    own[2 * stride] = f64(end);
    own[3 * stride] = f64(Ranges.nextRegion);
    own[4 * stride] = f64(sites);
    own[5 * stride] = Places.firstRow + f64(first);
    if (isGiven) Ranges.nextRegion++;
    if (sites < Ranges.minSites) Ranges.tooSparse += f64(sites > 0);
    else if (count++ === 0) limit = first + SITES_AT_ONCE;
  }
  return count;
}

/** The start and the end of each range of rows, from the rows' positions. */
export function placeRanges(
  positions: Span<f64>,
  firsts: Span<f64>,
  sites: Span<f64>,
  ranges: i32,
  starts: Span<f64>,
  ends: Span<f64>,
): void {
  for (let range = 0; range < ranges; range++) {
    starts[range] = positions[i32(firsts[range])] - 1.0;
    ends[range] = positions[i32(firsts[range] + sites[range]) - 1];
  }
}
