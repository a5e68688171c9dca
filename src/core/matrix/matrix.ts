import { type Column, checkColumn, commonLength } from "../check/columns.js";
import { type Design, designOfLists, membersOf } from "../design/design.js";

/** Two groups of samples. Each sample is a column of counts with one row a gene. */
export interface CountMatrix {
  first: readonly Column[];
  second: readonly Column[];
}

/** The compared samples, group by group, each under the name that errors give it. */
export interface Samples {
  columns: [name: string, column: Column][];
  /** Where each group starts among them, and then their number. */
  groupStarts: Int32Array;
  rows: number;
}

/** `given` has a column for each of the design's samples. */
export function listSamples(design: Design, given: readonly Column[]): Samples {
  const members = membersOf(design);
  const columns = members.flat().map((i): Samples["columns"][0] => {
    const { name } = design.samples[i];
    return [name, checkColumn(name, given[i])];
  });
  return { columns, groupStarts: Int32Array.of(0, members[0].length, columns.length), rows: commonLength(columns) };
}

export function samplesOfMatrix(matrix: CountMatrix): Samples {
  const { design, items } = designOfLists(matrix, "columns, one a sample");
  return listSamples(design, items);
}
