import { badValue, readRows, type Values } from "../check/columns.js";
import { P_VALUE_RULE } from "../laws/law.js";
import { type Core, nullsOf } from "../laws/nulls.js";
import { checkRowCount, checkRows } from "../laws/rows.js";
import type { Region } from "../wasm/workspace.js";
import { BLOCK_ROWS } from "./class-table.js";
import { forEachBlock } from "./expand.js";
import { tallyRows } from "./tally-rows.js";
import type { TestedClasses } from "./tested-classes.js";

/** Checked p-values without null laws, and their histogram, for as long as the workspace's present scope lasts. */
export class PlainColumn {
  /** The rows that are not missing: m. */
  readonly size: number;
  private readonly block: Region<Float64Array>;
  private tallied: TestedClasses | undefined;

  constructor(
    readonly workspace: Core,
    readonly p: Values,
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
  tested(): TestedClasses {
    this.tallied ??= tallyRows(nullsOf("p-values", {}), checkRows("p-values", { p: this.p }, {}));
    return this.tallied;
  }
}
