import { columnNames, familyOf } from "../exact/families.js";
import { type Core, LAW_WIDTH, type Nulls, useNulls } from "../exact/nulls.js";
import { output, type Region } from "../wasm/workspace.js";
import { RowEncoder } from "./row-encoder.js";
import type { Rows } from "./rows.js";

/** Rows cross into WebAssembly this many at a time, so that they stay in cache. */
export const BLOCK_ROWS = 4096;

/** A table that expects fewer classes stays in cache, where hashing is as quick as the directory and smaller. */
const LEAST_FOR_DIRECTORY = 2 ** 17;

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

/**
 * Numbers and counts the distinct classes of rows. Id 0 stands for missing rows, and a row's cell is its id followed
 * by the bits of its side. A workspace holds one table at a time.
 */
export class ClassTable {
  readonly sideBits: number;
  /** The cells of the block that was last located. */
  readonly cells: Region<Uint32Array>;
  private readonly encoder: RowEncoder;
  private readonly width: number;

  constructor(
    readonly workspace: Core,
    readonly nulls: Nulls,
    stride: number,
    expectedClasses: number | undefined,
    private readonly countsSides: boolean,
  ) {
    useNulls(workspace, nulls);
    this.sideBits = familyOf(nulls.test).sideBits;
    this.width = columnNames(nulls.test).length;
    this.encoder = new RowEncoder(workspace, nulls.test, this.width, stride);
    this.cells = this.encoder.sides;
    const isLarge = expectedClasses === undefined || expectedClasses >= LEAST_FOR_DIRECTORY;
    workspace.keep.openTable(expectedClasses ?? 0, this.sideBits, countsSides, isLarge);
  }

  get idCount(): number {
    return this.workspace.keep.tableSize();
  }

  /** The ids that have rows, the missing ones aside. */
  get classes(): number {
    return this.workspace.call.countClasses();
  }

  private get countBits(): number {
    return this.countsSides ? this.sideBits : 0;
  }

  /** Checks the block of rows from `start` on and finds their cells. Returns its length. */
  locate(rows: Rows, start: number, mayAdd: boolean): number {
    const length = this.encoder.encode(rows, start, mayAdd);
    this.workspace.keep.findCells(this.encoder.keys, length, mayAdd, this.cells);
    return length;
  }

  /** Checks and counts the block of rows from `start` on. Gives a window on their cells, until memory grows. */
  add(rows: Rows, start: number): Uint32Array {
    const length = this.locate(rows, start, true);
    this.workspace.keep.countCells(this.cells, length);
    return this.cells.view(length);
  }

  /** Counts the located rows `times` times, each multiplied by its weight if there are weights. */
  count(length: number, times: number, weights: Float64Array | null = null): void {
    this.workspace.call.weighCells(this.cells, length, weights, times);
  }

  /** The rows of every id and, if they are counted, side. They last until more rows are counted. */
  cellCounts(): Region<Float64Array> {
    return this.workspace.region(Float64Array, this.workspace.keep.tableCounts(), this.idCount << this.countBits);
  }

  /** `cellCounts`, for those who need the sides. */
  sideCounts(): Region<Float64Array> {
    if (this.countBits < this.sideBits) throw new Error("This table does not count sides.");
    return this.cellCounts();
  }

  /** A row of each cell, as columns. */
  rowsOf(cells: Uint32Array): Float64Array[] {
    const { length } = cells;
    const block = new Float64Array(this.width * length);
    this.workspace.call.decodeCells(cells, length, length, output(block));
    return Array.from({ length: this.width }, (_, column) => block.subarray(column * length, (column + 1) * length));
  }

  list(): Listing {
    const { workspace, classes } = this;
    return workspace.scoped(() => {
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
