import type { Nulls } from "../laws/nulls.js";
import type { Rows } from "../laws/rows.js";
import { core } from "../wasm/generated/core.js";
import { type ClassList, orientationBitsOf } from "./class-list.js";
import type { Listing } from "./class-table.js";
import { Counter } from "./counter.js";
import { testList } from "./encoded-p.js";
import { forEachBlock } from "./expand.js";
import { mergeListings, rowIdMerger } from "./merge.js";
import { takeRowIds } from "./row-id-memory.js";
import { TestedClasses } from "./tested-classes.js";

/** Counts, merges and tests rows that are in memory, on this thread. */
export function tallyRows(nulls: Nulls, rows: Rows): TestedClasses {
  const rowIds = takeRowIds(rows.length);
  return core.run((workspace) => {
    const counter = new Counter(workspace, nulls, false, rows.length);
    counter.count(rows, rowIds);
    const listings = counter.finish();
    const list = listings.length === 1 ? listings[0] : mergeAndRenumber(nulls, listings, rowIds);
    return new TestedClasses(nulls, list, testList(nulls, list), rowIds);
  });
}

/** A class may have an id in several tables, so the rows get its number instead. */
function mergeAndRenumber(nulls: Nulls, listings: Listing[], rowIds: Uint32Array): ClassList {
  const { list, classOfId } = mergeListings(nulls, listings.splice(0));
  core.run((workspace) => {
    const merge = rowIdMerger(classOfId, orientationBitsOf(nulls), workspace);
    forEachBlock(rowIds.length, (start, length) => merge(rowIds.subarray(start, start + length)));
  });
  return list;
}
