import { columnNames, familyOf } from "../exact/families.js";
import { type Core, LAW_WIDTH, type Nulls, useNulls } from "../exact/nulls.js";
import { readRows } from "../input/columns.js";
import { output, type Region } from "../wasm/workspace.js";
import { faultError } from "./faults.js";
import type { Rows } from "./rows.js";

/** Rows cross into WebAssembly this many at a time, so that they stay in cache. */
export const BLOCK_ROWS = 4096;

/** The classes that have rows, law by law in an order that does not depend on the order of the rows. */
export interface Listing {
  /** `LAW_WIDTH` parameters a law. */
  laws: Float64Array;
  /** Each law's first class, then the number of classes. */
  lawStart: Uint32Array;
  outcomes: Float64Array;
  counts: Float64Array;
  /** Each class's id in its table. */
  ids: Uint32Array;
  idCount: number;
}

/** A table as it passes between threads: its keys and counts by id, and the classes that do not fit in a key. */
export interface Contents {
  keys: BigUint64Array;
  records: Float64Array;
  counts: Float64Array;
}

/**
 * Numbers and counts the distinct classes of rows. Id 0 stands for missing rows, and a row's cell is its id followed
 * by the bits of its side. A workspace holds one table at a time.
 */
export class ClassTable {
  readonly sideBits: number;
  /** The cells of the block that was last located. */
  readonly cells: Region<Uint32Array>;
  private readonly block: Region<Float64Array>;
  private readonly keys: Region<BigUint64Array>;
  private readonly width: number;

  constructor(
    readonly workspace: Core,
    readonly nulls: Nulls,
    private readonly stride: number,
    expectedClasses: number,
    private readonly countsSides: boolean,
  ) {
    useNulls(workspace, nulls);
    this.sideBits = familyOf(nulls.test).sideBits;
    this.width = columnNames(nulls.test).length;
    this.block = workspace.reserve(Float64Array, this.width * stride);
    this.keys = workspace.reserve(BigUint64Array, stride);
    this.cells = workspace.reserve(Uint32Array, stride);
    workspace.keep.openTable(expectedClasses, this.sideBits, countsSides);
  }

  get idCount(): number {
    return this.workspace.keep.tableSize();
  }

  private get countBits(): number {
    return this.countsSides ? this.sideBits : 0;
  }

  /** Checks the block of rows from `start` on and finds their cells. Returns its length. */
  locate(rows: Rows, start: number, mayAdd: boolean): number {
    const { keep } = this.workspace;
    const length = Math.min(this.stride, rows.length - start);
    const block = this.block.view();
    for (const [column, [name, values]] of rows.columns.entries()) {
      const offset = column * this.stride;
      if (typeof values === "number") block.fill(values, offset, offset + length);
      else readRows(name, values, start, block.subarray(offset, offset + length));
    }
    const bad = keep.encodeRows(this.block, this.stride, length, mayAdd, this.keys, this.cells);
    if (bad >= 0) throw faultError(this.nulls.test, rows, start + bad, keep.lastFault(), keep.lastFaultColumn());
    keep.findCells(this.keys, length, mayAdd, this.cells);
    return length;
  }

  /** Counts the located rows `times` times, each multiplied by its weight if there are weights. */
  count(length: number, times: number, weights: Float64Array | null = null): void {
    this.workspace.call.countCells(this.cells, length, weights, times);
  }

  /** A window on the rows of every id and, if they are counted, side. It lasts until the next kernel call. */
  cellCounts(): Float64Array {
    return this.workspace
      .region(Float64Array, this.workspace.keep.tableCounts(), this.idCount << this.countBits)
      .view();
  }

  /** A row of each cell, as columns. */
  rowsOf(cells: Uint32Array): Float64Array[] {
    const { length } = cells;
    const block = new Float64Array(this.width * length);
    this.workspace.call.decodeCells(cells, length, length, output(block));
    return Array.from({ length: this.width }, (_, column) => block.subarray(column * length, (column + 1) * length));
  }

  contents(): Contents {
    const { workspace, idCount } = this;
    const { keep } = workspace;
    return {
      keys: workspace.region(BigUint64Array, keep.tableKeys(), idCount).view().slice(),
      records: workspace
        .region(Float64Array, keep.wideRecords(), keep.wideCount() * (LAW_WIDTH + 1))
        .view()
        .slice(),
      counts: this.cellCounts().slice(),
    };
  }

  /** Counts the rows of a like table too. Returns the cell here of each of its ids. */
  absorb({ keys, records, counts }: Contents): Uint32Array {
    const { workspace, countBits } = this;
    const heldRecords = workspace.hold(records);
    const cells = new Uint32Array(keys.length);
    for (let start = 0; start < keys.length; start += this.stride) {
      const length = Math.min(this.stride, keys.length - start);
      this.keys.view().set(keys.subarray(start, start + length));
      this.cells.view().fill(0);
      workspace.keep.adoptKeys(this.keys, length, heldRecords);
      workspace.keep.findCells(this.keys, length, true, this.cells);
      workspace.call.addCounts(this.cells, length, counts.subarray(start << countBits, (start + length) << countBits));
      cells.set(this.cells.view(length), start);
    }
    return cells;
  }

  list(): Listing {
    const { workspace } = this;
    return workspace.scoped(() => {
      const classes = workspace.call.countClasses();
      const ids = workspace.reserve(Uint32Array, classes);
      const lawCount = workspace.call.sortClasses(ids, classes);
      const laws = new Float64Array(lawCount * LAW_WIDTH);
      const lawStart = new Uint32Array(lawCount + 1);
      const outcomes = new Float64Array(classes);
      const counts = new Float64Array(classes);
      workspace.call.listClasses(ids, classes, output(laws), output(lawStart), output(outcomes), output(counts));
      return { laws, lawStart, outcomes, counts, ids: ids.view().slice(), idCount: this.idCount };
    });
  }
}
