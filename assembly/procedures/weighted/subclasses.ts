// A subclass is the rows of one class that share a tag: their orientation, or the caller's label. Subclasses are listed law by law.

import { MISSING_KEY } from "../../classes/keys";
import { countOfId, entryAt, Table } from "../../classes/table";
import { Family } from "../../laws/family";
import { Span, span } from "../../memory/span";
import { sortByKey } from "../../sort/radix";

/** Lists the orientations of each class that have rows, given the rows of every id and orientation. Returns their number. */
export function listOrientations(
  ids: Span<u32>,
  classes: i32,
  orientationBits: i32,
  rowsOfSlot: Span<f64>,
  classOf: Span<u32>,
  slots: Span<u32>,
  counts: Span<f64>,
): i32 {
  let subclasses = 0;
  for (let i = 0; i < classes; i++) {
    for (let slot = ids[i] << orientationBits; slot < (ids[i] + 1) << orientationBits; slot++) {
      classOf[subclasses] = i;
      slots[subclasses] = slot;
      counts[subclasses] = rowsOfSlot[slot];
      subclasses += i32(rowsOfSlot[slot] > 0.0);
    }
  }
  return subclasses;
}

/** The key of each row's class and label. The largest number stands for no label. */
export function labelKeys(
  classOfId: Span<i32>,
  rowIds: Span<u32>,
  orientationBits: i32,
  labels: Span<u32>,
  length: i32,
  keys: Span<u64>,
): void {
  for (let i = 0; i < length; i++) {
    const own = classOfId[rowIds[i] >> orientationBits];
    keys[i] = own < 0 || labels[i] === u32.MAX_VALUE ? MISSING_KEY : (u64(own) << 32) | u64(labels[i]);
  }
}

/** Lists a table of label keys, by class and then by label. */
export function listLabels(classOf: Span<u32>, labels: Span<u32>, slots: Span<u32>, counts: Span<f64>): void {
  const subclasses = Table.size - 1;
  const keys = span<u64>(subclasses);
  for (let i = 0; i < subclasses; i++) {
    keys[i] = entryAt(i + 1).key;
    slots[i] = i + 1;
  }
  sortByKey(keys, slots, subclasses);
  for (let i = 0; i < subclasses; i++) {
    classOf[i] = u32(keys[i] >> 32);
    labels[i] = u32(keys[i]);
    counts[i] = countOfId(slots[i]);
  }
}

/** The law of each subclass. */
export function lawsOfSubclasses(classOf: Span<u32>, subclasses: i32, lawStart: Span<u32>, lawOf: Span<u32>): void {
  for (let i = 0, law = 0; i < subclasses; i++) {
    while (classOf[i] >= lawStart[law + 1]) law++;
    lawOf[i] = law;
  }
}

/** A unit is a law seen from one orientation: unit = law·orientations + orientation. */
export function unitsOfSubclasses(lawOf: Span<u32>, slots: Span<u32>, subclasses: i32, unitOf: Span<u32>): void {
  for (let i = 0; i < subclasses; i++)
    unitOf[i] = (lawOf[i] << Family.orientationBits) | (slots[i] & ((1 << Family.orientationBits) - 1));
}

export function marginsOfUnits(laws: Span<f64>, units: i32, axis: i32, margins: Span<f64>): void {
  for (let unit = 0; unit < units; unit++) {
    const parameters = laws.from((unit >> Family.orientationBits) * Family.lawWidth);
    margins[unit] = Family.margin(parameters, unit & ((1 << Family.orientationBits) - 1), axis);
  }
}
