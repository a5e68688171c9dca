import type { ColumnsOf } from "./layouts.js";
import type { Simulation, Sites } from "./simulate.js";

type FileColumns = Record<string, ArrayLike<number | string>>;

/** The samples as A1, A2, … and B1, B2, … */
export function namedSamples({ columns }: Simulation<"replicates" | "regions">): [string, ColumnsOf["binomial"]][] {
  return Object.entries({ A: columns.first, B: columns.second }).flatMap(([group, samples]) =>
    samples.map((sample, i): [string, typeof sample] => [`${group}${i + 1}`, sample]),
  );
}

/** The columns under the names that the commands look for. */
export function fileColumns(simulation: Simulation): FileColumns {
  const { start, isNull, sites } = simulation;
  const id = Float64Array.from(isNull, (_, row) => start + row + 1);
  if (simulation.test === "count-matrix") {
    // A column of truth would be read as one more sample.
    const gene = Array.from(id, (number, row) => `${isNull[row] ? "null" : "changed"}_${number}`);
    const [[A1, A2, A3], [B1, B2, B3]] = [simulation.columns.first, simulation.columns.second];
    return { gene, A1, A2, A3, B1, B2, B3 };
  }
  if (simulation.test === "binomial") {
    const { x, n } = simulation.columns;
    return { id, x, y: n.map((total, row) => total - x[row]), is_null: isNull };
  }
  if (simulation.test === "proportion") {
    const counts = namedSamples(simulation).flatMap(([name, { x, n }]) => [
      [`x_${name}`, x],
      [`n_${name}`, n],
    ]);
    return { ...sites, ...Object.fromEntries(counts), is_null: isNull };
  }
  return { ...(sites ?? { id }), ...simulation.columns, is_null: isNull };
}

export const headerLine = (simulation: Simulation, delimiter: string): string =>
  `${Object.keys(fileColumns(simulation)).join(delimiter)}\n`;

export function rowLines(simulation: Simulation, delimiter: string): string {
  const [first, ...others] = Object.values(fileColumns(simulation));
  let text = "";
  for (let row = 0; row < simulation.rows; row++) {
    text += first[row];
    for (const column of others) text += delimiter + column[row];
    text += "\n";
  }
  return text;
}

/** A sample's covered sites, as a Bismark coverage file has them. */
export function coverageLines({ chromosome, position }: Sites, { x, n }: ColumnsOf["binomial"]): string {
  let text = "";
  for (let row = 0; row < n.length; row++) {
    if (n[row] === 0) continue;
    const percent = Math.round((1e6 * x[row]) / n[row]) / 1e4;
    text += `${chromosome[row]}\t${position[row]}\t${position[row]}\t${percent}\t${x[row]}\t${n[row] - x[row]}\n`;
  }
  return text;
}
