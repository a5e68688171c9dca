// From keys to ids, through the directory where it serves and through a hash index otherwise. Ids are given in the
// order in which keys are first seen, so that the frequent ones share cache lines.
import { addresses, listAddresses, prefetch } from "../memory/fetch";
import { Span } from "../memory/span";
import { countUp } from "../procedures/vectors";
import { directoryId, hasDirectory, isShallow, outcomeCount, outcomeOf, resetDirectory, setRun } from "./directory";
import { hash } from "./hash";
import { LONG, MISSING_KEY, MOST_ROWS, rowTails } from "./keys";
import { addEntry, Entry, entryAt, growTable, resetTable, Table } from "./table";
import { resetWide } from "./wide";

const UNSEEN: u32 = u32.MAX_VALUE;
/** Most outcomes of a run never occur, so laws that come after this many ids are hashed instead. */
const MOST_IDS_FOR_RUNS: i32 = 4000000;
/** A slot holds the index of an entry, or 0. Above it stand bits of the hash, which spare most looks at other keys. */
const ENTRY_BITS: u32 = 26;
const ENTRY_MASK: u32 = (1 << ENTRY_BITS) - 1;
const FIRST_CAPACITY: i32 = 1 << 13;
const FOUND_AT_ONCE: i32 = 256;

/** The rows that are still without an id, and the hashes of some. */
export const pending = changetype<Span<u32>>(memory.data(MOST_ROWS * 4, 64));
const hashes = changetype<Span<u32>>(memory.data(FOUND_AT_ONCE * 4, 64));

/** The index uses the first `mask + 1` slots, by open addressing. */
let mask = 0;
let hashed = 0;
let seenRows: i64 = 0;
/** The most entries to make room for before they come. */
let mostCapacity = 0;

function powerOfTwoAbove(count: i32): i32 {
  return 1 << (32 - clz(count | 7));
}

/** Starts an empty table. `rows` is a guess at how many will come. */
export function openTable(rows: i32, orientationBits: i32, countsOrientations: bool, isLarge: bool): void {
  mostCapacity = powerOfTwoAbove(min(rows, (1 << 23) - 1));
  const capacity = min(mostCapacity, FIRST_CAPACITY);
  resetDirectory(isLarge && orientationBits > 0);
  resetTable(capacity, orientationBits, countsOrientations);
  resetWide(min(mostCapacity, 1 << 16));
  addEntry(MISSING_KEY, 0, 1);
  hashed = 0;
  seenRows = 0;
  rebuildIndex(2 * capacity);
}

function tailOf(key: u64, row: i32): u64 {
  return rowTails[row] & -u64(key >> 62 === LONG >> 62);
}

function hashOf(key: u64, tail: u64): u32 {
  return hash(key ^ (tail * 0xff51afd7ed558ccd));
}

function rebuildIndex(length: i32): void {
  const slots = Table.slots;
  slots.clear(length);
  mask = length - 1;
  for (let index = 1, left = hashed; left > 0; index++) {
    const entry = entryAt(index);
    if (hasDirectory() && directoryId(entry.key) !== 0) continue;
    const hashBits = hashOf(entry.key, entry.tail);
    let slot = i32(hashBits >> clz(mask));
    while (slots[slot] !== 0) slot = (slot + 1) & mask;
    slots[slot] = (hashBits << ENTRY_BITS) | index;
    left--;
  }
}

/** Growing step by step is slow when most rows are distinct. Among n rows drawn from k keys, about n²/2k are repeats. */
function expectedCapacity(): i32 {
  const keys = (f64(hashed) * f64(hashed)) / (2.0 * f64(seenRows - hashed) + 1.0);
  return keys < f64(mostCapacity) ? powerOfTwoAbove(i32(keys)) : mostCapacity;
}

function makeRoom(newIds: i32, newEntries: i32, newHashed: i32): void {
  const fits = Table.size + newIds <= Table.capacity && Table.entries + newEntries <= Table.entryCapacity;
  let length = mask + 1;
  if (fits && 2 * (hashed + newHashed) <= length) return;
  const least = expectedCapacity();
  while (max(hashed + newHashed, least) > length >> 1) length *= 2;
  const capacity = max(Table.capacity, max(least, powerOfTwoAbove(Table.size + newIds - 1)));
  const entryCapacity = max(Table.entryCapacity, max(least, powerOfTwoAbove(Table.entries + newEntries - 1)));
  if (capacity > Table.capacity || entryCapacity > Table.entryCapacity) growTable(capacity, entryCapacity);
  rebuildIndex(length);
}

/** `findPending` for all rows of a block. */
export function findRowIds(keys: Span<u64>, length: i32, mayAdd: bool, rowIds: Span<u32>): void {
  countUp(length, pending);
  findPending(keys, length, length, mayAdd, rowIds);
}

/** Turns the orientation of each pending row into its row id: UNSEEN if its key is new and may not be added. */
export function findPending(keys: Span<u64>, rows: i32, length: i32, mayAdd: bool, rowIds: Span<u32>): void {
  const rest = hasDirectory() ? findRuns(keys, rows, mayAdd, rowIds) : rows;
  if (mayAdd) makeRoom(rest, rest, rest);
  seenRows += length;
  // The slots of so many rows are still in the nearest cache when they are probed.
  for (let start = 0; start < rest; start += FOUND_AT_ONCE) {
    const own = pending.from(start);
    probe(keys, own, findAtHome(keys, own, min(FOUND_AT_ONCE, rest - start), rowIds), mayAdd, rowIds);
  }
}

/** A new shallow law gets a run. Returns the number of rows that it leaves pending. */
function findRuns(keys: Span<u64>, rows: i32, mayAdd: bool, rowIds: Span<u32>): i32 {
  let rest = 0;
  for (let i = 0; i < rows; i++) {
    const row = pending[i];
    const key = keys[row];
    if (mayAdd && isShallow(key) && directoryId(key) === 0 && Table.size < MOST_IDS_FOR_RUNS) {
      makeRoom(outcomeCount(key), 1, 0);
      setRun(key, Table.size);
      addEntry(key - outcomeOf(key), 0, outcomeCount(key));
    }
    const id = inline.always(directoryId(key));
    rowIds[row] |= id << Table.orientationBits;
    if (id === 0) pending[rest++] = row;
  }
  return rest;
}

/**
 * Finds the pending rows whose keys stand in their first slots, and returns the number that it leaves pending. No
 * branch waits for memory, so the processor overlaps the cache misses.
 */
function findAtHome(keys: Span<u64>, pending: Span<u32>, rows: i32, rowIds: Span<u32>): i32 {
  const slots = Table.slots;
  const shift = clz(mask);
  const bits = Table.orientationBits;
  for (let i = 0; i < rows; i++) {
    const key = keys[pending[i]];
    hashes[i] = inline.always(hashOf(key, inline.always(tailOf(key, pending[i]))));
  }
  listAddresses(slots, hashes, shift, rows);
  prefetch(rows);
  for (let i = 0; i < rows; i++) {
    const index = load<u32>(addresses[i]) ^ (hashes[i] << ENTRY_BITS);
    addresses[i] = changetype<u32>(entryAt(index & -u32(index <= ENTRY_MASK)));
  }
  prefetch(rows);
  let rest = 0;
  for (let i = 0; i < rows; i++) {
    const row = pending[i];
    const key = keys[row];
    const entry = changetype<Entry>(addresses[i]);
    const isFound = u32(((entry.key ^ key) | (entry.tail ^ inline.always(tailOf(key, row)))) === 0);
    rowIds[row] |= (entry.firstId << bits) & -isFound;
    pending[rest] = row;
    hashes[rest] = hashes[i];
    rest += 1 - isFound;
  }
  return rest;
}

function probe(keys: Span<u64>, pending: Span<u32>, rows: i32, mayAdd: bool, rowIds: Span<u32>): void {
  const slots = Table.slots;
  for (let i = 0; i < rows; i++) {
    const row = pending[i];
    const key = keys[row];
    if (key === MISSING_KEY) continue;
    const tail = inline.always(tailOf(key, row));
    const mark = hashes[i] << ENTRY_BITS;
    let slot = i32(hashes[i] >> clz(mask));
    for (; slots[slot] !== 0; slot = (slot + 1) & mask) {
      const index = slots[slot] ^ mark;
      if (index <= ENTRY_MASK && entryAt(index).key === key && entryAt(index).tail === tail) break;
    }
    if (slots[slot] === 0 && mayAdd) {
      slots[slot] = mark | inline.always(addEntry(key, tail, 1));
      hashed++;
    }
    rowIds[row] |= slots[slot] === 0 ? UNSEEN : entryAt(slots[slot] ^ mark).firstId << Table.orientationBits;
  }
}
