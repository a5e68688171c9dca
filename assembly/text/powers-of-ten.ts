// The leading 128 bits of each power of ten, rounded down: what both reading and printing a double multiply by.
import { Span } from "../memory/span";

export const LEAST_POWER: i32 = -342;
export const GREATEST_POWER: i32 = 324;

/** 32-bit digits of the big integer that the table is read from. 2^1023 / 5^342 still has more than 128 bits. */
const LIMBS: i32 = 32;

const table = changetype<Span<u64>>(memory.data((GREATEST_POWER - LEAST_POWER + 1) * 16, 16));
const limbs = changetype<Span<u32>>(memory.data(LIMBS * 4, 16));
let isPrepared = false;

function storeLeadingBits(power: i32): void {
  let top = LIMBS - 1;
  while (limbs[top] === 0) top--;
  const shift = u64(clz(limbs[top]));
  for (let half = 0; half < 2; half++) {
    const at = top - 2 * half;
    const word = (u64(limbs[at]) << 32) | u64(limbs[at - 1]);
    table[2 * (power - LEAST_POWER) + half] = (word << shift) | (u64(limbs[at - 2]) >> (32 - shift));
  }
}

export function preparePowers(): void {
  if (isPrepared) return;
  isPrepared = true;
  limbs[4] = 1;
  for (let power = 0; power <= GREATEST_POWER; power++) {
    storeLeadingBits(power);
    let carry: u64 = 0;
    for (let i = 0; i < LIMBS; i++) {
      carry = (carry >> 32) + u64(limbs[i]) * 5;
      limbs[i] = u32(carry);
    }
  }
  limbs.clear(LIMBS);
  limbs[LIMBS - 1] = 0x80000000;
  for (let power = -1; power >= LEAST_POWER; power--) {
    let rest: u64 = 0;
    for (let i = LIMBS - 1; i >= 0; i--) {
      rest = (rest << 32) | u64(limbs[i]);
      limbs[i] = u32(rest / 5);
      rest %= 5;
    }
    storeLeadingBits(power);
  }
}

/** floor(log2(10^power)) */
export function binaryExponent(power: i32): i32 {
  return (power * 217706) >> 16;
}

export function leadingWord(power: i32): u64 {
  return table[2 * (power - LEAST_POWER)];
}

function multiplyHigh(x: u64, y: u64): u64 {
  const xLow = x & 0xffffffff;
  const yLow = y & 0xffffffff;
  const middle = (x >> 32) * yLow + ((xLow * yLow) >> 32);
  const carry = xLow * (y >> 32) + (middle & 0xffffffff);
  return (x >> 32) * (y >> 32) + (middle >> 32) + (carry >> 32);
}

/** The second word of the last `multiplyByPower`. It is less than 2 below the truth. */
export let productLow: u64 = 0;

/** The first word of the 192-bit product of `x` and the table's entry. */
export function multiplyByPower(x: u64, power: i32): u64 {
  const leading = leadingWord(power);
  const spill = inline.always(multiplyHigh(x, table[2 * (power - LEAST_POWER) + 1]));
  productLow = x * leading + spill;
  return inline.always(multiplyHigh(x, leading)) + u64(productLow < spill);
}
