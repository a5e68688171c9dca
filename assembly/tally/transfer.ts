// Moving a table's classes to the table of another thread.
import { RECORD_WIDTH, record } from "../laws/family";
import { Span } from "../memory/span";
import { MISSING_KEY, packRecord, WIDE } from "./keys";
import { countOfId, Table } from "./table";
import { wideRecord } from "./wide";

/** Lists id 0 and the ids that have rows, with their keys and counts. */
export function listContents(ids: Span<u32>, keys: Span<u64>, counts: Span<f64>): void {
  const bits = Table.countBits;
  for (let id = 0, listed = 0; id < Table.size; id++) {
    if (id > 0 && inline.always(countOfId(id)) === 0.0) continue;
    ids[listed] = id;
    keys[listed] = Table.keys[id];
    for (let side = 0; side < 1 << bits; side++) counts[(listed << bits) + side] = Table.counts[(id << bits) + side];
    listed++;
  }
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

/** Adds the other table's counts to this one's, given the cell here of each of its listed ids. */
export function addCounts(cells: Span<u32>, length: i32, counts: Span<f64>): void {
  const bits = Table.countBits;
  for (let i = 0; i < length << bits; i++) {
    Table.counts[ownSlot(cells, i, bits)] += counts[i];
  }
}

/** A table of values by slot, for the other table's listed ids. An id has 2^bits slots. */
export function valuesOfOther(values: Span<f64>, bits: i32, cells: Span<u32>, length: i32, picked: Span<f64>): void {
  for (let i = 0; i < length << bits; i++) {
    picked[i] = values[ownSlot(cells, i, bits)];
  }
}

/** Puts what `valuesOfOther` picked for this table's listed ids into a table of values by slot. */
export function placeValues(picked: Span<f64>, bits: i32, ids: Span<u32>, length: i32, values: Span<f64>): void {
  for (let i = 0; i < length << bits; i++) values[(ids[i >> bits] << bits) | (i & ((1 << bits) - 1))] = picked[i];
}
