// Joins two lists of classes in one pass, in the order that ./list.ts would give to all their rows. The host shows it
// a window of each list at a time, so that lists of any length fit.
import { Family } from "../laws/family";
import { Span } from "../memory/span";
import { gather } from "../procedures/vectors";
import { haveSameLaw, KeyKind, kindOfLaw } from "./keys";

function compareLaws(first: Span<f64>, second: Span<f64>): i32 {
  for (let field = 0; field < Family.lawWidth; field++) {
    if (first[field] !== second[field]) return 1 - 2 * i32(first[field] < second[field]);
  }
  return 0;
}

/** Laws with packed keys stand before all others. Counts them among the laws of the classes below `end`. */
function countPacked(laws: Span<f64>, starts: Span<u32>, end: i32): i32 {
  let count = 0;
  while (i32(starts[count]) < end && kindOfLaw(laws.from(count * Family.lawWidth)) === KeyKind.Packed) count++;
  return count;
}

/**
 * Merges the windows A and B until one that has classes runs out. `starts` count from `first`, the place of a
 * window's first class in its list, and the joint classes get their places from `firstJoint` on. `laws` comes with the
 * last joint law so far, or NaN, and new laws are added after it. `progress` gets the classes that were taken from
 * A and from B, then the new laws and the new classes.
 */
export function mergeWindows(
  lawsA: Span<f64>,
  startsA: Span<u32>,
  outcomesA: Span<f64>,
  firstA: i32,
  lengthA: i32,
  placesA: Span<u32>,
  lawsB: Span<f64>,
  startsB: Span<u32>,
  outcomesB: Span<f64>,
  firstB: i32,
  lengthB: i32,
  placesB: Span<u32>,
  firstJoint: i32,
  laws: Span<f64>,
  lawStart: Span<u32>,
  outcomes: Span<f64>,
  progress: Span<u32>,
): void {
  const width = Family.lawWidth;
  let i = 0;
  let j = 0;
  let lawCount = 0;
  let classes = 0;
  const isAlone = lengthA === 0 || lengthB === 0;
  const packedA = isAlone ? 0 : countPacked(lawsA, startsA, firstA + lengthA);
  const packedB = isAlone ? 0 : countPacked(lawsB, startsB, firstB + lengthB);
  for (let a = 0, b = 0; isAlone ? i < lengthA || j < lengthB : i < lengthA && j < lengthB; ) {
    const lawA = lawsA.from(a * width);
    const lawB = lawsB.from(b * width);
    const kinds = i32(b < packedB) - i32(a < packedA);
    const order = isAlone ? lengthB - lengthA : kinds !== 0 ? kinds : inline.always(compareLaws(lawA, lawB));
    const law = order <= 0 ? lawA : lawB;
    if (!inline.always(haveSameLaw(law, laws.from(lawCount * width)))) {
      lawStart[lawCount++] = firstJoint + classes;
      for (let field = 0; field < width; field++) laws[lawCount * width + field] = law[field];
    }
    const endA = order <= 0 ? min(lengthA, i32(startsA[a + 1]) - firstA) : -1;
    const endB = order >= 0 ? min(lengthB, i32(startsB[b + 1]) - firstB) : -1;
    if (order === 0) {
      for (; i < endA && j < endB; classes++) {
        const first = outcomesA[i];
        const second = outcomesB[j];
        placesA[i] = firstJoint + classes;
        placesB[j] = firstJoint + classes;
        // No outcome is negative, so their bits have their order.
        outcomes[classes] = reinterpret<f64>(min(reinterpret<u64>(first), reinterpret<u64>(second)));
        i += i32(first <= second);
        j += i32(second <= first);
      }
    } else {
      for (; i < endA; classes++) {
        outcomes[classes] = outcomesA[i];
        placesA[i++] = firstJoint + classes;
      }
      for (; j < endB; classes++) {
        outcomes[classes] = outcomesB[j];
        placesB[j++] = firstJoint + classes;
      }
    }
    a += i32(i === endA);
    b += i32(j === endB);
  }
  progress[0] = i;
  progress[1] = j;
  progress[2] = lawCount;
  progress[3] = classes;
}

/** For items of 2^bits values: sums[places[i] − first] += values[i]. */
export function addItems(
  values: Span<f64>,
  bits: i32,
  places: Span<u32>,
  first: i32,
  length: i32,
  sums: Span<f64>,
): void {
  const mask = (1 << bits) - 1;
  for (let i = 0; i < length << bits; i++) sums[((places[i >> bits] - first) << bits) | (i & mask)] += values[i];
}

/** For items of 2^bits values: picked[i] = table[index[i]]. */
export function pickItems(table: Span<f64>, bits: i32, index: Span<u32>, length: i32, picked: Span<f64>): void {
  const mask = (1 << bits) - 1;
  if (bits === 0) gather(table, index, 0, length, picked);
  else for (let i = 0; i < length << bits; i++) picked[i] = table[(index[i >> bits] << bits) | (i & mask)];
}

/** Gives each of `ids` the number of its class: its place plus one, or without places, its position plus one. */
export function numberClasses(ids: Span<u32>, places: Span<u32>, length: i32, idCount: i32, numbers: Span<u32>): void {
  const hasPlaces = changetype<usize>(places) !== 0;
  numbers.clear(idCount);
  for (let i = 0; i < length; i++) numbers[ids[i]] = (hasPlaces ? places[i] : i) + 1;
}

/** Replaces the id in each row id by its entry in `numbers`. */
export function renumberRowIds(rowIds: Span<u32>, length: i32, orientationBits: i32, numbers: Span<u32>): void {
  const mask = (1 << orientationBits) - 1;
  for (let i = 0; i < length; i++) {
    rowIds[i] = (numbers[rowIds[i] >> orientationBits] << orientationBits) | (rowIds[i] & mask);
  }
}

/** Adds to each row id but that of missing rows. */
export function offsetRowIds(rowIds: Span<u32>, length: i32, offset: u32): void {
  for (let i = 0; i < length; i++) rowIds[i] += rowIds[i] === 0 ? 0 : offset;
}
