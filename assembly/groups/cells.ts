// A cell is the rows of one class that share a tag: their side, or the caller's label. Cells are listed law by law.
import { Family } from "../laws/family";
import { LAW_WIDTH } from "../laws/law";
import { Span } from "../memory/span";
import { sortByKey } from "../sort/radix";
import { MISSING_KEY } from "../tally/keys";
import { Table } from "../tally/table";

/** Lists the sides of each class that have rows, given the rows of every id and side. Returns their number. */
export function listSides(
  ids: Span<u32>,
  classes: i32,
  sideBits: i32,
  rowsOfSlot: Span<f64>,
  classOf: Span<u32>,
  slots: Span<u32>,
  counts: Span<f64>,
): i32 {
  let cells = 0;
  for (let i = 0; i < classes; i++) {
    for (let slot = ids[i] << sideBits; slot < (ids[i] + 1) << sideBits; slot++) {
      classOf[cells] = i;
      slots[cells] = slot;
      counts[cells] = rowsOfSlot[slot];
      cells += i32(rowsOfSlot[slot] > 0.0);
    }
  }
  return cells;
}

/** The key of each row's class and label. */
export function labelKeys(
  classOfId: Span<i32>,
  rowCells: Span<u32>,
  sideBits: i32,
  labels: Span<u32>,
  length: i32,
  keys: Span<u64>,
): void {
  for (let i = 0; i < length; i++) {
    const own = classOfId[rowCells[i] >> sideBits];
    keys[i] = own < 0 ? MISSING_KEY : (u64(own) << 32) | u64(labels[i]);
  }
}

/** Lists a table of label keys, by class and then by label. It spoils the table. */
export function listLabels(classOf: Span<u32>, labels: Span<u32>, slots: Span<u32>, counts: Span<f64>): void {
  const keys = Table.keys.from(1);
  const cells = Table.size - 1;
  for (let i = 0; i < cells; i++) slots[i] = i + 1;
  sortByKey(keys, slots, cells);
  for (let i = 0; i < cells; i++) {
    classOf[i] = u32(keys[i] >> 32);
    labels[i] = u32(keys[i]);
    counts[i] = Table.counts[slots[i]];
  }
}

/** The law of each cell. */
export function lawsOfCells(classOf: Span<u32>, cells: i32, lawStart: Span<u32>, lawOf: Span<u32>): void {
  for (let i = 0, law = 0; i < cells; i++) {
    while (classOf[i] >= lawStart[law + 1]) law++;
    lawOf[i] = law;
  }
}

/** A unit is a law seen from one side: unit = law·sides + side. */
export function unitsOfCells(lawOf: Span<u32>, slots: Span<u32>, cells: i32, unitOf: Span<u32>): void {
  for (let i = 0; i < cells; i++) unitOf[i] = (lawOf[i] << Family.sideBits) | (slots[i] & ((1 << Family.sideBits) - 1));
}

export function marginsOfUnits(laws: Span<f64>, units: i32, axis: i32, margins: Span<f64>): void {
  for (let unit = 0; unit < units; unit++) {
    const parameters = laws.from((unit >> Family.sideBits) * LAW_WIDTH);
    margins[unit] = Family.margin(parameters, unit & ((1 << Family.sideBits) - 1), axis);
  }
}
