// The input's columns, the effect sizes, `p` and `log10_p` (unless they were the input), `p_adjusted` and `rejected`.
import type { TestName } from "../../api/index.js";
import type { RowResults } from "../../core/classes/results.js";
import { lawOf } from "../../core/laws/table.js";
import type { TinyValues } from "../../core/procedures/underflow.js";
import { rows } from "../../core/wasm/generated/rows.js";
import { output } from "../../core/wasm/workspace.js";
import type { AddedColumn } from "../../io/output/added-columns.js";
import { RowSuffixes } from "../../io/output/row-suffixes.js";
import { writeRows } from "../../io/output/row-writer.js";
import type { Job } from "../analyses/analysis.js";
import { reusedColumn } from "../reused-column.js";
import type { ClassLookup, OutputPlan, OutputWriter } from "../worker/block-writer.js";
import type { JobReader } from "../worker/operations.js";
import { adjustedColumn } from "../worker/tiny-values.js";
import { rowSelector } from "./selection.js";

/** Printing a class's results once pays only if classes repeat. */
const LEAST_ROWS_A_CLASS = 3;

/** Plain p-values are in the input already. */
const addsP = (test: TestName): boolean => !lawOf(test).isUniform;

export const addedNames = ({ effectNames, test }: Job, extra: object = {}): string[] => [
  ...effectNames,
  ...(addsP(test) ? ["p", "log10_p"] : []),
  "p_adjusted",
  "rejected",
  ...Object.keys(extra),
];

/** Gives the columns from `p` to `rejected`, in reused memory. */
export function resultColumns(
  test: TestName,
  tiny?: TinyValues,
): (results: RowResults, ownLogP?: () => Float64Array) => AddedColumn[] {
  const [log10Column, decisionColumn, adjustedOf] = [reusedColumn(), reusedColumn(), adjustedColumn(tiny)];
  return (results, ownLogP) =>
    rows.run(({ call }) => {
      const { p, logP, rejected } = results;
      const { length } = p;
      const [log10P, adjustedCells, decisions] = [
        log10Column(length),
        adjustedOf(results, ownLogP),
        decisionColumn(length),
      ];
      call.decisionCells(rejected, p, length, output(decisions));
      if (!addsP(test)) return [adjustedCells, decisions];
      call.log10Cells(logP, length, output(log10P));
      return [{ values: p, logs: logP }, log10P, adjustedCells, decisions];
    });
}

const slotCount = ({ idCount, table }: ClassLookup): number => idCount * 2 ** (table.idShift - table.shift);

export function tableWriter(
  { test, batch: { scanner } }: JobReader,
  plan: OutputPlan,
  classes: ClassLookup | undefined,
  tiny: TinyValues | undefined,
): OutputWriter {
  const columnsOf = resultColumns(test, tiny);
  const { style } = plan;
  const select = rowSelector(plan);
  const repeats = classes && addsP(test) && classes.table.encodedP.length <= classes.rows / LEAST_ROWS_A_CLASS;
  const suffixes = repeats
    ? new RowSuffixes(scanner, style, slotCount(classes), classes.table.shift, (rowIds) =>
        columnsOf(classes.read(rowIds)),
      )
    : undefined;
  return {
    rows(decided) {
      const { batch, effects, results, rowIds, logP, extra } = decided;
      const found = suffixes?.find(rowIds as Uint32Array);
      const added = found ? effects() : [...effects(), ...columnsOf(results(), logP), ...extra];
      return writeRows(batch, added, style, [found ?? null, select(decided)]);
    },
  };
}
