// From the file to the output, for p-values and adjusted values below the range of doubles.
import type { RowResults } from "../../core/classes/results.js";
import { TINY_P, type TinyValues } from "../../core/procedures/underflow.js";
import { rows } from "../../core/wasm/generated/rows.js";
import { output } from "../../core/wasm/workspace.js";
import type { AddedColumn } from "../../io/output/added-columns.js";
import type { BatchRows } from "../analyses/analysis.js";
import { reusedColumn } from "../reused-column.js";

/** Adds the logarithms of a batch's tiny p-values, if the file itself holds them: classes know only their doubles. */
export function collectTinyLogs({ columns, logP }: BatchRows, found: number[]): void {
  const { p } = columns as { p: Float64Array };
  if (!logP || !rows.run(({ call }) => call.hasBelow(p, p.length, TINY_P))) return;
  const logs = logP();
  for (let row = 0; row < p.length; row++) if (p[row] < TINY_P) found.push(logs[row]);
}

/** Gives the column `p_adjusted`, in reused memory. It has no 0 unless the p-value is 0. */
export function adjustedColumn(tiny?: TinyValues): (results: RowResults, ownLogP?: () => Float64Array) => AddedColumn {
  const [valueColumn, logColumn] = [reusedColumn(), reusedColumn()];
  const table = [tiny?.logP ?? [], tiny?.logAdjusted ?? []].map((logs) => Float64Array.from(logs));
  return ({ p: { length }, logP, adjusted }, ownLogP) =>
    rows.run(({ call }) => {
      const [values, logs] = [valueColumn(length), logColumn(length)];
      if (!adjusted) return values.fill(Number.NaN);
      values.set(adjusted);
      if (!call.hasBelow(adjusted, length, 2 ** -1022)) return values;
      const known = [table[0], table[1], table[0].length] as const;
      call.tinyAdjustedCells(adjusted, ownLogP?.() ?? logP, length, ...known, output(values), output(logs));
      return { values, logs };
    });
}
