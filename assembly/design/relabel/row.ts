// The samples of the current row stand in slots: stratum by stratum, and within each the leading group first.
// A stratum's slots are filled up to a multiple of eight, so that a labelling has whole bytes for it.
import { mix } from "../../math/random/source";
import { Span, span, zeros } from "../../memory/span";
import { sortByKey } from "../../sort/radix";
import { Block, Labels } from "../block";
import { Cells } from "./cells";

/** What the caller gives for each sample of the block. One more sample, of no weight, fills the spare slots. */
export class Given {
  static values: Span<f64> = changetype<Span<f64>>(0);
  /** 0 leaves the sample out. */
  static weights: Span<f64> = changetype<Span<f64>>(0);
  /** Samples with the same key have the same counts. */
  static keys: Span<u64> = changetype<Span<u64>>(0);
}

@unmanaged
export class Stratum {
  /** Its first slot. */
  start!: i32;
  size!: i32;
  /** Of the leading group. */
  leadingSize!: i32;
  /** Of the values that were last centred. */
  weight!: f64;
  inverseWeight!: f64;
}

export class Row {
  static samples: i32 = 0;
  static strata: i32 = 0;
  /** The sample in each slot. */
  static order: Span<u32> = changetype<Span<u32>>(0);
  static leadingGroup: i32 = 0;
  static smallerGroupSize: i32 = 0;
  /** After `sortRow`: a hash of all samples' keys, whatever their labels. */
  static hash: u64 = 0;
}

let strata: usize = 0;
/** The samples that have a weight, cell by cell, and where each cell starts among them. */
let present = changetype<Span<u32>>(0);
let presentStarts = changetype<Span<i32>>(0);
/** The order in which the design's strata get their slots. */
let strataOrder = changetype<Span<u32>>(0);
let strataKeys = changetype<Span<u64>>(0);
let cellHashes = changetype<Span<u64>>(0);
let bucketStarts = changetype<Span<i32>>(0);
let dealtSamples = changetype<Span<u32>>(0);
/** The slots hold every sample, in the design's order. */
let isWholeDesign = false;

export function stratumAt(index: i32): Stratum {
  return changetype<Stratum>(strata + usize(index) * offsetof<Stratum>());
}

export function mostSlots(): i32 {
  return Block.samples + 8 * Labels.strataCount;
}

export function reserveRow(): void {
  Given.values = zeros<f64>(Block.samples + 1);
  Given.weights = zeros<f64>(Block.samples + 1);
  Given.keys = span<u64>(Block.samples);
  Row.order = span<u32>(mostSlots());
  strata = span<u8>(Labels.strataCount * i32(offsetof<Stratum>())).address(0);
  present = span<u32>(Block.samples);
  presentStarts = zeros<i32>(2 * Labels.strataCount + 1);
  strataOrder = span<u32>(Labels.strataCount);
  strataKeys = span<u64>(Labels.strataCount);
  cellHashes = span<u64>(2 * Labels.strataCount);
  bucketStarts = span<i32>(4 * Block.samples);
  dealtSamples = span<u32>(Block.samples);
  isWholeDesign = false;
}

/** Lists the samples of each cell that have a weight. Returns their number. */
function listPresent(): i32 {
  const samples = Cells.samples;
  const weights = Given.weights;
  const listed = present;
  let count = 0;
  for (let cell = 0, i = 0; cell < 2 * Labels.strataCount; cell++) {
    for (const end = Cells.starts[cell + 1]; i < end; i++) {
      listed[count] = samples[i];
      count += i32(weights[samples[i]] > 0.0);
    }
    presentStarts[cell + 1] = count;
  }
  return count;
}

function sizeOf(cell: i32): i32 {
  return presentStarts[cell + 1] - presentStarts[cell];
}

/** Seats the strata in which both groups have a sample, in the order of `strataOrder`. */
function seatStrata(leadingGroup: i32, sortsCells: bool): void {
  let leadingSamples = 0;
  Row.samples = 0;
  Row.strata = 0;
  for (let i = 0, slot = 0; i < Labels.strataCount; i++) {
    const leading = 2 * i32(strataOrder[i]) + leadingGroup;
    if (sizeOf(leading) === 0 || sizeOf(leading ^ 1) === 0) continue;
    const stratum = stratumAt(Row.strata++);
    stratum.start = slot;
    stratum.leadingSize = sizeOf(leading);
    stratum.size = sizeOf(leading) + sizeOf(leading ^ 1);
    for (let other = 0; other < 2; other++) {
      const samples = present.from(presentStarts[leading ^ other]);
      const size = sizeOf(leading ^ other);
      if (sortsCells && size > 1) sortByHash(samples, size, Row.order.from(slot));
      else for (let j = 0; j < size; j++) Row.order[slot + j] = samples[j];
      slot += size;
    }
    while (slot & 7) Row.order[slot++] = Block.samples;
    Row.samples += stratum.size;
    leadingSamples += stratum.leadingSize;
  }
  Row.leadingGroup = leadingGroup;
  Row.smallerGroupSize = min(leadingSamples, Row.samples - leadingSamples);
}

/** Seats the given samples in the design's order. False if they stand as in the row before, as most do. */
export function seatRow(): bool {
  const hasAll = listPresent() === Cells.starts[2 * Labels.strataCount];
  if (isWholeDesign && hasAll) return false;
  isWholeDesign = hasAll;
  for (let stratum = 0; stratum < Labels.strataCount; stratum++) strataOrder[stratum] = stratum;
  seatStrata(0, false);
  return true;
}

/** Turns the keys of a cell's present samples into hashes, and returns the sum of those. */
function hashCell(cell: i32): u64 {
  const keys = Given.keys;
  let sum: u64 = 0;
  for (
    let at = present.address(presentStarts[cell]), end = present.address(presentStarts[cell + 1]);
    at < end;
    at += 4
  ) {
    const hash = inline.always(mix(keys[load<i32>(at)]));
    keys[load<i32>(at)] = hash;
    sum += hash;
  }
  return sum;
}

/** A hash of a stratum that tells its groups apart. */
function hashFrom(stratum: i32, group: i32): u64 {
  return mix(3 * cellHashes[2 * stratum + group] + cellHashes[2 * stratum + 1 - group]);
}

/** Hashes are evenly spread, so dealing them by their leading bits leaves little for an insertion sort. */
function sortByHash(samples: Span<u32>, size: i32, sorted: Span<u32>): void {
  const keys = Given.keys;
  const starts = bucketStarts;
  const dealt = dealtSamples;
  const bits = 33 - clz(size - 1);
  const shift = u64(64 - bits);
  for (let bucket = 0; bucket < 1 << bits; bucket += 2) store<u64>(starts.address(bucket), 0);
  for (let i = 0; i < size; i++) starts[i32(keys[samples[i]] >> shift)] += 1;
  for (let bucket = 0, sum = 0; bucket < 1 << bits; bucket++) {
    sum += starts[bucket];
    starts[bucket] = sum;
  }
  for (let i = 0; i < size; i++) {
    const bucket = i32(keys[samples[i]] >> shift);
    starts[bucket] -= 1;
    dealt[starts[bucket]] = samples[i];
  }
  for (let i = 0, greatest: u64 = 0; i < size; i++) {
    const key = keys[dealt[i]];
    let slot = i;
    if (key >= greatest) greatest = key;
    else for (; slot > 0 && keys[sorted[slot - 1]] > key; slot--) sorted[slot] = sorted[slot - 1];
    sorted[slot] = dealt[i];
  }
}

/** Seats the given samples in an order that follows from their keys alone, and not from that of files, groups or strata. */
export function sortRow(): void {
  let fromFirst: u64 = 0;
  let fromSecond: u64 = 0;
  Row.hash = 0;
  listPresent();
  for (let stratum = 0; stratum < Labels.strataCount; stratum++) {
    cellHashes[2 * stratum] = hashCell(2 * stratum);
    cellHashes[2 * stratum + 1] = hashCell(2 * stratum + 1);
    if (sizeOf(2 * stratum) === 0 || sizeOf(2 * stratum + 1) === 0) continue;
    Row.hash += cellHashes[2 * stratum] + cellHashes[2 * stratum + 1];
    fromFirst += hashFrom(stratum, 0);
    fromSecond += hashFrom(stratum, 1);
  }
  const leadingGroup = i32(fromSecond < fromFirst);
  for (let stratum = 0; stratum < Labels.strataCount; stratum++) {
    strataOrder[stratum] = stratum;
    strataKeys[stratum] = hashFrom(stratum, leadingGroup);
  }
  sortByKey(strataKeys, strataOrder, Labels.strataCount);
  seatStrata(leadingGroup, true);
  isWholeDesign = false;
}
