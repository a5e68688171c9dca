// Moving a table's classes to the table of another thread.
import { RECORD_WIDTH, record } from "../laws/family";
import { Span } from "../memory/span";
import { MISSING_KEY, packRecord, WIDE } from "./keys";
import { Table } from "./table";
import { wideRecord } from "./wide";

export function tableKeys(): usize {
  return changetype<usize>(Table.keys);
}

export function wideRecords(): usize {
  return changetype<usize>(wideRecord(0));
}

/** Turns another table's keys into this one's. Only wide keys differ: they point into that table's `records`. */
export function adoptKeys(keys: Span<u64>, length: i32, records: Span<f64>): void {
  for (let i = 0; i < length; i++) {
    if (!(keys[i] & WIDE) || keys[i] === MISSING_KEY) continue;
    for (let field = 0; field < RECORD_WIDTH; field++) record[field] = records[i32(keys[i]) * RECORD_WIDTH + field];
    keys[i] = packRecord(true);
  }
}

function ownSlot(cells: Span<u32>, otherSlot: i32, bits: i32): i32 {
  return ((cells[otherSlot >> bits] >> Table.sideBits) << bits) | (otherSlot & ((1 << bits) - 1));
}

/** Adds the other table's counts to this one's, given the cell here of each of its ids. */
export function addCounts(cells: Span<u32>, length: i32, counts: Span<f64>): void {
  const bits = Table.countBits;
  for (let i = 0; i < length << bits; i++) {
    Table.counts[ownSlot(cells, i, bits)] += counts[i];
  }
}

/** A table of values by slot, for the other table's ids. An id has 2^bits slots. */
export function valuesOfOther(values: Span<f64>, bits: i32, cells: Span<u32>, length: i32, picked: Span<f64>): void {
  for (let i = 0; i < length << bits; i++) {
    picked[i] = values[ownSlot(cells, i, bits)];
  }
}
