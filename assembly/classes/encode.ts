// Between a block of rows and their row ids. The block holds its columns one after another, `stride` values apart.
import { Checks, Fault } from "../laws/checks";
import { Family, record, row } from "../laws/family";
import { Span } from "../memory/span";
import { countUp } from "../procedures/vectors";
import { readDirectory } from "./directory";
import { packTable, toIntegers } from "./encode-tables";
import { findPending, pending } from "./find";
import { MISSING_KEY, MOST_ROWS, packRecord } from "./keys";

const keys = changetype<Span<u64>>(memory.data(MOST_ROWS * 8, 64));

/**
 * Checks the rows and writes their row ids. Returns the first faulty row, or −1. `integers` is room for 2×2 tables.
 * Without a block they stand there already, and a row that needs the general path counts as faulty.
 */
export function locateRows(
  block: Span<f64>,
  integers: Span<u32>,
  stride: i32,
  length: i32,
  mayAdd: bool,
  rowIds: Span<u32>,
): i32 {
  const hasBlock = changetype<usize>(block) !== 0;
  const areTables = Family.orientationBits > 0;
  let rows = length;
  if (areTables && hasBlock) toIntegers(block, stride, length, integers);
  if (areTables) rows = readDirectory(integers, stride, length, rowIds, pending);
  else countUp(length, pending);
  Checks.fault = Fault.None;
  for (let next = 0; next < rows; next++) {
    const i = pending[next];
    if (areTables && inline.always(packTable(integers, stride, i, keys, rowIds))) continue;
    if (!hasBlock) return i;
    let isMissing = false;
    for (let column = 0; column < Family.columns; column++) {
      row[column] = block[column * stride + i];
      if (isNaN(row[column])) isMissing = true;
    }
    const orientation = Family.fold();
    if (Checks.fault !== Fault.None) return i;
    keys[i] = isMissing ? MISSING_KEY : inline.always(packRecord(i, mayAdd));
    rowIds[i] = isMissing ? 0 : orientation;
  }
  findPending(keys, rows, length, mayAdd, rowIds);
  return -1;
}

export function copyColumns(
  from: Span<f64>,
  fromStride: i32,
  width: i32,
  rows: i32,
  to: Span<f64>,
  toStride: i32,
): void {
  for (let column = 0; column < width; column++) to.from(column * toStride).copy(from.from(column * fromStride), rows);
}

export function rowWidth(): i32 {
  return Family.columns;
}

export function lastFault(): i32 {
  return Checks.fault;
}

export function lastFaultColumn(): i32 {
  return Checks.column;
}

/** Writes a row for each of some ascending row ids, whose ids number the listed classes from `firstId` on. */
export function decodeClasses(
  laws: Span<f64>,
  lawStart: Span<u32>,
  outcomes: Span<f64>,
  firstId: u32,
  rowIds: Span<u32>,
  length: i32,
  block: Span<f64>,
): void {
  for (let i = 0, law = 0; i < length; i++) {
    const id = rowIds[i] >> Family.orientationBits;
    while (id > lawStart[law + 1]) law++;
    for (let field = 0; field < Family.lawWidth; field++) record[field] = laws[law * Family.lawWidth + field];
    record[Family.lawWidth] = outcomes[id - firstId];
    Family.unfold(rowIds[i] & ((1 << Family.orientationBits) - 1));
    for (let column = 0; column < Family.columns; column++) block[column * length + i] = row[column];
  }
}
