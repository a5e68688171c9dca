// A class as a key. Small whole classes are packed into one word, and larger ones into two: a long key and its tail.
// The others are kept in ./wide.ts, and the key holds their index. The kind of a key depends on its law alone, and
// the keys of the first two kinds sort as their records do.
import { Family, OUTCOME, record, setRecord } from "../laws/family";
import { wholeOf } from "../math/whole";
import { Span } from "../memory/span";
import { findWide, wideRecord } from "./wide";

/** `BLOCK_ROWS` of the host. */
export const MOST_ROWS: i32 = 4096;

export const FIELD_BITS: i32 = 15;
const FIELD_MASK: i32 = (1 << FIELD_BITS) - 1;
export const LONG_FIELD_BITS: i32 = 30;
export const LONG: u64 = u64(1) << 62;
export const WIDE: u64 = u64(1) << 63;
export const MISSING_KEY: u64 = u64.MAX_VALUE;
/** The key of a wide class that is not in the table, when it may not be added. */
const UNKNOWN_KEY: u64 = u64.MAX_VALUE - 1;

export const enum KeyKind {
  Packed,
  Long,
  Wide,
}

/** The tail of each row of the block in hand whose key is long. */
export const rowTails = changetype<Span<u64>>(memory.data(MOST_ROWS * 8, 64));

function field(value: f64): i32 {
  const whole = wholeOf(value);
  return f64(whole) === value ? whole : -1;
}

export function kindOfLaw(law: Span<f64>): KeyKind {
  if (law[3] !== Family.usualParameter) return KeyKind.Wide;
  const bits = u32(field(law[0]) | field(law[1]) | field(law[2]));
  return i32(bits >> FIELD_BITS !== 0) + i32(bits >> LONG_FIELD_BITS !== 0);
}

function pair(upper: i32, lower: i32): u64 {
  return (u64(upper) << 32) | u64(lower);
}

/** The key of this row of the block, whose law is not wide. */
export function packFields(row: i32, first: i32, second: i32, third: i32, outcome: i32): u64 {
  // Deep tables mix the two kinds, so a branch would be mispredicted.
  const packed = pair((first << FIELD_BITS) | second, (third << FIELD_BITS) | outcome);
  rowTails[row] = pair(third, outcome);
  return packed ^ ((packed ^ (LONG | pair(first, second))) & -u64((first | second | third) > FIELD_MASK));
}

/** The key of `record`, which is the class of this row of the block. */
export function packRecord(row: i32, mayAdd: bool): u64 {
  if (Family.isUniform) return reinterpret<u64>(record[OUTCOME]);
  if (inline.always(kindOfLaw(record)) !== KeyKind.Wide) {
    return packFields(row, wholeOf(record[0]), wholeOf(record[1]), wholeOf(record[2]), wholeOf(record[OUTCOME]));
  }
  const index = findWide(mayAdd);
  return index < 0 ? UNKNOWN_KEY : WIDE | u64(index);
}

/** The record of a key. It may be the one in hand. */
export function unpackKey(key: u64, tail: u64): Span<f64> {
  if (key & WIDE) return wideRecord(i32(key));
  const upper = i32((key & ~LONG) >> 32);
  const lower = i32(key);
  const last = Family.usualParameter;
  if (Family.isUniform) {
    inline.always(setRecord(0.0, 0.0, 0.0, 0.0, reinterpret<f64>(key)));
  } else if (key & LONG) {
    inline.always(setRecord(f64(upper), f64(lower), f64(i32(tail >> 32)), last, f64(i32(tail))));
  } else {
    const first = f64(upper >> FIELD_BITS);
    inline.always(setRecord(first, f64(upper & FIELD_MASK), f64(lower >> FIELD_BITS), last, f64(lower & FIELD_MASK)));
  }
  return record;
}

export function haveSameLaw(first: Span<f64>, second: Span<f64>): bool {
  for (let field = 0; field < Family.lawWidth; field++) if (first[field] !== second[field]) return false;
  return true;
}

/** The part of a packed key that is the same for all outcomes of a law. */
export function packedLaw(key: u64): u64 {
  return Family.isUniform ? 0 : key >> FIELD_BITS;
}
