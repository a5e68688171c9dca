import { type Kernels, rows } from "../core/wasm/generated/rows.js";
import { output, type SpanArgument } from "../core/wasm/workspace.js";

/** The column, once a kernel on rows has filled it. */
export function filled(
  column: Float64Array,
  kernel: (call: Kernels, out: SpanArgument<Float64Array>) => void,
): Float64Array {
  rows.run(({ call }) => kernel(call, output(column)));
  return column;
}

export const rowSums = (columns: Float64Array[]): Float64Array =>
  columns.reduce(
    (sums, column) => filled(sums, (call, out) => call.addColumns(sums, column, sums.length, out)),
    new Float64Array(columns[0].length),
  );
