import { BLOCK_ROWS } from "../classes/class-table.js";
import { blockOf, forEachBlock, type RowDecisions, storeDecisions } from "../classes/expand.js";
import type { PlainColumn } from "../classes/plain-column.js";
import { output } from "../wasm/workspace.js";
import type { ProcedureSummary } from "./class-results.js";
import { type Rule, withRule } from "./one-threshold.js";

function adjustRows(column: PlainColumn, alpha: number, decisions: Required<RowDecisions>): void {
  const { workspace } = column;
  const { call, keep } = workspace;
  const { buffer, byteOffset, length: rows } = decisions.adjusted;
  // The rows' places in the buckets wait in the second half of the results, where none is overwritten before it is used.
  const places = new Uint32Array(buffer, byteOffset + 4 * rows, rows);
  keep.openBuckets();
  column.pass((block, start, length) => call.deal(block, length, output(blockOf(places, start, length))));
  keep.adjustBuckets();
  const block = workspace.reserve(Float64Array, Math.min(BLOCK_ROWS, rows));
  forEachBlock(rows, (start, length) => {
    call.pickUp(blockOf(places, start, length), length, block);
    storeDecisions(workspace, block, start, length, alpha, decisions);
  });
}

function flagRows(column: PlainColumn, decisions: RowDecisions): void {
  const { workspace } = column;
  const { keep } = workspace;
  const sureCutoff = keep.openDoubtfulBins();
  column.pass((block, start, length) => {
    keep.collectDoubtful(block, start, length);
    storeDecisions(workspace, block, start, length, sureCutoff, decisions);
  });
  const rejected = keep.settleDoubtful();
  for (const row of workspace.region(Uint32Array, keep.doubtfulRows(), rejected).view()) decisions.rejected[row] = 1;
}

/** The one-threshold rule on p-values without null laws, with no tally and no global sort. */
export function applyRuleToColumn(
  column: PlainColumn,
  rule: Rule,
  alpha: number,
  decisions: RowDecisions,
): ProcedureSummary {
  const { adjusted, rejected } = decisions;
  return withRule(column.workspace, rule, alpha, () =>
    adjusted ? adjustRows(column, alpha, { adjusted, rejected }) : flagRows(column, decisions),
  );
}
