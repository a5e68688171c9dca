// A score rises with the share B / (4 + T) of the variation that a labelling explains, so labellings are compared by
// that share. Every sum here is exact, so no bit depends on the order of samples, groups or strata.

import {
  all,
  greater,
  greatestLane,
  ifPositive,
  lanes,
  minus,
  over,
  plus,
  read,
  readApart,
  summable,
  sumOfLanes,
  times,
  write,
} from "../../math/lanes";
import { allocate } from "../../memory/arena";
import { Span, zeros } from "../../memory/span";
import { Block } from "../block";
import { bitsOf, LABELLING_ROOM, Labellings } from "./labellings";
import { Given, mostSlots, Row, Stratum, stratumAt } from "./row";

const PRIOR_SQUARES: f64 = 4.0;

/** Of the values that were last compared. */
export class Sums {
  static total: f64 = 0.0;
  /** The true labelling's B. */
  static between: f64 = 0.0;
  /** Group 1 less group 0, within strata. */
  static difference: f64 = 0.0;
}

/** Each labelling's greatest share so far. */
export const shares = changetype<Span<f64>>(memory.data(8 * LABELLING_ROOM, 16));
/** For each labelling, over the strata so far: Σ w·e of the leading group, and Σ W₀W₁ / (W₀ + W₁). */
const gaps = changetype<Span<f64>>(memory.data(8 * LABELLING_ROOM, 16));
const precisions = changetype<Span<f64>>(memory.data(8 * LABELLING_ROOM, 16));

/** For each slot: first its value, and then w·e. */
let terms = changetype<Span<f64>>(0);
let weights = changetype<Span<f64>>(0);
/** Twice as large as any sum of weights. */
let weightBound: f64 = 0.0;
/** Σ w·e over all slots, which rounding leaves near 0. */
let termSum: f64 = 0.0;

/** For every four slots of a stratum, and each of their 16 subsets: Σ w·e and Σ w. */
let subsetSums: usize = 0;
const SUBSET_BYTES: usize = 16;
const TABLE_BYTES: usize = 16 * SUBSET_BYTES;

export function reserveShares(): void {
  terms = zeros<f64>(mostSlots());
  weights = zeros<f64>(mostSlots());
  subsetSums = allocate(u64(TABLE_BYTES) * u64((Block.samples + 8) >> 2));
}

/** Takes each stratum's weighted mean from the given values. Returns T. */
function centre<T>(): f64 {
  const order = Row.order;
  const own = terms;
  const ownWeights = weights;
  Given.values[Block.samples] = Given.values[order[0]];
  let highest = all<T>(-Infinity);
  let negatedLowest = highest;
  let heaviest = highest;
  for (let i = 0, values = Given.values, given = Given.weights; i < Row.strata; i++) {
    for (let slot = stratumAt(i).start, end = slot + stratumAt(i).size; slot < end; slot += lanes<T>()) {
      const value = readApart<T>(values.address(order[slot]), values.address(order[slot + 1]));
      const weight = readApart<T>(given.address(order[slot]), given.address(order[slot + 1]));
      highest = greater(highest, value);
      negatedLowest = greater(negatedLowest, minus(all<T>(0.0), value));
      heaviest = greater(heaviest, weight);
      write(own, slot, value);
      write(ownWeights, slot, weight);
    }
  }
  const lowest = all<T>(0.0 - greatestLane(negatedLowest));
  const range = all<T>(greatestLane(highest) + greatestLane(negatedLowest));
  weightBound = f64(2 * Row.samples) * greatestLane(heaviest);
  const ofWeights = all<T>(weightBound);
  const ofTerms = times(ofWeights, range);
  const ofSquares = times(ofTerms, range);
  let squares = all<T>(0.0);
  let allTerms = squares;
  for (let i = 0; i < Row.strata; i++) {
    const stratum = stratumAt(i);
    const end = stratum.start + stratum.size;
    let weightSum = all<T>(0.0);
    let valueSum = weightSum;
    for (let slot = stratum.start; slot < end; slot += lanes<T>()) {
      const weight = summable(read<T>(ownWeights, slot), ofWeights);
      write(ownWeights, slot, weight);
      weightSum = plus(weightSum, weight);
      valueSum = plus(valueSum, summable(times(weight, minus(read<T>(own, slot), lowest)), ofTerms));
    }
    stratum.weight = sumOfLanes(weightSum);
    stratum.inverseWeight = stratum.weight > 0.0 ? 1.0 / stratum.weight : 0.0;
    const mean = all<T>(sumOfLanes(valueSum) * stratum.inverseWeight);
    for (let slot = stratum.start; slot < end; slot += lanes<T>()) {
      const residual = minus(minus(read<T>(own, slot), lowest), mean);
      const term = times(read<T>(ownWeights, slot), residual);
      const rounded = summable(term, ofTerms);
      write(own, slot, rounded);
      allTerms = plus(allTerms, rounded);
      squares = plus(squares, summable(times(term, residual), ofSquares));
    }
  }
  termSum = sumOfLanes(allTerms);
  return sumOfLanes(squares);
}

/** Stores a sum of none of the first two slots, and those with either or both added. */
function storeSubsets<T>(at: usize, sum: T, first: T, second: T, both: T): void {
  store<T>(at, sum);
  store<T>(at, plus(sum, first), SUBSET_BYTES);
  store<T>(at, plus(sum, second), 2 * SUBSET_BYTES);
  store<T>(at, plus(sum, both), 3 * SUBSET_BYTES);
}

/** Fills a stratum's tables from two columns of slots. One lane takes only the first. */
function tabulate<T>(stratum: Stratum, column: Span<f64>, other: Span<f64>, tables: usize): void {
  const end = stratum.start + ((stratum.size + 7) & ~7);
  for (let slot = stratum.start, at = tables; slot < end; slot += 4, at += TABLE_BYTES) {
    const first = readApart<T>(column.address(slot), other.address(slot));
    const second = readApart<T>(column.address(slot) + 8, other.address(slot) + 8);
    const third = readApart<T>(column.address(slot) + 16, other.address(slot) + 16);
    const fourth = readApart<T>(column.address(slot) + 24, other.address(slot) + 24);
    const both = plus(first, second);
    inline.always(storeSubsets(at, all<T>(0.0), first, second, both));
    inline.always(storeSubsets(at + 4 * SUBSET_BYTES, third, first, second, both));
    inline.always(storeSubsets(at + 8 * SUBSET_BYTES, fourth, first, second, both));
    inline.always(storeSubsets(at + 12 * SUBSET_BYTES, plus(third, fourth), first, second, both));
  }
}

/** The sum over the eight slots whose bits are set in a byte. */
function sumOfByte<T>(bits: usize, tables: usize): T {
  const byte = usize(load<u8>(bits));
  return plus(load<T>(tables + (byte & 15) * SUBSET_BYTES), load<T>(tables + (byte & 240), TABLE_BYTES));
}

function sumOfMembers<T>(bits: usize, bytes: usize, tables: usize): T {
  let sum = inline.always(sumOfByte<T>(bits, tables));
  for (let i: usize = 1; i < bytes; i++)
    sum = plus(sum, inline.always(sumOfByte<T>(bits + i, tables + 2 * i * TABLE_BYTES)));
  return sum;
}

/** Adds a stratum to each labelling's gap and precision. */
function addStratum<T>(stratum: Stratum): void {
  const tables = subsetSums;
  inline.always(tabulate<T>(stratum, terms, weights, tables));
  if (!isVector<T>()) tabulate<T>(stratum, weights, terms, tables + 8);
  const bytes = usize((stratum.size + 7) >> 3);
  const stride = usize(Labellings.stride);
  const total = all<T>(stratum.weight);
  const inverse = all<T>(stratum.inverseWeight);
  const bound = all<T>(weightBound);
  for (
    let k = 0, count = Labellings.count, bits = bitsOf(0, stratum);
    k < count;
    k += lanes<T>(), bits += stride * usize(lanes<T>())
  ) {
    let gap = inline.always(sumOfMembers<T>(bits, bytes, tables));
    let weight: T;
    if (isVector<T>()) {
      const next = inline.always(sumOfMembers<v128>(bits + stride, bytes, tables));
      weight = f64x2.shuffle(gap as v128, next, 1, 3) as T;
      gap = f64x2.shuffle(gap as v128, next, 0, 2) as T;
    } else weight = sumOfMembers<T>(bits, bytes, tables + 8);
    write(gaps, k, plus(read<T>(gaps, k), gap));
    write(
      precisions,
      k,
      plus(read<T>(precisions, k), summable(times(times(weight, minus(total, weight)), inverse), bound)),
    );
  }
}

/** Leaves the gaps and the precisions at 0 again. */
function raiseShares<T>(scale: f64): void {
  for (let i = 0; i < Row.strata; i++) addStratum<T>(stratumAt(i));
  // Less half of all terms, the gap of a labelling's mirror image is exactly its negative.
  const half = 0.5 * termSum;
  const trueGap = gaps[0] - half;
  // In a window, a labelling may leave a group without weight.
  const slope = precisions[0] > 1e-9 ? trueGap / precisions[0] : 0.0;
  Sums.between = slope * trueGap;
  Sums.difference = Row.leadingGroup === 1 ? slope : 0.0 - slope;
  const zero = all<T>(0.0);
  const least = all<T>(1e-9);
  for (let k = 0, count = Labellings.count; k < count; k += lanes<T>()) {
    const gap = minus(read<T>(gaps, k), all<T>(half));
    const precision = read<T>(precisions, k);
    const between = ifPositive(minus(precision, least), times(over(gap, precision), gap), zero);
    write(shares, k, greater(read<T>(shares, k), times(between, all<T>(scale))));
    write(gaps, k, zero);
    write(precisions, k, zero);
  }
}

/** No B is above T, and a share that is well below the true labelling's best changes nothing. */
export function isHopeless(total: f64): bool {
  return total < shares[0] * (1.0 - 1e-6) * (PRIOR_SQUARES + total);
}

/** Scores every labelling on the given values and weights, and keeps each one's best. True if the true one's rose. */
export function compareLabellings(): bool {
  const before = shares[0];
  const total = ASC_FEATURE_SIMD ? centre<v128>() : centre<f64>();
  if (isHopeless(total)) return false;
  const scale = 1.0 / (PRIOR_SQUARES + total);
  if (ASC_FEATURE_SIMD) raiseShares<v128>(scale);
  else raiseShares<f64>(scale);
  Sums.total = total;
  return shares[0] > before;
}
