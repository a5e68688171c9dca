import { type Core, nullsOf } from "../exact/nulls.js";
import { badValue, type Column, readRows } from "../input/columns.js";
import type { Region } from "../wasm/workspace.js";
import type { Census } from "./census.js";
import { BLOCK_ROWS } from "./class-table.js";
import { P_VALUE_RULE } from "./faults.js";
import { checkRowCount, checkRows } from "./rows.js";
import { forEachBlock } from "./spread.js";
import { tallyRows } from "./tally-rows.js";

/** Checked p-values without null laws, and their histogram, for as long as the workspace's present scope lasts. */
export class PlainColumn {
  /** The rows that are not missing: m. */
  readonly size: number;
  private readonly block: Region<Float64Array>;
  private tallied: Census | undefined;

  constructor(
    readonly workspace: Core,
    readonly p: Column,
  ) {
    this.block = workspace.reserve(Float64Array, Math.min(BLOCK_ROWS, checkRowCount(p.length)));
    workspace.keep.openBins(p.length);
    this.pass((block, start, length) => {
      const bad = workspace.keep.addToBins(block, length);
      if (bad >= 0) throw badValue("invalid-p-value", "p", start + bad, p[start + bad], P_VALUE_RULE);
    });
    this.size = p.length - workspace.keep.missingInBins();
  }

  /** Streams the column through one block of the workspace. */
  pass(visit: (block: Region<Float64Array>, start: number, length: number) => void): void {
    forEachBlock(this.p.length, (start, length) => {
      readRows("p", this.p, start, this.block.view(length));
      visit(this.block, start, length);
    });
  }

  /** For the methods that need every distinct value in order. */
  census(): Census {
    this.tallied ??= tallyRows(nullsOf("p-values", {}), checkRows("p-values", { p: this.p }, {}));
    return this.tallied;
  }
}
