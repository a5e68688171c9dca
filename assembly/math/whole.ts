/** Adding this leaves the nearest whole number in the low bits of a double. */
const SHIFTER: f64 = 6755399441055744.0;

/** A whole number that fits an `i32`; of any other value, something else. V8's own conversion checks for overflow, slowly. */
export function wholeOf(value: f64): i32 {
  return i32(reinterpret<u64>(value + SHIFTER));
}
