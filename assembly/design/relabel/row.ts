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
  strataOrder = span<u32>(Labels.strataCount);
  strataKeys = span<u64>(Labels.strataCount);
  cellHashes = span<u64>(2 * Labels.strataCount);
  bucketStarts = span<i32>(4 * Block.samples);
  dealtSamples = span<u32>(Block.samples);
  isWholeDesign = false;
}

/** Puts a cell's samples that have a weight in the slots from `start` on. Returns the slot after them. */
function seatCell(cell: i32, start: i32): i32 {
  const order = Row.order;
  const weights = Given.weights;
  let slot = start;
  for (
    let at = Cells.samples.address(Cells.starts[cell]), end = Cells.samples.address(Cells.starts[cell + 1]);
    at < end;
    at += 4
  ) {
    order[slot] = load<u32>(at);
    slot += i32(weights[load<i32>(at)] > 0.0);
  }
  return slot;
}

/** Seats the strata in which both groups have a sample, in the order of `strataOrder`. */
function seatStrata(leadingGroup: i32): void {
  let leadingSamples = 0;
  Row.samples = 0;
  Row.strata = 0;
  for (let i = 0, start = 0; i < Labels.strataCount; i++) {
    const middle = seatCell(2 * strataOrder[i] + leadingGroup, start);
    let end = seatCell(2 * strataOrder[i] + 1 - leadingGroup, middle);
    if (middle === start || end === middle) continue;
    const stratum = stratumAt(Row.strata++);
    stratum.start = start;
    stratum.size = end - start;
    stratum.leadingSize = middle - start;
    Row.samples += stratum.size;
    leadingSamples += stratum.leadingSize;
    while (end & 7) Row.order[end++] = Block.samples;
    start = end;
  }
  Row.leadingGroup = leadingGroup;
  Row.smallerGroupSize = min(leadingSamples, Row.samples - leadingSamples);
}

/** Seats the given samples in the design's order. False if they stand as in the row before, as most do. */
export function seatRow(): bool {
  const count = Cells.starts[2 * Labels.strataCount];
  let present = 0;
  for (let i = 0, weights = Given.weights, samples = Cells.samples; i < count; i++)
    present += i32(weights[samples[i]] > 0.0);
  if (isWholeDesign && present === count) return false;
  isWholeDesign = present === count;
  for (let stratum = 0; stratum < Labels.strataCount; stratum++) strataOrder[stratum] = stratum;
  seatStrata(0);
  return true;
}

/** The sum of the hashes of a cell's samples that have a weight. */
function hashCell(cell: i32): u64 {
  let sum: u64 = 0;
  const samples = Cells.samples;
  const keys = Given.keys;
  const weights = Given.weights;
  for (let i = Cells.starts[cell], end = Cells.starts[cell + 1]; i < end; i++) {
    const sample = samples[i];
    const hash = inline.always(mix(keys[sample]));
    keys[sample] = hash;
    sum += hash & -u64(weights[sample] > 0.0);
  }
  return sum;
}

/** A hash of a stratum that tells its groups apart. */
function hashFrom(stratum: i32, group: i32): u64 {
  return mix(3 * cellHashes[2 * stratum + group] + cellHashes[2 * stratum + 1 - group]);
}

/** Hashes are evenly spread, so dealing them by their leading bits leaves little for an insertion sort. */
function sortCell(start: i32, size: i32): void {
  if (size < 2) return;
  const samples = Row.order.from(start);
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
    else for (; slot > 0 && keys[samples[slot - 1]] > key; slot--) samples[slot] = samples[slot - 1];
    samples[slot] = dealt[i];
  }
}

/** Seats the given samples in an order that follows from their keys alone, and not from that of files, groups or strata. */
export function sortRow(): void {
  let fromFirst: u64 = 0;
  let fromSecond: u64 = 0;
  Row.hash = 0;
  for (let stratum = 0; stratum < Labels.strataCount; stratum++) {
    cellHashes[2 * stratum] = hashCell(2 * stratum);
    cellHashes[2 * stratum + 1] = hashCell(2 * stratum + 1);
    if (cellHashes[2 * stratum] === 0 || cellHashes[2 * stratum + 1] === 0) continue;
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
  seatStrata(leadingGroup);
  for (let i = 0; i < Row.strata; i++) {
    const stratum = stratumAt(i);
    sortCell(stratum.start, stratum.leadingSize);
    sortCell(stratum.start + stratum.leadingSize, stratum.size - stratum.leadingSize);
  }
  isWholeDesign = false;
}
