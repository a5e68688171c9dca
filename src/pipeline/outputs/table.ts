// The input's columns, the effect sizes, `p` and `log10_p` (unless they were the input), `p_adjusted` and `rejected`.
import type { TestName } from "../../api/index.js";
import type { RowResults } from "../../core/classes/results.js";
import { lawOf } from "../../core/laws/table.js";
import type { TinyValues } from "../../core/procedures/underflow.js";
import { Scratch } from "../../io/buffers.js";
import type { AddedColumn } from "../../io/output/added-columns.js";
import { RowSuffixes } from "../../io/output/row-suffixes.js";
import { writeRows } from "../../io/output/row-writer.js";
import type { Job } from "../analyses/analysis.js";
import { filled } from "../filled.js";
import type { JobReader } from "../worker/job-reader.js";
import type { OutputPlan } from "../worker/messages.js";
import { adjustedColumn } from "../worker/tiny-values.js";
import type { ClassLookup, OutputWriter } from "./output.js";
import { rowSelector } from "./selection.js";

/** Printing a class's results once pays only if classes repeat. */
const LEAST_ROWS_A_CLASS = 3;

/** Plain p-values are in the input already. */
const addsP = (test: TestName): boolean => !lawOf(test).isUniform;

export const addedNames = ({ effects, test, annotationTypes = {} }: Job, extra: object = {}): string[] => [
  ...effects.map(({ name }) => name),
  ...(addsP(test) ? ["p", "log10_p"] : []),
  "p_adjusted",
  "rejected",
  ...Object.keys(extra),
  ...Object.keys(annotationTypes),
];

/** Gives the columns from `p` to `rejected`, in reused memory. */
export function resultColumns(
  test: TestName,
  tiny?: TinyValues,
): (results: RowResults, ownLogP?: () => Float64Array) => AddedColumn[] {
  const scratch = new Scratch();
  const known = [tiny?.logP ?? [], tiny?.logAdjusted ?? []].map((logs) => Float64Array.from(logs));
  return (results, ownLogP) => {
    const { p, logP, rejected } = results;
    const room = (name: string): Float64Array => scratch.array(name, Float64Array, p.length);
    const adjusted = adjustedColumn(results, known, room, ownLogP);
    const decisions = filled(room("decisions"), (call, out) => call.decisionCells(rejected, p, p.length, out));
    if (!addsP(test)) return [adjusted, decisions];
    return [
      { values: p, logs: logP },
      filled(room("log10"), (call, out) => call.log10Cells(logP, p.length, out)),
      adjusted,
      decisions,
    ];
  };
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
  const repeats =
    classes &&
    addsP(test) &&
    !lawOf(test).procedure &&
    classes.table.encodedP.length <= classes.rows / LEAST_ROWS_A_CLASS;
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
      return writeRows(batch, added, style, [found ?? null, select(decided)], decided.annotations?.());
    },
  };
}
