// Lists the table's classes law by law, in an order that does not depend on the order of the rows. Every later sum
// runs in this order, so its bits do not either.
import { Family } from "../laws/family";
import { LAW_WIDTH } from "../laws/law";
import { addresses, prefetch } from "../memory/fetch";
import { Span, span } from "../memory/span";
import { sortByKey } from "../sort/radix";
import { LONG, packedLaw, unpackKey, WIDE } from "./keys";
import { countOfId, countOfSlot, countWithRows, Entry, entryAt, idsWithRows, Table } from "./table";

const STARTS_LAW: u32 = 1 << 31;
/** A packed key and its one id say all that its entry does, so the id stands for it. That spares a cache miss. */
const IS_ID: u32 = 1 << 30;
const INDEX: u32 = IS_ID - 1;

/** The entries that have rows, in order, the keys of the packed ones, and how many of them have been listed. */
let order = changetype<Span<u32>>(0);
let keys = changetype<Span<u64>>(0);
let entries = 0;
let listed = 0;
let packedLaws = 0;

/** Sorts the entries: the packed ones by record, and then the others. Returns the number of laws. */
export function sortEntries(): i32 {
  order = span<u32>(Table.entries);
  keys = span<u64>(Table.entries);
  const last = Table.entries - 1;
  let packed = 0;
  let firstOther = last;
  let kinds: u64 = 0;
  for (let index = 1; index <= last; index++) {
    const entry = entryAt(index);
    const hasFirst = Table.bytes[entry.firstId << Table.countBits] !== 0;
    if (!hasFirst && countWithRows(entry.firstId, entry.endId) === 0) continue;
    const isPacked = i32(entry.key < LONG);
    firstOther -= 1 - isPacked;
    const place = firstOther + ((packed - firstOther) & -isPacked);
    keys[place] = entry.key;
    order[place] = select<u32>(entry.firstId | IS_ID, index, isPacked & i32(entry.endId === entry.firstId + 1));
    packed += isPacked;
    kinds |= entry.key;
  }
  const others = last - firstOther;
  packedLaws = sortPacked(keys, order, packed);
  let laws = packedLaws;
  order.from(packed).copy(order.from(firstOther), others);
  if (kinds & WIDE) laws += sortRecords(keys.from(firstOther), order.from(packed), others, 0);
  else laws += sortLong(keys.from(firstOther), order.from(packed), others);
  entries = packed + others;
  listed = 0;
  return laws;
}

/** Of the laws that were last sorted. */
export function packedLawCount(): i32 {
  return packedLaws;
}

function recordAt(index: u32): Span<f64> {
  return unpackKey(entryAt(index).key, entryAt(index).tail);
}

function sortPacked(keys: Span<u64>, own: Span<u32>, length: i32): i32 {
  sortByKey(keys, own, length);
  let laws = 0;
  for (let i = 0; i < length; i++) {
    const starts = u32(i === 0 || packedLaw(keys[i]) !== packedLaw(keys[i - 1]));
    own[i] |= starts * STARTS_LAW;
    laws += starts;
  }
  return laws;
}

function sortLong(keys: Span<u64>, own: Span<u32>, length: i32): i32 {
  // The sort is quicker without a gap between the two fields.
  let lowerBits: u32 = 0;
  for (let i = 0; i < length; i++) lowerBits |= u32(keys[i]);
  for (let i = 0; i < length; i++) keys[i] = (((keys[i] & ~LONG) >> 32) << (32 - clz(lowerBits))) | u32(keys[i]);
  sortByKey(keys, own, length);
  let laws = 0;
  for (let start = 0, end = 1; start < length; start = end++) {
    while (end < length && keys[end] === keys[start]) end++;
    if (end - start > 1) {
      for (let i = start; i < end; i++) keys[i] = entryAt(own[i]).tail;
      sortByKey(keys.from(start), own.from(start), end - start);
    }
    for (let i = start; i < end; i++) {
      if (i > start && keys[i] >> 32 === keys[i - 1] >> 32) continue;
      own[i] |= STARTS_LAW;
      laws++;
    }
  }
  return laws;
}

/** Sorts classes that agree before `field`. No field is negative, so bits sort as values. */
function sortRecords(keys: Span<u64>, own: Span<u32>, length: i32, field: i32): i32 {
  if (length === 0) return 0;
  if (length > 1) {
    for (let i = 0; i < length; i++) keys[i] = reinterpret<u64>(recordAt(own[i])[field]);
    sortByKey(keys, own, length);
  }
  if (length === 1 || field === Family.lawWidth) {
    own[0] |= STARTS_LAW;
    return 1;
  }
  let laws = 0;
  for (let start = 0, end = 1; start < length; start = end++) {
    while (end < length && keys[end] === keys[start]) end++;
    laws += sortRecords(keys.from(start), own.from(start), end - start, field + 1);
  }
  return laws;
}

/** Entries lie anywhere, and may span two cache lines. In loops of their own the cache misses overlap. */
function prefetchEntries(indices: Span<u32>, length: i32): void {
  let count = 0;
  for (let i = 0; i < length; i++) {
    addresses[count] = changetype<u32>(entryAt(indices[i] & INDEX));
    addresses[count + 1] = addresses[count] + offsetof<Entry>("endId");
    count += indices[i] & IS_ID ? 0 : 2;
  }
  prefetch(count);
  for (let i = 0; i < length; i++) addresses[i] = u32(Table.bytes.address(firstIdOf(indices[i]) << Table.countBits));
  prefetch(length);
}

function copyUsualLaw(from: Span<f64>, to: Span<f64>): void {
  to[0] = from[0];
  to[1] = from[1];
  to[2] = from[2];
  to[3] = from[3];
}

function firstIdOf(item: u32): u32 {
  return item & IS_ID ? item & INDEX : entryAt(item & INDEX).firstId;
}

/**
 * Lists the classes of the next sorted entries: up to `most`, which is at most 512. Their places start at `firstClass`.
 * `ids` needs one place to spare. `progress` gets the number of new laws, and that of new classes.
 */
export function listClasses(
  most: i32,
  firstClass: i32,
  laws: Span<f64>,
  lawStart: Span<u32>,
  outcomes: Span<f64>,
  counts: Span<f64>,
  ids: Span<u32>,
  progress: Span<u32>,
): void {
  const width = Family.lawWidth;
  const end = min(entries, listed + most);
  prefetchEntries(order.from(listed), end - listed);
  let lawCount = 0;
  let classes = 0;
  for (; listed < end; listed++) {
    const item = order[listed];
    const entry = entryAt(item & IS_ID ? 0 : item & INDEX);
    const key = item & IS_ID ? keys[listed] : entry.key;
    const tail = entry.tail;
    const record = inline.always(unpackKey(key, tail));
    // Where laws have one class or two, a branch here would be mispredicted.
    if (width === LAW_WIDTH) inline.always(copyUsualLaw(record, laws.from(lawCount * LAW_WIDTH)));
    else if (item & STARTS_LAW) laws.from(lawCount * width).copy(record, width);
    lawStart[lawCount] = firstClass + classes;
    lawCount += item >> 31;
    const firstId = inline.always(firstIdOf(item));
    const first = record[width];
    ids[classes] = firstId;
    const isOne = (item & IS_ID) !== 0 || entry.endId === firstId + 1;
    const length = isOne ? 1 : idsWithRows(firstId, entry.endId, ids.from(classes));
    for (const last = classes + length; classes < last; classes++) {
      outcomes[classes] = first + f64(i32(ids[classes] - firstId));
    }
  }
  for (let i = 0; i < classes; i++) counts[i] = inline.always(countOfId(ids[i]));
  progress[0] = lawCount;
  progress[1] = classes;
}

/** The rows of each id by orientation. */
export function countOrientations(ids: Span<u32>, length: i32, counts: Span<f64>): void {
  const bits = Table.countBits;
  for (let i = 0; i < length << bits; i++) {
    counts[i] = inline.always(countOfSlot((ids[i >> bits] << bits) | (i & ((1 << bits) - 1))));
  }
}
