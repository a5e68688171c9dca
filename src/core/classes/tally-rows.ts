import type { Nulls } from "../laws/nulls.js";
import type { Rows } from "../laws/rows.js";
import { core } from "../wasm/generated/core.js";
import { type ClassList, orientationBitsOf } from "./class-list.js";
import type { Listing } from "./class-table.js";
import { Counter } from "./counter.js";
import { testList } from "./encoded-p.js";
import { blockOf, forEachBlock } from "./expand.js";
import { mergeListings, rowIdMerger } from "./merge.js";
import { takeRowIds } from "./row-id-memory.js";
import { TestedClasses } from "./tested-classes.js";

/** Counts, merges and tests rows that are in memory, on this thread. */
export const tallyRows = (nulls: Nulls, rows: Rows): TestedClasses => tallyBatches(nulls, rows.length, [rows]);

/** The same for `length` rows that come in batches. Making a batch must not use the core's shared workspace. */
export function tallyBatches(nulls: Nulls, length: number, batches: Iterable<Rows>): TestedClasses {
  const rowIds = takeRowIds(length);
  return core.run((workspace) => {
    const counter = new Counter(workspace, nulls, false, length);
    let start = 0;
    for (const rows of batches) {
      counter.count(rows, blockOf(rowIds, start, rows.length));
      start += rows.length;
    }
    const listings = counter.finish();
    const list = listings.length === 1 ? listings[0] : mergeAndRenumber(nulls, listings, rowIds);
    return new TestedClasses(nulls, list, testList(nulls, list), rowIds);
  });
}

/** A class may have an id in several tables, so the rows get its number instead. */
function mergeAndRenumber(nulls: Nulls, listings: Listing[], rowIds: Uint32Array): ClassList {
  const { list, classOfId } = mergeListings(nulls, [listings.splice(0)]);
  core.run((workspace) => {
    const merge = rowIdMerger(classOfId[0], orientationBitsOf(nulls), workspace);
    forEachBlock(rowIds.length, (start, length) => merge(rowIds.subarray(start, start + length)));
  });
  return list;
}
