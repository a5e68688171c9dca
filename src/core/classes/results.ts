// The write stage: from the results of classes to those of rows.
import type { Core } from "../laws/nulls.js";
import { core } from "../wasm/generated/core.js";
import { output, type Region } from "../wasm/workspace.js";
import { BLOCK_ROWS } from "./class-table.js";
import { blockOf, emptyDecisions, forEachBlock, type RowDecisions, storeDecisions } from "./expand.js";

/** The results for some row ids, as plain data. NaN stands for missing rows, and for ids that have no rows. */
export interface ResultTable {
  /** By `rowId >>> idShift`. */
  encodedP: Float64Array;
  /** By `rowId >>> shift`, which is at most `idShift`: row ids that agree in it share all their results. */
  adjustedValues: Float64Array;
  idShift: number;
  shift: number;
  alpha: number;
  hasAdjusted: boolean;
}

/** A value for each row. */
export interface RowResults extends RowDecisions {
  p: Float64Array;
  /** The natural logarithm. */
  logP: Float64Array;
}

export const emptyResults = (rows: number, hasAdjusted: boolean): RowResults => ({
  p: new Float64Array(rows),
  logP: new Float64Array(rows),
  ...emptyDecisions(rows, hasAdjusted),
});

/** Turns a table by class number into one by the ids of a counter. */
export function resultsByIds(results: ResultTable, classOfId: Uint32Array): ResultTable {
  const pickItems = (values: Float64Array, bits: number): Float64Array => {
    const picked = new Float64Array(classOfId.length << bits);
    core.run(({ call }) => call.pickItems(values, bits, classOfId, classOfId.length, output(picked)));
    return picked;
  };
  const { encodedP, adjustedValues, idShift, shift } = results;
  return { ...results, encodedP: pickItems(encodedP, 0), adjustedValues: pickItems(adjustedValues, idShift - shift) };
}

/** Looks up rows in a result table, which it holds in a workspace: by default, one of its own. */
export class ResultReader {
  private readonly table: Pick<ResultTable, "shift" | "alpha" | "hasAdjusted">;
  /** Each slot's encoded p and adjusted value. */
  private readonly pairs: Region<Float64Array>;
  private readonly encodedP: Region<Float64Array>;
  private readonly adjustedValues: Region<Float64Array>;
  private room: RowResults | undefined;

  /** With `classOfId`, the table is by class number, and the rows have the ids of a counter. */
  constructor(
    { encodedP, adjustedValues, idShift, ...table }: ResultTable,
    private readonly workspace: Core = core.open(),
    classOfId?: Uint32Array,
  ) {
    const { call } = workspace;
    const bits = idShift - table.shift;
    const ids = (classOfId ?? encodedP).length;
    this.table = table;
    this.encodedP = workspace.reserve(Float64Array, BLOCK_ROWS);
    this.adjustedValues = workspace.reserve(Float64Array, BLOCK_ROWS);
    this.pairs = workspace.reserve(Float64Array, 2 * ids * 2 ** bits);
    if (classOfId) {
      call.pairResults(encodedP, adjustedValues, bits, classOfId, ids, this.pairs);
      return;
    }
    forEachBlock(ids, (start, length) => {
      const own = blockOf(adjustedValues, start << bits, length << bits);
      call.pairResults(blockOf(encodedP, start, length), own, bits, null, length, this.pairs.from((2 * start) << bits));
    });
  }

  /** The results of some rows, in memory that the next call uses again. */
  read(rowIds: Uint32Array): RowResults {
    const results = this.reused(rowIds.length);
    this.write(rowIds, results);
    return results;
  }

  /** Room for the results of so many rows, in the same memory as the last time if that is enough. */
  reused(rows: number): RowResults {
    if (!this.room || this.room.p.length < rows) this.room = emptyResults(rows, this.table.hasAdjusted);
    const windows = Object.entries(this.room).map(([name, column]) => [name, column.subarray(0, rows)]);
    return Object.fromEntries(windows);
  }

  /** Fills those columns that `into` has, from its row `first` on. */
  write(rowIds: Uint32Array, into: RowDecisions & Partial<RowResults>, first = 0): void {
    const { workspace, pairs, encodedP, adjustedValues } = this;
    const { call } = workspace;
    const { shift, alpha } = this.table;
    const { p, logP } = into;
    forEachBlock(rowIds.length, (from, length) => {
      const start = first + from;
      call.gatherPairs(pairs, blockOf(rowIds, from, length), shift, length, encodedP, adjustedValues);
      storeDecisions(workspace, adjustedValues, start, length, alpha, into);
      if (logP) call.decodeP(encodedP, length, true, output(blockOf(logP, start, length)));
      // Most blocks hold no logarithm.
      if (p && call.firstOutsideUnit(encodedP, length, true) >= 0) call.decodeP(encodedP, length, false, encodedP);
      p?.set(encodedP.view(length), start);
    });
  }

  /** The first row that is not missing and has no results, or −1. */
  firstUnseen(rowIds: Uint32Array): number {
    const { pairs, table } = this;
    return this.workspace.call.firstUnseen(pairs, pairs.length / 2, rowIds, table.shift, rowIds.length);
  }
}
