import type { Core } from "../laws/nulls.js";
import { core } from "../wasm/generated/core.js";
import { type Numbers, output, type Region, updated } from "../wasm/workspace.js";
import { BLOCK_ROWS } from "./class-table.js";

/** A row takes little work here, so longer blocks are worth their room in the cache. */
const EXPANDED_ROWS = 2 * BLOCK_ROWS;

/** How items (classes, or parts of classes) relate to rows: a row's slot is its row id shifted right. */
export interface RowSlots {
  /** Each item's slot. */
  slots: Uint32Array;
  slotCount: number;
  shift: number;
  /** Absent for a tally, which keeps no rows. */
  rowIds?: Uint32Array;
}

/** The rows' flags and, if wanted, their adjusted values. */
export interface RowDecisions {
  rejected: Uint8Array;
  adjusted?: Float64Array;
}

export function pick(values: Float64Array, index: Uint32Array, shift = 0): Float64Array {
  const picked = new Float64Array(index.length);
  core.run(({ call }) => call.gather(values, index, shift, index.length, output(picked)));
  return picked;
}

export function pickIndex(values: Uint32Array, index: Uint32Array): Uint32Array {
  const picked = new Uint32Array(index.length);
  core.run(({ call }) => call.gatherIndex(values, index, index.length, output(picked)));
  return picked;
}

/** Shifts left or, by a negative number of bits, right. */
export function shifted(index: Uint32Array, bits: number): Uint32Array {
  const result = index.slice();
  core.run(({ call }) => call.shiftAll(updated(result), result.length, bits));
  return result;
}

type Slots = Pick<RowSlots, "slots" | "slotCount">;

/** The items' values by slot, with NaN for missing rows. */
function holdBySlot(workspace: Core, { slots, slotCount }: Slots, values: Float64Array): Region<Float64Array> {
  const table = workspace.reserve(Float64Array, slotCount);
  workspace.call.scatter(values, slots, slots.length, table, slotCount);
  return table;
}

export const bySlot = (layout: Slots, values: Float64Array): Float64Array =>
  core.run((workspace) => holdBySlot(workspace, layout, values).view().slice());

/** A `subarray` of a tiny array first moves it off the heap, which is a good part of a small call. */
export const blockOf = <T extends Numbers>(rows: T, start: number, length: number): T =>
  length === rows.length ? rows : (rows.subarray(start, start + length) as T);

export function forEachBlock(rows: number, visit: (start: number, length: number) => void, size = BLOCK_ROWS): void {
  for (let start = 0; start < rows; start += size) visit(start, Math.min(size, rows - start));
}

/** Turns a block of adjusted values into flags and adjusted values, and stores them from `start` on. */
export function storeDecisions(
  workspace: Core,
  adjustedValues: Region<Float64Array>,
  start: number,
  length: number,
  alpha: number,
  { rejected, adjusted }: RowDecisions,
): void {
  workspace.call.decideRows(adjustedValues, length, alpha, output(blockOf(rejected, start, length)));
  adjusted?.set(adjustedValues.view(length), start);
}

/** Fresh arrays, but for those that are given. */
export function emptyDecisions(rows: number, hasAdjusted: boolean, given: Partial<RowDecisions> = {}): RowDecisions {
  const rejected = given.rejected ?? new Uint8Array(rows);
  return hasAdjusted ? { rejected, adjusted: given.adjusted ?? new Float64Array(rows) } : { rejected };
}

/** The value of each row's item. */
export function expandToRows(layout: RowSlots, values: Float64Array): Float64Array {
  const { rowIds = new Uint32Array(0), shift } = layout;
  const expanded = new Float64Array(rowIds.length);
  core.run((workspace) => {
    const table = holdBySlot(workspace, layout, values);
    forEachBlock(
      rowIds.length,
      (start, length) => {
        const block = output(blockOf(expanded, start, length));
        workspace.call.gather(table, blockOf(rowIds, start, length), shift, length, block);
      },
      EXPANDED_ROWS,
    );
  });
  return expanded;
}

/** Decides each row by the adjusted value of its item or, without `slots`, of its slot. */
export function expandDecisions(
  layout: RowSlots | Pick<RowSlots, "rowIds" | "shift">,
  values: Float64Array,
  alpha: number,
  decisions: RowDecisions,
): void {
  const { rowIds = new Uint32Array(0), shift } = layout;
  core.run((workspace) => {
    const table = "slots" in layout ? holdBySlot(workspace, layout, values) : workspace.hold(values);
    const block = workspace.reserve(Float64Array, Math.min(EXPANDED_ROWS, rowIds.length));
    forEachBlock(
      rowIds.length,
      (start, length) => {
        workspace.call.gather(table, blockOf(rowIds, start, length), shift, length, block);
        storeDecisions(workspace, block, start, length, alpha, decisions);
      },
      EXPANDED_ROWS,
    );
  });
}

/** For each slot, the sum of its rows' values or, without values, their number. */
export function sumBySlot(layout: RowSlots, rowValues: Float64Array | null): Float64Array {
  const { rowIds = new Uint32Array(0), slotCount, shift } = layout;
  return core.run((workspace) => {
    const sums = workspace.reserve(Float64Array, slotCount);
    sums.view().fill(0);
    forEachBlock(rowIds.length, (start, length) => {
      const values = rowValues?.subarray(start, start + length) ?? null;
      workspace.call.addByIndex(values, rowIds.subarray(start, start + length), shift, length, sums);
    });
    return sums.view().slice();
  });
}
