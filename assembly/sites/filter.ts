// Matched sites wait here with each sample's reads. They are filtered a column at a time, and the rest join the batch.
import { all, ifAtMost, lanes, lesser, plus, read, sumOfLanes, times, write } from "../math/lanes";
import { Span, span, zeros } from "../memory/span";
import { MOST_KEYS } from "./match";
import { CONTEXT_BITS, CONTEXT_SHIFT, MODIFICATION_BITS, MODIFICATION_SHIFT, STRAND_BITS } from "./site";

/** Chromosome, position, strand, context and modification come before each sample's two counts. */
export const PLACE_COLUMNS: i32 = 5;
export const BOTH_GROUPS: i32 = 3;
/** Above a waiting site's tag stands a bit for each group that lists it. */
export const PRESENT_SHIFT: u32 = 30;

/** Once so many sites wait, they are filtered. The sites of one position stay together. */
export const ENOUGH_WAITING: i32 = 512;
export const MOST_WAITING: i32 = ENOUGH_WAITING + MOST_KEYS + 8;

// The statistics, as src/io/sites/join-ranges.ts reads them: three losses for each group, then these.
const FILTERED: i32 = 0;
const LOW_COVERAGE: i32 = 1;
const UNMATCHED: i32 = 2;
const LOSSES: i32 = 3;
const NEAR_MISSES: i32 = 2 * LOSSES;
/** For each file, the rows that repeat an earlier one. */
const REPEATS: i32 = NEAR_MISSES + 1;
/** For each sample: its covered sites, their methylated reads and all their reads. */
const SAMPLE_SUMS: i32 = 3;

export const waitingPositions = changetype<Span<u32>>(memory.data(4 * MOST_WAITING, 16));
export const waitingTags = changetype<Span<u32>>(memory.data(4 * MOST_WAITING, 16));
/** The least coverage at each site. It is infinite at one of another context or modification. */
const leastCoverages = changetype<Span<f64>>(memory.data(8 * MOST_WAITING, 16));
/** For each group and site, the samples within the coverage limits. */
const deepSamples = changetype<Span<f64>>(memory.data(2 * 8 * MOST_WAITING, 16));
const kept = changetype<Span<i32>>(memory.data(4 * MOST_WAITING, 16));

export class Filter {
  static waiting: i32 = 0;
  static samples: i32 = 0;
  static groupOfSample: Span<i32> = changetype<Span<i32>>(0);
  /** Two columns for each sample, which are 0 beyond the waiting sites. */
  static reads: Span<f64> = changetype<Span<f64>>(0);
  static sampleSums: Span<i64> = changetype<Span<i64>>(0);
  static filtersContexts: bool = false;
  static isWantedContext: Span<u8> = changetype<Span<u8>>(0);
  /** As a tag, or 0 for all. */
  static modification: u32 = 0;
  static minCoverage: f64 = 0.0;
  static maxCoverage: f64 = 0.0;
  static statistics: Span<u32> = changetype<Span<u32>>(0);
  static columns: Span<f64> = changetype<Span<f64>>(0);
  static stride: i32 = 0;
  static rows: i32 = 0;
}

export function reserveSamples(samples: i32): void {
  Filter.waiting = 0;
  Filter.samples = samples;
  Filter.groupOfSample = span<i32>(samples);
  Filter.reads = zeros<f64>(2 * samples * MOST_WAITING);
  Filter.sampleSums = zeros<i64>(SAMPLE_SUMS * samples);
}

export function useSiteFilters(
  filtersContexts: bool,
  isWantedContext: Span<u8>,
  modification: u32,
  minCoverage: f64,
  maxCoverage: f64,
): void {
  Filter.filtersContexts = filtersContexts;
  Filter.isWantedContext = isWantedContext;
  Filter.modification = modification;
  Filter.minCoverage = minCoverage;
  Filter.maxCoverage = maxCoverage;
}

/** Starts an empty batch of joined sites, in columns `stride` apart. `statistics` is added to. */
export function beginJoinedBatch(columns: Span<f64>, stride: i32, statistics: Span<u32>): void {
  Filter.columns = columns;
  Filter.stride = stride;
  Filter.statistics = statistics;
  Filter.rows = 0;
}

export function joinedRows(): i32 {
  return Filter.rows;
}

export function countRepeat(file: i32): void {
  Filter.statistics[REPEATS + file] += 1;
}

/** A sample's methylated reads at the waiting sites. Its unmethylated ones follow, `MOST_WAITING` later. */
export function readsOf(sample: i32): Span<f64> {
  return Filter.reads.from(2 * sample * MOST_WAITING);
}

function isFiltered(tag: u32): bool {
  const context = (tag & CONTEXT_BITS) >> CONTEXT_SHIFT;
  // A site that only a file without contexts has is unmatched, rather than of another context.
  const isKnown = context !== 0 || tag >> PRESENT_SHIFT === u32(BOTH_GROUPS);
  if (Filter.filtersContexts && isKnown && !Filter.isWantedContext[context]) return true;
  const modification = tag & MODIFICATION_BITS;
  return modification !== 0 && Filter.modification !== 0 && modification !== Filter.modification;
}

function listLeastCoverages(count: i32): void {
  const least = Filter.minCoverage;
  if (Filter.filtersContexts || Filter.modification !== 0) {
    for (let i = 0; i < count; i++) leastCoverages[i] = inline.always(isFiltered(waitingTags[i])) ? Infinity : least;
  } else {
    for (let i = 0; i < count; i++) leastCoverages[i] = least;
  }
}

/** Takes away a sample's reads where they are outside the coverage limits, and adds up the others. */
function limitCoverage<T>(sample: i32, count: i32): void {
  const methylated = readsOf(sample);
  const unmethylated = methylated.from(MOST_WAITING);
  const deep = deepSamples.from(Filter.groupOfSample[sample] * MOST_WAITING);
  const most = all<T>(Filter.maxCoverage);
  const one = all<T>(1.0);
  let sites = all<T>(0.0);
  let methylatedSum = sites;
  let readSum = sites;
  for (let i = 0; i < count; i += lanes<T>()) {
    const coverage = plus<T>(read<T>(methylated, i), read<T>(unmethylated, i));
    const passes = ifAtMost<T>(read<T>(leastCoverages, i), coverage, ifAtMost<T>(coverage, most, one));
    const own = times<T>(read<T>(methylated, i), passes);
    const reads = times<T>(coverage, passes);
    write<T>(methylated, i, own);
    write<T>(unmethylated, i, times<T>(read<T>(unmethylated, i), passes));
    write<T>(deep, i, plus<T>(read<T>(deep, i), passes));
    sites = plus<T>(sites, lesser<T>(reads, one));
    methylatedSum = plus<T>(methylatedSum, own);
    readSum = plus<T>(readSum, reads);
  }
  const sums = Filter.sampleSums.from(SAMPLE_SUMS * sample);
  sums[0] += i64(sumOfLanes<T>(sites));
  sums[1] += i64(sumOfLanes<T>(methylatedSum));
  sums[2] += i64(sumOfLanes<T>(readSum));
}

/** A bit for each group that lists a waiting site and has a sample within the limits there. */
function usableGroups(site: i32): i32 {
  const counts = changetype<Span<u64>>(deepSamples);
  return (
    (waitingTags[site] >> PRESENT_SHIFT) & (i32(counts[site] !== 0) | (i32(counts[MOST_WAITING + site] !== 0) << 1))
  );
}

/** Whether both groups can use the position that ends with this site, but no site there. */
function endsNearMiss(site: i32): bool {
  const position = waitingPositions[site];
  if (site + 1 < Filter.waiting && waitingPositions[site + 1] === position) return false;
  let groups = 0;
  for (let other = site; other >= 0 && waitingPositions[other] === position; other--) {
    if (usableGroups(other) === BOTH_GROUPS) return false;
    groups |= usableGroups(other);
  }
  return groups === BOTH_GROUPS;
}

function countLoss(site: i32): void {
  const usable = usableGroups(site);
  for (let group = 0; group < 2; group++) {
    const loss = leastCoverages[site] === Infinity ? FILTERED : usable & (1 << group) ? UNMATCHED : LOW_COVERAGE;
    Filter.statistics[LOSSES * group + loss] += (waitingTags[site] >> (PRESENT_SHIFT + group)) & 1;
  }
  if (endsNearMiss(site)) Filter.statistics[NEAR_MISSES] += 1;
}

/** Lists the sites that both groups can use, and returns their number. */
function listKept(count: i32): i32 {
  let length = 0;
  for (let site = 0; site < count; site++) {
    if (inline.always(usableGroups(site)) === BOTH_GROUPS) kept[length++] = site;
    else countLoss(site);
  }
  return length;
}

function writePlaces(chromosome: f64, length: i32): void {
  const step = usize(Filter.stride) << 3;
  for (let i = 0, at = Filter.columns.address(Filter.rows); i < length; i++, at += 8) {
    const tag = waitingTags[kept[i]];
    store<f64>(at, chromosome);
    store<f64>(at + step, f64(i64(waitingPositions[kept[i]])));
    store<f64>(at + 2 * step, f64(i32(tag & STRAND_BITS)));
    store<f64>(at + 3 * step, f64(i32((tag & CONTEXT_BITS) >> CONTEXT_SHIFT)));
    store<f64>(at + 4 * step, f64(i32((tag & MODIFICATION_BITS) >> MODIFICATION_SHIFT)));
  }
}

function writeReads(sample: i32, length: i32): void {
  const reads = readsOf(sample);
  const step = usize(Filter.stride) << 3;
  const column = Filter.columns.address((PLACE_COLUMNS + 2 * sample) * Filter.stride + Filter.rows);
  for (let i = 0, at = column; i < length; i++, at += 8) {
    const from = reads.address(kept[i]);
    store<f64>(at, load<f64>(from));
    store<f64>(at + step, load<f64>(from, 8 * MOST_WAITING));
  }
  reads.clear(Filter.waiting);
  reads.from(MOST_WAITING).clear(Filter.waiting);
}

/** Moves the waiting sites that pass to the batch, and counts why the others do not. */
export function filterWaiting(chromosome: f64): void {
  const count = Filter.waiting;
  listLeastCoverages(count);
  deepSamples.clear(count);
  deepSamples.from(MOST_WAITING).clear(count);
  for (let sample = 0; sample < Filter.samples; sample++) {
    if (ASC_FEATURE_SIMD) limitCoverage<v128>(sample, count);
    else limitCoverage<f64>(sample, count);
  }
  const length = listKept(count);
  writePlaces(chromosome, length);
  for (let sample = 0; sample < Filter.samples; sample++) writeReads(sample, length);
  Filter.rows += length;
  Filter.waiting = 0;
}
