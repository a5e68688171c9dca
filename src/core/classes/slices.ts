// Lists are cut at the same laws into slices, which stay in cache and which threads can merge and test on their own.
// Nothing is summed across laws here, so no result depends on the cuts.
import type { Nulls } from "../laws/nulls.js";
import { countAtMost } from "../ties.js";
import { core } from "../wasm/generated/core.js";
import { updated } from "../wasm/workspace.js";
import { type ClassList, orientationBitsOf, sliceOfLaws } from "./class-list.js";

const SLICE_CLASSES = 2 ** 15;

/** A list to be cut with others tells how many of its laws are packed. Those stand first. */
export type CutList = ClassList & { packedLaws?: number };

/** The number of laws in `list` that stand before the law of `other` at `pivot`. */
function lawsBefore({ lawWidth }: Nulls, list: CutList, other: CutList, pivot: number): number {
  const { laws, lawStart, packedLaws = 0 } = list;
  let [low, high] = pivot < (other.packedLaws ?? 0) ? [0, packedLaws] : [packedLaws, lawStart.length - 1];
  while (low < high) {
    const middle = (low + high) >>> 1;
    const [own, given] = [middle * lawWidth, pivot * lawWidth];
    let field = 0;
    while (field < lawWidth - 1 && laws[own + field] === other.laws[given + field]) field++;
    if (laws[own + field] < other.laws[given + field]) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The laws in [from, to), in the list's own memory. `lawStart` still counts from the start of the list. */
export function partOfList(nulls: Nulls, list: ClassList, from: number, to: number): ClassList {
  const [first, end] = [list.lawStart[from], list.lawStart[to]];
  const bits = orientationBitsOf(nulls);
  const orientationCounts = list.orientationCounts?.subarray(first << bits, end << bits);
  return { ...sliceOfLaws(nulls, list, from, to), counts: list.counts.subarray(first, end), orientationCounts };
}

/** At least `least` slices with about as many classes, where there are that many laws. Each has a part of every list. */
export function slicesOf(nulls: Nulls, lists: CutList[], least: number): ClassList[][] {
  const longest = lists.reduce((most, list) => (list.counts.length > most.counts.length ? list : most));
  const { lawStart, counts } = longest;
  const size = Math.min(SLICE_CLASSES / lists.length, counts.length / least);
  if (size === counts.length) return [lists];
  const slices: ClassList[][] = [];
  for (let pivot = 0, from = lists.map(() => 0); pivot < lawStart.length - 1; ) {
    pivot = Math.max(pivot + 1, countAtMost(lawStart, lawStart[pivot] + size) - 1);
    const to = lists.map((list) => {
      if (pivot === lawStart.length - 1) return list.lawStart.length - 1;
      return list === longest ? pivot : lawsBefore(nulls, list, longest, pivot);
    });
    slices.push(lists.map((list, i) => partOfList(nulls, list, from[i], to[i])));
    from = to;
  }
  return slices;
}

/** Adds to every place, in the same array. */
export function movePlaces(places: Uint32Array, offset: number): Uint32Array {
  core.run(({ call }) => call.addOffset(updated(places), places.length, offset));
  return places;
}
