// The samples of the current row, in an order that follows from their data alone: by stratum, then by group, then by
// key. So no sum and no draw depends on the order of files, groups or strata.
import { mix } from "../../math/random/source";
import { Span, span } from "../../memory/span";
import { Block, Labels } from "../block";

/** What the caller gives for each sample of the block. */
export class Given {
  static values: Span<f64> = changetype<Span<f64>>(0);
  /** 0 leaves the sample out. */
  static weights: Span<f64> = changetype<Span<f64>>(0);
  /** A hash of the sample's counts. */
  static keys: Span<u64> = changetype<Span<u64>>(0);
}

/** The samples of one group in one stratum. */
@unmanaged
class Cell {
  hash!: u64;
  size!: i32;
  /** Where its next sample goes. */
  next!: i32;
}

export class Row {
  static samples: i32 = 0;
  static strata: i32 = 0;
  /** The sample at each place. */
  static order: Span<i32> = changetype<Span<i32>>(0);
  /** For each stratum, where it starts and where its second group does; then the number of samples. */
  static borders: Span<i32> = changetype<Span<i32>>(0);
  /** The group whose samples come first. */
  static leadingGroup: i32 = 0;
  static smallerGroupSize: i32 = 0;
  /** Of all samples' keys, whatever their labels. */
  static hash: u64 = 0;
}

let cells = changetype<Span<u64>>(0);
let strataOrder = changetype<Span<i32>>(0);
let strataKeys = changetype<Span<u64>>(0);

export function reserveRow(): void {
  const samples = Block.samples;
  Given.values = span<f64>(samples);
  Given.weights = span<f64>(samples);
  Given.keys = span<u64>(samples);
  Row.order = span<i32>(samples);
  Row.borders = span<i32>(2 * Labels.strataCount + 1);
  cells = span<u64>(4 * Labels.strataCount);
  strataOrder = span<i32>(Labels.strataCount);
  strataKeys = span<u64>(Labels.strataCount);
}

function cellOf(stratum: i32, group: i32): Cell {
  return changetype<Cell>(cells.address(2 * (2 * stratum + group)));
}

/** Without a branch, so many comparisons cost less than the one that an early end would mispredict. */
const FEW_ITEMS: i32 = 6;

/** Puts an item among the `end - start` before it, which are in the order of their keys. */
function insert(item: i32, keys: Span<u64>, items: Span<i32>, start: i32, end: i32): void {
  const key = keys[item];
  let at = end;
  if (end - start > FEW_ITEMS) {
    for (; at > start && keys[items[at - 1]] > key; at--) items[at] = items[at - 1];
  } else {
    for (let place = end; place > start; place--) {
      const before = items[place - 1];
      const moves = i32(keys[before] > key);
      items[place] = items[place - moves];
      at -= moves;
    }
  }
  items[at] = item;
}

function isPresent(sample: i32): bool {
  return Labels.groups[sample] >= 0 && Given.weights[sample] > 0.0;
}

function isPaired(stratum: i32): bool {
  return cellOf(stratum, 0).size > 0 && cellOf(stratum, 1).size > 0;
}

/** A hash of a stratum that tells its groups apart. */
function keyFrom(stratum: i32, group: i32): u64 {
  return mix(3 * cellOf(stratum, group).hash + cellOf(stratum, 1 - group).hash);
}

/** Orders the given samples that have a weight, in the strata where both groups have one. */
export function orderRow(): void {
  for (let word = 0; word < 4 * Labels.strataCount; word++) cells[word] = 0;
  for (let sample = 0; sample < Block.samples; sample++) {
    if (!inline.always(isPresent(sample))) continue;
    const cell = cellOf(Labels.strata[sample], Labels.groups[sample]);
    cell.hash += Given.keys[sample];
    cell.size++;
  }
  let fromFirst: u64 = 0;
  let fromSecond: u64 = 0;
  for (let stratum = 0; stratum < Labels.strataCount; stratum++) {
    if (!isPaired(stratum)) continue;
    fromFirst += keyFrom(stratum, 0);
    fromSecond += keyFrom(stratum, 1);
  }
  const leading = i32(fromSecond < fromFirst);
  let strata = 0;
  for (let stratum = 0; stratum < Labels.strataCount; stratum++) {
    if (!isPaired(stratum)) continue;
    strataKeys[stratum] = keyFrom(stratum, leading);
    insert(stratum, strataKeys, strataOrder, 0, strata++);
  }
  let samples = 0;
  let leadingSize = 0;
  Row.hash = 0;
  for (let border = 0; border < 2 * strata; border++) {
    const cell = cellOf(strataOrder[border >> 1], leading ^ (border & 1));
    Row.borders[border] = samples;
    Row.hash += cell.hash;
    cell.next = samples;
    samples += cell.size;
    if ((border & 1) === 0) leadingSize += cell.size;
    // From here on the cell's hash is where it starts.
    cell.hash = cell.next;
  }
  Row.borders[2 * strata] = samples;
  const keys = Given.keys;
  const order = Row.order;
  for (let sample = 0; sample < Block.samples; sample++) {
    if (!inline.always(isPresent(sample)) || !inline.always(isPaired(Labels.strata[sample]))) continue;
    const cell = cellOf(Labels.strata[sample], Labels.groups[sample]);
    const start = i32(cell.hash);
    const end = cell.next++;
    inline.always(insert(sample, keys, order, start, end));
  }
  Row.samples = samples;
  Row.strata = strata;
  Row.leadingGroup = leading;
  Row.smallerGroupSize = min(leadingSize, samples - leadingSize);
}
