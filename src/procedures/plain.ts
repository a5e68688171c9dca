import type { PlainColumn } from "../tally/plain-column.js";
import { emptyDecisions, type RowDecisions, storeDecisions } from "../tally/spread.js";
import { output } from "../wasm/workspace.js";
import { findingOf, type Rule } from "./one-threshold.js";
import type { Finding } from "./verdict.js";

/** The one-threshold rule on p-values without null laws, with no tally and no global sort. */
export function applyRuleToColumn(
  column: PlainColumn,
  rule: Rule,
  alpha: number,
  hasAdjusted: boolean,
): [Finding, RowDecisions] {
  const { workspace } = column;
  const { keep } = workspace;
  keep.setRule(rule.scale, rule.limit, rule.positive ? rule.rows : 0, alpha);
  if (hasAdjusted) {
    keep.openBuckets();
    column.pass((block, _, length) => keep.deal(block, length, false));
    keep.adjustBuckets();
  } else {
    keep.openDoubtfulBins();
    column.pass((block, _, length) => keep.collectDoubtful(block, length));
    keep.settleDoubtful();
  }
  const findings = new Float64Array(3);
  workspace.call.readFindings(output(findings));
  const [discoveries, cutoff, leastLevel] = findings;

  const decisions = emptyDecisions(column.p.length, hasAdjusted);
  column.pass((block, start, length) => {
    if (hasAdjusted) keep.deal(block, length, true);
    storeDecisions(workspace, block, start, length, hasAdjusted ? alpha : cutoff, decisions);
  });
  return [findingOf(rule, alpha, { discoveries, leastLevel, largestRejected: Math.max(0, cutoff) }), decisions];
}
