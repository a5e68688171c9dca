// From the file to the output, for p-values and adjusted values below the range of doubles.
import type { RowResults } from "../../core/classes/results.js";
import { TINY_P } from "../../core/procedures/underflow.js";
import { rows } from "../../core/wasm/generated/rows.js";
import { output } from "../../core/wasm/workspace.js";
import type { AddedColumn } from "../../io/output/added-columns.js";
import type { BatchRows } from "../analyses/analysis.js";

/** Adds the logarithms of a batch's tiny p-values, if the file itself holds them: classes know only their doubles. */
export function collectTinyLogs({ columns, logP }: BatchRows, found: number[]): void {
  const { p } = columns as { p: Float64Array };
  if (!p || !logP || !rows.run(({ call }) => call.hasBelow(p, p.length, TINY_P))) return;
  const logs = logP();
  for (let row = 0; row < p.length; row++) if (p[row] < TINY_P) found.push(logs[row]);
}

/** The column `p_adjusted`, which has no 0 unless the p-value is 0. `known` has the two lists of `TinyValues`. */
export function adjustedColumn(
  { p: { length }, logP, adjusted }: RowResults,
  known: Float64Array[],
  room: (name: string) => Float64Array,
  ownLogP?: () => Float64Array,
): AddedColumn {
  if (!adjusted) return room("adjusted").fill(Number.NaN);
  return rows.run(({ call }) => {
    if (!call.hasBelow(adjusted, length, 2 ** -1022)) return adjusted;
    const [values, logs] = [room("adjusted"), room("logs")];
    call.tinyAdjustedCells(
      adjusted,
      ownLogP?.() ?? logP,
      length,
      known[0],
      known[1],
      known[0].length,
      output(values),
      output(logs),
    );
    return { values, logs };
  });
}
