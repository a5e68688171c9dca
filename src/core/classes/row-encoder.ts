import { isIntegers, readRows } from "../check/columns.js";
import { faultError } from "../laws/faults.js";
import type { Core, Nulls } from "../laws/nulls.js";
import { type Rows, storedWidth } from "../laws/rows.js";
import type { Region } from "../wasm/workspace.js";
import { orientationBitsOf } from "./class-list.js";

/** Rows with many columns come in shorter blocks. */
const BLOCK_VALUES = 2 ** 17;

/** Checks blocks of up to `stride` rows, and finds their row ids in the workspace's table. */
export class RowEncoder {
  readonly rowIds: Region<Uint32Array>;
  private readonly stride: number;
  private readonly block: Region<Float64Array>;
  /** The counts of 2×2 tables. */
  private readonly integers: Region<Uint32Array>;

  constructor(
    private readonly workspace: Core,
    private readonly nulls: Nulls,
    stride: number,
  ) {
    const width = workspace.keep.rowWidth();
    this.stride = Math.min(stride, Math.ceil(BLOCK_VALUES / width));
    this.block = workspace.reserve(Float64Array, width * this.stride);
    this.integers = workspace.reserve(Uint32Array, orientationBitsOf(nulls) > 0 ? 4 * this.stride : 0);
    this.rowIds = workspace.reserve(Uint32Array, stride);
  }

  /** Encodes the block from `start` on, and returns its length. */
  encode(rows: Rows, start: number, mayAdd: boolean): number {
    const { stride, integers, rowIds } = this;
    const { keep } = this.workspace;
    const length = Math.min(stride, rows.length - start);
    if (this.readIntegers(rows, start, length) && keep.locateRows(null, integers, stride, length, mayAdd, rowIds) < 0) {
      return length;
    }
    const width = this.compute(rows, start, length);
    const block = this.block.view();
    for (let j = width; j < rows.columns.length; j++) {
      const [name, values] = rows.columns[j];
      if (typeof values === "number") block.fill(values, j * stride, j * stride + length);
      else readRows(name, values, start, block.subarray(j * stride, j * stride + length));
    }
    const bad = keep.locateRows(this.block, integers, stride, length, mayAdd, rowIds);
    if (bad < 0) return length;
    const computed = Array.from({ length: width }, (_, j) => this.block.view()[j * stride + bad]);
    throw faultError(this.nulls.test, rows, start + bad, keep.lastFault(), keep.lastFaultColumn(), computed);
  }

  /** Fills the columns that kernels compute, and returns their number. */
  private compute({ computed }: Rows, start: number, length: number): number {
    if (!computed) return 0;
    const { workspace } = this;
    const width = storedWidth(this.nulls);
    workspace.scoped(() => {
      const { values, stride } = computed.compute(workspace, start, length);
      workspace.call.copyColumns(values, stride, width, length, this.block, this.stride);
    });
    return width;
  }

  /** Central tables in integer arrays need no conversion. False for all other rows. */
  private readIntegers({ columns }: Rows, start: number, length: number): boolean {
    if (this.integers.length === 0 || columns[4][1] !== 1) return false;
    const integers = this.integers.view();
    for (let column = 0; column < 4; column++) {
      const values = columns[column][1];
      if (!isIntegers(values)) return false;
      integers.set(values.subarray(start, start + length), column * this.stride);
    }
    return true;
  }
}
