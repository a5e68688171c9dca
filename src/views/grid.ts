import { views } from "../core/wasm/generated/views.js";
import { output, updated } from "../core/wasm/workspace.js";

/** A scatter plot in which each occupied cell of a fine grid is represented by its row with the smallest p. */
export interface Points {
  /** The representing row, 0-based. */
  row: Float64Array;
  x: Float64Array;
  /** −log10 p. */
  y: Float64Array;
  /** How many rows the cell holds. */
  rows: Float64Array;
}

export interface Cells extends Points {
  lane: Float64Array;
  heights: Float64Array;
}

export interface GridBatch {
  firstRow: number;
  x: Float64Array;
  y: Float64Array;
  /** A row's lane is `lanes[codes[row]]`, or 0 without these. */
  codes?: Uint32Array;
  lanes?: Uint32Array;
  /** −log10 p, where that is not y. */
  heights?: Float64Array;
  /** Each row that comes to represent a cell gains 1 here. */
  marks?: Uint8Array;
}

/** A grid as plain data, for another to merge. */
export interface GridState {
  records: Float64Array;
  extents: Float64Array;
  top: number;
}

export const MOST_LANES = 256;
const LEVELS = 128;
const FINEST = 2 ** 20;
/** The layout of assembly/views/thin.ts. */
const [RECORD, SLOTS] = [7, 2 ** 18];
const MERGED_AT_ONCE = 2 ** 16;

/** The largest power of two that fits `extent` into `cells`. */
const scaleFor = (extent: number, cells: number): number =>
  Math.min(FINEST, 2 ** Math.floor(Math.log2(cells / Math.min(extent, Number.MAX_VALUE))));

/** −log10 p from the natural logarithm. */
export function significances(logP: Float64Array, heights: Float64Array = new Float64Array(logP.length)): Float64Array {
  views.run(({ call }) => call.significances(logP, logP.length, output(heights)));
  return heights;
}

/**
 * Thins rows as they stream by, in constant memory. The result does not depend on how they are cut into batches, or
 * shared among grids that are merged.
 */
export class Grid {
  /** Each lane's least and greatest finite x, in turn. */
  readonly extents = Float64Array.from({ length: 2 * MOST_LANES }, (_, i) => (i % 2 ? -Infinity : Infinity));
  private readonly workspace = views.open();
  private readonly slots = this.workspace.reserve(Int32Array, SLOTS);
  private readonly records = this.workspace.reserve(Float64Array, SLOTS * RECORD);
  private count = 0;
  private top = 0;
  private scales: [x: number, y: number] = [Number.NaN, Number.NaN];

  constructor(private readonly columns: number) {}

  add({ firstRow, x, y, codes, lanes, heights = y, marks = new Uint8Array(y.length) }: GridBatch): void {
    const { workspace, slots, records } = this;
    const { length } = y;
    workspace.scoped(() => {
      const { call } = workspace;
      const rows = [codes ?? null, lanes ?? null, workspace.hold(x), workspace.hold(y)] as const;
      this.top = Math.max(this.top, call.widenExtents(...rows, length, updated(this.extents)));
      this.rescale();
      this.count = call.fillCells(
        ...rows,
        heights,
        length,
        firstRow,
        ...this.scales,
        slots,
        records,
        this.count,
        updated(marks),
      );
    });
  }

  state(): GridState {
    return { records: this.records.view(this.count * RECORD).slice(), extents: this.extents, top: this.top };
  }

  /** `laneOf` gives this grid's lane for each of the other's. */
  merge({ records, extents, top }: GridState, laneOf: (lane: number) => number = (lane) => lane): void {
    for (let lane = 0; lane < MOST_LANES; lane++) {
      const own = 2 * laneOf(lane);
      this.extents[own] = Math.min(this.extents[own], extents[2 * lane]);
      this.extents[own + 1] = Math.max(this.extents[own + 1], extents[2 * lane + 1]);
    }
    this.top = Math.max(this.top, top);
    this.rescale();
    for (let start = 0; start < records.length; start += MERGED_AT_ONCE * RECORD) {
      const added = records.slice(start, start + MERGED_AT_ONCE * RECORD);
      for (let at = 0; at < added.length; at += RECORD) added[at] = laneOf(added[at]);
      this.records.view().set(added, this.count * RECORD);
      this.coarsen(this.count + added.length / RECORD);
    }
  }

  /** The representing rows, in no order. */
  rows(): Float64Array {
    const records = this.records.view();
    return new Float64Array(this.count).map((_, i) => records[i * RECORD + 3]);
  }

  /** In the order of their representing rows. */
  cells(): Cells {
    const records = this.records.view();
    const starts = Array.from({ length: this.count }, (_, i) => i * RECORD).sort(
      (i, j) => records[i + 3] - records[j + 3],
    );
    const fields = Array.from({ length: 6 }, (_, field) =>
      Float64Array.from(starts, (start) => records[start + field]),
    );
    const [lane, x, y, row, rows, heights] = fields;
    return { lane, x, y, row, rows, heights };
  }

  private rescale(): void {
    let extent = 0;
    for (let i = 0; i < this.extents.length; i += 2) extent += Math.max(0, this.extents[i + 1] - this.extents[i]);
    const [x, y] = [scaleFor(extent, this.columns), scaleFor(Math.sqrt(this.top), LEVELS)];
    if (x === this.scales[0] && y === this.scales[1]) return;
    this.scales = [x, y];
    this.coarsen(this.count);
  }

  private coarsen(count: number): void {
    this.count = this.workspace.call.coarsenCells(...this.scales, this.slots, this.records, count);
  }
}
