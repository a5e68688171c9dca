// Table 2 of Chen and Doerge (2012): mean estimates of π0.
import type { DesignName } from "../../src/simulate/index.js";
import { table, withError } from "./markdown.js";
import { type Estimate, measurePi0 } from "./monte-carlo.js";

const RUNS = 200;
const METHODS = ["chen-doerge", "pounds-cheng-expected", "storey", "pounds-cheng"] as const;

type Row = [design: DesignName, pi0: number, smallEffects: number, chenDoerge: number, poundsChengExpected: number];

export const REPORT_ROWS: Row[] = [
  ["chen-doerge-1", 0.9, 0, 0.8977, 0.9215],
  ["chen-doerge-1", 0.9, 0.5, 0.9497, 0.9612],
  ["chen-doerge-1", 0.9, 1, 0.9971, 0.9984],
  ["chen-doerge-1", 1, 0, 0.9978, 0.9988],
  ["chen-doerge-2", 0.9, 0, 0.9076, 0.9251],
  ["chen-doerge-2", 0.9, 0.5, 0.949, 0.956],
  ["chen-doerge-2", 0.9, 1, 0.993, 0.9955],
  ["chen-doerge-2", 1, 0, 0.996, 0.9979],
  ["chen-doerge-3", 0.9, 0, 0.9487, 1],
  ["chen-doerge-3", 0.9, 0.5, 0.9734, 1],
  ["chen-doerge-3", 0.9, 1, 0.9947, 1],
  ["chen-doerge-3", 1, 0, 0.9952, 1],
];

export function measureReportRow([design, pi0, smallEffects]: Row, runs: number): Estimate[] {
  const estimators = METHODS.map((method) => ({ method }));
  return measurePi0({ design, options: { pi0, smallEffects }, runs }, estimators);
}

export function reportTable(): string {
  const rows = REPORT_ROWS.map((row) => {
    const [design, pi0, smallEffects, ...paper] = row;
    const [chenDoerge, expected, ...others] = measureReportRow(row, RUNS).map((estimate) => withError(estimate, 4));
    return [
      `\`${design}\``,
      pi0,
      smallEffects,
      paper[0].toFixed(4),
      chenDoerge,
      paper[1].toFixed(4),
      expected,
      ...others,
    ];
  });
  const estimators = METHODS.flatMap((method, i) =>
    i < 2 ? [`\`${method}\`: paper`, "here"] : [`\`${method}\`: here`],
  );
  return table(["Design", "π0", "Small effects", ...estimators], rows);
}
