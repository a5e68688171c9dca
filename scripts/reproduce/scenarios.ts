import type { SimulateOptions } from "../../src/simulate/index.js";

export const SHARES = [1, 0.95, 0.8, 0.5];

/** The odds ratios give both depths a middling power. */
export const COUNTS = {
  low: { depth: 10, oddsRatio: 20 },
  high: { depth: 200, oddsRatio: 2.25 },
};

export interface Scenario {
  counts: keyof typeof COUNTS;
  rows: number;
  isDependent: boolean;
}

export const SCENARIOS: Scenario[] = [false, true].flatMap((isDependent) =>
  (["low", "high"] as const).flatMap((counts) => [50, 5000].map((rows) => ({ counts, rows, isDependent }))),
);

export function scenarioOptions({ counts, rows, isDependent }: Scenario, pi0: number): SimulateOptions {
  const dependence = isDependent ? { correlation: 0.8, blockSize: rows === 50 ? 10 : 100 } : {};
  return { rows, pi0, ...COUNTS[counts], ...dependence };
}

export const scenarioTitle = ({ counts, rows, isDependent }: Scenario): string =>
  `${isDependent ? "Dependent" : "Independent"}, ${counts} counts, m = ${rows.toLocaleString("en-US")}`;
