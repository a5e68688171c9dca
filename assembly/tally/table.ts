// Numbers distinct keys in the order they are first seen, so that the frequent ones share cache lines, and counts
// them. Id 0 stands for missing rows. A row's cell is its id followed by the bits of its side.
import { allocate, mark, release } from "../memory/arena";
import { Span } from "../memory/span";
import { hash } from "./hash";
import { MISSING_KEY } from "./keys";
import { resetWide } from "./wide";

export const UNSEEN: u32 = u32.MAX_VALUE;

export class Table {
  static size: i32 = 0;
  static keys: Span<u64> = changetype<Span<u64>>(0);
  /** 2^countBits counts an id: one a side, or one for all sides. */
  static counts: Span<f64> = changetype<Span<f64>>(0);
  static countBits: i32 = 0;
  static sideBits: i32 = 0;
}

/** Open addressing: an id, or 0 for an empty slot. */
let slots = changetype<Span<u32>>(0);
let capacity = 0;
let blockEnd: usize = 0;

/** Starts an empty table with room for at least `expected` keys. */
export function openTable(expected: i32, sideBits: i32, countsSides: bool): void {
  Table.size = 0;
  Table.sideBits = sideBits;
  Table.countBits = countsSides ? sideBits : 0;
  blockEnd = 0;
  resize(1 << (32 - clz(expected | 7)));
  resetWide(min(capacity, 1 << 16));
  add(MISSING_KEY);
}

export function tableSize(): i32 {
  return Table.size;
}

/** Counts, keys and slots share one block. While it is the arena's last, it grows in place and leaves no garbage. */
function resize(larger: i32): void {
  const countBytes = u64(larger) << (3 + Table.countBits);
  const bytes = countBytes + u64(larger) * 16;
  let block = changetype<usize>(Table.counts);
  if (mark() === blockEnd) allocate(bytes - u64(blockEnd - block));
  else block = allocate(bytes);
  blockEnd = mark();
  const keys = changetype<Span<u64>>(block + usize(countBytes));
  keys.copy(Table.keys, Table.size);
  changetype<Span<f64>>(block).copy(Table.counts, Table.size << Table.countBits);
  Table.counts = changetype<Span<f64>>(block);
  Table.keys = keys;
  capacity = larger;
  slots = changetype<Span<u32>>(keys.address(larger));
  slots.clear(2 * larger);
  const mask = 2 * larger - 1;
  for (let id = 1; id < Table.size; id++) {
    let slot = i32(hash(keys[id]) >> clz(mask));
    while (slots[slot] !== 0) slot = (slot + 1) & mask;
    slots[slot] = id;
  }
}

function add(key: u64): i32 {
  const id = Table.size++;
  Table.keys[id] = key;
  const first = id << Table.countBits;
  for (let side = 0; side < 1 << Table.countBits; side++) Table.counts[first + side] = 0.0;
  return id;
}

/**
 * Turns each row's side, in `cells`, into its cell: UNSEEN if its key is new and may not be added. The first two
 * loops have no branch that waits for memory, so the processor overlaps their cache misses.
 */
export function findCells(keys: Span<u64>, length: i32, mayAdd: bool, cells: Span<u32>): void {
  while (mayAdd && Table.size + length > capacity) resize(2 * capacity);
  const position = mark();
  const ids = changetype<Span<u32>>(allocate(u64(length) * 8));
  const strays = ids.from(length);
  const known = Table.keys;
  const table = slots;
  const mask = 2 * capacity - 1;
  const shift = clz(mask);
  for (let i = 0; i < length; i++) ids[i] = table[hash(keys[i]) >> shift];
  let strayCount = 0;
  for (let i = 0; i < length; i++) {
    strays[strayCount] = i;
    strayCount += i32(known[ids[i]] !== keys[i]);
  }
  for (let stray = 0; stray < strayCount; stray++) {
    const key = keys[strays[stray]];
    let slot = i32(hash(key) >> shift);
    while (table[slot] !== 0 && known[table[slot]] !== key) slot = (slot + 1) & mask;
    if (table[slot] === 0 && key !== MISSING_KEY && mayAdd) table[slot] = add(key);
    ids[strays[stray]] = table[slot] === 0 && key !== MISSING_KEY ? UNSEEN : table[slot];
  }
  const sideBits = Table.sideBits;
  for (let i = 0; i < length; i++) cells[i] |= (ids[i] << sideBits) | u32(i32(ids[i]) >> 31);
  release(position);
}

/** Counts each row `times` times, multiplied by its weight if there are weights. */
export function countCells(cells: Span<u32>, length: i32, weights: Span<f64>, times: f64): void {
  const counts = Table.counts;
  const shift = Table.sideBits - Table.countBits;
  if (changetype<usize>(weights) === 0) for (let i = 0; i < length; i++) counts[cells[i] >> shift] += times;
  else for (let i = 0; i < length; i++) counts[cells[i] >> shift] += times * weights[i];
}

/** The rows of an id, on all sides. */
export function countOfId(id: i32): f64 {
  let count = 0.0;
  for (let side = 0; side < 1 << Table.countBits; side++) count += Table.counts[(id << Table.countBits) + side];
  return count;
}

/** The ids that have rows, the missing ones aside. */
export function countClasses(): i32 {
  let classes = 0;
  for (let id = 1; id < Table.size; id++) classes += i32(countOfId(id) > 0.0);
  return classes;
}

export function tableCounts(): usize {
  return changetype<usize>(Table.counts);
}
