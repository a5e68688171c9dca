// Section 5 of the weighted paper of Chen and Doerge, at α = 0.05.
import type { DesignName } from "../../src/simulate/index.js";
import { table } from "./markdown.js";
import { measureRates, type Rates } from "./monte-carlo.js";
import { showRates } from "./rates.js";

const METHODS = ["bh", "storey", "chen-doerge", "weighted", "adbh-down"] as const;

const STUDIES: [design: DesignName, groups: number, runs: number][] = [
  ["weighted-binomial", 3, 100],
  ["weighted-fisher", 3, 100],
  ["weighted-negative-binomial", 5, 20],
];

/** FDR and power at π0 = 0.8, from 40 runs of a separate program. The paper itself has only plots. */
export const RECOMPUTED: Record<string, Record<string, [fdr: number, power: number]>> = {
  "weighted-binomial": { bh: [0.017, 0.55], "chen-doerge": [0.024, 0.57], weighted: [0.034, 0.7] },
  "weighted-fisher": { bh: [0.002, 0.22], "chen-doerge": [0.005, 0.26], weighted: [0.032, 0.65] },
};

export function measureWeighted(design: DesignName, pi0: number, groups: number, runs: number): Record<string, Rates> {
  const procedures = METHODS.map((method) => ({ method, groups }));
  const rates = measureRates({ design, options: { pi0 }, runs }, procedures);
  return Object.fromEntries(METHODS.map((method, i) => [method, rates[i]]));
}

function recomputedRows(design: DesignName): string[][] {
  if (!(design in RECOMPUTED)) return [];
  const cells = METHODS.map((method) => RECOMPUTED[design][method]);
  return [["", "0.8, expected", ...cells.map((cell) => (cell ? `${cell[0].toFixed(3)} / ${cell[1].toFixed(2)}` : ""))]];
}

export function weightedTable(): string {
  const rows = STUDIES.flatMap(([design, groups, runs]) =>
    [0.5, 0.6, 0.7, 0.8, 0.95].flatMap((pi0, i) => {
      const cells = Object.values(measureWeighted(design, pi0, groups, runs)).map((rates) => showRates(rates));
      return [[i === 0 ? `\`${design}\`` : "", pi0, ...cells], ...(pi0 === 0.8 ? recomputedRows(design) : [])];
    }),
  );
  return table(["Design", "π0", ...METHODS.map((method) => `\`${method}\``)], rows);
}
