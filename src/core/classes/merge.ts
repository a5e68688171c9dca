// The merge stage. The tables of one call, the partitions of threads and the tallies of shards all meet here.
import { type Core, type Nulls, withNulls } from "../laws/nulls.js";
import { core } from "../wasm/generated/core.js";
import { output, updated } from "../wasm/workspace.js";
import { type ClassList, orientationBitsOf, sliceOfClasses } from "./class-list.js";
import type { Listing } from "./class-table.js";
import { pickIndex } from "./expand.js";
import { partOfList } from "./slices.js";

/** A window of a list holds up to this many parameters of laws, and stays in cache. */
const WINDOW_VALUES = 2 ** 15;

/** Room for the classes of all lists. What is never written costs no memory. */
export function roomFor(lists: ClassList[]): ClassList {
  const room = (field: keyof ClassList): number => lists.reduce((sum, list) => sum + (list[field]?.length ?? 0), 0);
  return {
    laws: new Float64Array(room("laws")),
    lawStart: new Uint32Array(room("lawStart")),
    outcomes: new Float64Array(room("outcomes")),
    counts: new Float64Array(room("counts")),
    orientationCounts: lists[0].orientationCounts && new Float64Array(room("orientationCounts")),
  };
}

/** The joint list, and the place in it of each class of the first and of the second. */
function mergeTwo(workspace: Core, nulls: Nulls, lists: ClassList[]): { list: ClassList; places: Uint32Array[] } {
  const { call } = workspace;
  const width = nulls.lawWidth;
  const orientationBits = orientationBitsOf(nulls);
  const sizes = lists.map(({ counts }) => Math.min(counts.length, Math.ceil(WINDOW_VALUES / width)));
  const most = sizes[0] + sizes[1];
  const laws = workspace.reserve(Float64Array, (most + 1) * width);
  const lawStart = workspace.reserve(Uint32Array, most);
  const values = workspace.reserve(Float64Array, most << orientationBits);
  const windowPlaces = sizes.map((size) => workspace.reserve(Uint32Array, size));
  const joint = roomFor(lists);
  const places = lists.map(({ counts }) => new Uint32Array(counts.length));
  const taken = [0, 0];
  const progress = new Uint32Array(4);
  let [lawCount, classes] = [0, 0];
  laws.view(width).fill(Number.NaN);

  while (taken.some((from, side) => from < places[side].length)) {
    const [first, second] = lists.map((list, side) => {
      const from = taken[side];
      const window = sliceOfClasses(nulls, list, from, Math.min(from + sizes[side], places[side].length));
      return [window.laws, window.lawStart, window.outcomes, from, window.outcomes.length, windowPlaces[side]] as const;
    });
    call.mergeWindows(...first, ...second, classes, laws, lawStart, values, output(progress));
    const [, , newLaws, newClasses] = progress;
    joint.laws.set(laws.view((newLaws + 1) * width).subarray(width), lawCount * width);
    laws.view().copyWithin(0, newLaws * width, (newLaws + 1) * width);
    joint.lawStart.set(lawStart.view(newLaws), lawCount);
    joint.outcomes.set(values.view(newClasses), classes);
    for (const field of joint.orientationCounts ? (["counts", "orientationCounts"] as const) : (["counts"] as const)) {
      const bits = field === "counts" ? 0 : orientationBits;
      values.view(newClasses << bits).fill(0);
      for (const [side, from] of taken.entries()) {
        const own = lists[side][field]?.subarray(from << bits, (from + progress[side]) << bits) ?? null;
        call.addItems(own, bits, windowPlaces[side], classes, progress[side], values);
      }
      joint[field]?.set(values.view(newClasses << bits), classes << bits);
    }
    for (const side of [0, 1]) {
      places[side].set(windowPlaces[side].view(progress[side]), taken[side]);
      taken[side] += progress[side];
    }
    lawCount += newLaws;
    classes += newClasses;
  }

  joint.lawStart[lawCount] = classes;
  return { list: partOfList(nulls, joint, 0, lawCount), places };
}

/** The classes of all lists as one table would list them, and where each list's went: nowhere else, if it is alone. */
export function mergeLists(nulls: Nulls, lists: ClassList[]): { list: ClassList; places: (Uint32Array | null)[] } {
  const { laws, lawStart, outcomes, counts, orientationCounts } = lists[0];
  if (lists.length === 1) return { list: { laws, lawStart, outcomes, counts, orientationCounts }, places: [null] };
  const half = lists.length >> 1;
  const halves = [lists.slice(0, half), lists.slice(half)].map((some) => mergeLists(nulls, some));
  const both = halves.map(({ list }) => list);
  const { list, places } = withNulls(nulls, (workspace) => mergeTwo(workspace, nulls, both));
  return {
    list,
    places: places.flatMap((outer, i) => halves[i].places.map((inner) => (inner ? pickIndex(outer, inner) : outer))),
  };
}

/** A table of a counter, with the place of each of its classes in the merged list. Null if that is the table's own. */
export type PlacedTable = Pick<Listing, "ids" | "idCount"> & { places: Uint32Array | null };

/** For each id of one counter, the number of its class: its place in the list plus one, or 0 for an id without rows. */
export function numberIds(tables: PlacedTable[]): Uint32Array {
  const numbers = new Uint32Array(tables.reduce((sum, { idCount }) => sum + idCount, 0));
  let firstId = 0;
  for (const { ids, idCount, places } of tables) {
    const own = output(numbers.subarray(firstId, firstId + idCount));
    core.run(({ call }) => call.numberClasses(ids, places, ids.length, idCount, own));
    firstId += idCount;
  }
  return numbers;
}

/** Merges the tables of one counter. */
export function mergeListings(nulls: Nulls, tables: Listing[]): { list: ClassList; classOfId: Uint32Array } {
  const { list, places } = mergeLists(nulls, tables);
  return { list, classOfId: numberIds(tables.map((table, i) => ({ ...table, places: places[i] }))) };
}

/** Gives a function that turns one counter's row ids, in place, into those of the merged classes. */
export function rowIdMerger(
  classOfId: Uint32Array,
  orientationBits: number,
  workspace: Core = core.open(),
): (rowIds: Uint32Array) => Uint32Array {
  const numbers = workspace.hold(classOfId);
  return (rowIds) => {
    workspace.call.renumberRowIds(updated(rowIds), rowIds.length, orientationBits, numbers);
    return rowIds;
  };
}
