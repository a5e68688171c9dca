// Picks the joined sites that two groups can be compared at. The groups are data, so one join serves many contrasts.

import { all, ifAtMost, lanes, lesser, plus, read, sumOfLanes, times, write } from "../math/lanes";
import { wholeOf } from "../math/whole";
import { Span } from "../memory/span";
import { Joined, listingsOf, MOST_JOINED, readsOf } from "./join";
import {
  CONTEXT_BITS,
  CONTEXT_SHIFT,
  chromosomeOf,
  MODIFICATION_BITS,
  MODIFICATION_SHIFT,
  positionOf,
  STRAND_BITS,
} from "./site";

/** Chromosome, position, strand, context and modification come before each sample's two counts. */
const PLACE_COLUMNS: i32 = 5;

// The statistics, as src/io/sites/join-statistics.ts reads them: three losses for each group, then these.
const FILTERED: i32 = 0;
/** The next loss is that of a site which the other group cannot match. */
const LOW_COVERAGE: i32 = 1;
const LOSSES: i32 = 3;
const NEAR_MISSES: i32 = 2 * LOSSES;
/** For each compared sample: its covered sites, their methylated reads and all their reads. */
const SAMPLE_SUMS: i32 = NEAR_MISSES + 1;

/** The least coverage at each site. It is infinite at one of another context or modification. */
const leastCoverages = changetype<Span<f64>>(memory.data(8 * MOST_JOINED, 16));
/** For each group and site: whether a sample lists it, and how many are within the coverage limits. */
const listings = changetype<Span<u8>>(memory.data(2 * MOST_JOINED, 16));
const deepSamples = changetype<Span<f64>>(memory.data(2 * 8 * MOST_JOINED, 16));
const kept = changetype<Span<i32>>(memory.data(4 * MOST_JOINED, 16));
const lost = changetype<Span<i32>>(memory.data(4 * MOST_JOINED, 16));

/** As a tag, or 0 for all. */
let wantedModification: u32 = 0;
let minCoverage: f64 = 0.0;
let maxCoverage: f64 = 0.0;

export function useSiteFilters(
  filtersContexts: bool,
  isWantedContext: Span<u8>,
  modification: u32,
  leastCoverage: f64,
  greatestCoverage: f64,
): void {
  Joined.filtersContexts = filtersContexts;
  Joined.isWantedContext = isWantedContext;
  wantedModification = modification;
  minCoverage = leastCoverage;
  maxCoverage = greatestCoverage;
}

/** 1 or 0, as is the next. */
function isListed(group: i32, site: i32): i32 {
  return listings[group * MOST_JOINED + site];
}

function isUsable(group: i32, site: i32): i32 {
  return isListed(group, site) & i32(deepSamples[group * MOST_JOINED + site] > 0.0);
}

function isFiltered(site: i32): bool {
  const tag = u32(wholeOf(Joined.tags[site]));
  const context = (tag & CONTEXT_BITS) >> CONTEXT_SHIFT;
  // A site that only a file without contexts has is unmatched, rather than of another context.
  const isKnown = (context | (isListed(0, site) & isListed(1, site))) !== 0;
  if (Joined.filtersContexts && isKnown && !Joined.isWantedContext[context]) return true;
  const modification = tag & MODIFICATION_BITS;
  return modification !== 0 && wantedModification !== 0 && modification !== wantedModification;
}

function addListings(sample: i32, group: i32): void {
  const own = changetype<Span<u64>>(listingsOf(sample));
  const ofGroup = changetype<Span<u64>>(listings.from(group * MOST_JOINED));
  for (let word = 0; 8 * word < Joined.count; word++) ofGroup[word] |= own[word];
}

/** Copies a sample's reads to two columns, but for those outside the coverage limits, and adds them up. */
function limitCoverage<T>(sample: i32, group: i32, methylated: Span<f64>, stride: i32, sums: Span<f64>): void {
  const reads = readsOf(sample);
  const deep = deepSamples.from(group * MOST_JOINED);
  const most = all<T>(maxCoverage);
  const one = all<T>(1.0);
  let sites = all<T>(0.0);
  let methylatedSum = sites;
  let readSum = sites;
  for (let i = 0, count = Joined.count; i < count; i += lanes<T>()) {
    const coverage = plus<T>(read<T>(reads, i), read<T>(reads, MOST_JOINED + i));
    const passes = ifAtMost<T>(read<T>(leastCoverages, i), coverage, ifAtMost<T>(coverage, most, one));
    const own = times<T>(read<T>(reads, i), passes);
    const total = times<T>(coverage, passes);
    write<T>(methylated, i, own);
    write<T>(methylated, stride + i, times<T>(read<T>(reads, MOST_JOINED + i), passes));
    write<T>(deep, i, plus<T>(read<T>(deep, i), passes));
    sites = plus<T>(sites, lesser<T>(total, one));
    methylatedSum = plus<T>(methylatedSum, own);
    readSum = plus<T>(readSum, total);
  }
  sums[0] += sumOfLanes<T>(sites);
  sums[1] += sumOfLanes<T>(methylatedSum);
  sums[2] += sumOfLanes<T>(readSum);
}

/** Whether both groups can use the position that ends with this site, but no site there. */
function endsNearMiss(site: i32): bool {
  const key = Joined.keys[site];
  if (site + 1 < Joined.count && Joined.keys[site + 1] === key) return false;
  let hasFirst = false;
  let hasSecond = false;
  for (let other = site; other >= 0 && Joined.keys[other] === key; other--) {
    if (isUsable(0, other) && isUsable(1, other)) return false;
    if (isUsable(0, other)) hasFirst = true;
    if (isUsable(1, other)) hasSecond = true;
  }
  return hasFirst && hasSecond;
}

function countLoss(site: i32, statistics: Span<f64>): void {
  for (let group = 0; group < 2; group++) {
    const loss = select<i32>(FILTERED, LOW_COVERAGE + isUsable(group, site), leastCoverages[site] === Infinity);
    statistics[LOSSES * group + loss] += f64(isListed(group, site));
  }
  if (site > 0 && Joined.keys[site - 1] === Joined.keys[site] && endsNearMiss(site)) statistics[NEAR_MISSES] += 1.0;
}

function writePlaces(columns: Span<f64>, stride: i32, rows: i32): void {
  for (let row = 0; row < rows; row++) {
    const key = Joined.keys[kept[row]];
    const tag = u32(wholeOf(Joined.tags[kept[row]]));
    columns[row] = chromosomeOf(key);
    columns[stride + row] = positionOf(key);
    columns[2 * stride + row] = f64(i32(tag & STRAND_BITS));
    columns[3 * stride + row] = f64(i32((tag & CONTEXT_BITS) >> CONTEXT_SHIFT));
    columns[4 * stride + row] = f64(i32((tag & MODIFICATION_BITS) >> MODIFICATION_SHIFT));
  }
}

/**
 * Writes the joined sites that both groups can use as rows of `columns`, which need room for all sites and one more.
 * With `takesAnyTwo`, two samples of either group are enough, so that the labels do not decide which sites are kept.
 * A sample whose group is negative gets no columns. Returns the rows, and adds to `statistics` why others were lost.
 */
export function filterJoined(
  groups: Span<i32>,
  takesAnyTwo: bool,
  columns: Span<f64>,
  stride: i32,
  statistics: Span<f64>,
): i32 {
  const count = Joined.count;
  listings.clear(2 * MOST_JOINED);
  for (let sample = 0; sample < Joined.samples; sample++) if (groups[sample] >= 0) addListings(sample, groups[sample]);
  const filtersTags = Joined.filtersContexts || wantedModification !== 0;
  for (let site = 0; site < count; site++) {
    leastCoverages[site] = filtersTags && inline.always(isFiltered(site)) ? Infinity : minCoverage;
  }
  deepSamples.clear(count);
  deepSamples.from(MOST_JOINED).clear(count);
  let compared = 0;
  for (let sample = 0; sample < Joined.samples; sample++) {
    if (groups[sample] < 0) continue;
    const own = columns.from((PLACE_COLUMNS + 2 * compared) * stride);
    const sums = statistics.from(SAMPLE_SUMS + 3 * compared++);
    if (ASC_FEATURE_SIMD) limitCoverage<v128>(sample, groups[sample], own, stride, sums);
    else limitCoverage<f64>(sample, groups[sample], own, stride, sums);
  }
  let rows = 0;
  // Which sites are covered cannot be predicted, so no branch asks.
  for (let site = 0; site < count; site++) {
    const hasTwo = i32(deepSamples[site] + deepSamples[MOST_JOINED + site] >= 2.0);
    kept[rows] = site;
    lost[site - rows] = site;
    rows += takesAnyTwo ? hasTwo : inline.always(isUsable(0, site) & isUsable(1, site));
  }
  for (let i = 0; i < count - rows; i++) inline.always(countLoss(lost[i], statistics));
  writePlaces(columns, stride, rows);
  for (let column = 0; rows < count && column < 2 * compared; column++) {
    const own = columns.from((PLACE_COLUMNS + column) * stride);
    for (let row = 0; row < rows; row++) own[row] = own[kept[row]];
  }
  return rows;
}
