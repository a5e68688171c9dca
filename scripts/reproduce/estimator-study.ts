// Mean estimates of π0 on 5,000 independent rows of the two-sample design.
import { ESTIMATORS, type Pi0Options } from "../../src/index.js";
import { table, withError } from "./markdown.js";
import { measurePi0 } from "./monte-carlo.js";
import { COUNTS } from "./scenarios.js";

const RUNS = 40;
const SHARES = [0.95, 0.8, 0.5];

const ROWS: [name: string, Pi0Options][] = [
  ...ESTIMATORS.map((method): [string, Pi0Options] => [`\`${method}\``, { method }]),
  ["`chen-doerge`, ε = 0.8", { method: "chen-doerge", epsilon: 0.8 }],
  ["`chen-doerge`, λ by `bootstrap`", { method: "chen-doerge", lambda: "bootstrap" }],
  ["`chen-doerge`, `smoother`", { method: "chen-doerge", lambda: "smoother" }],
  ["`chen-doerge`, λ and ε by `bootstrap`", { method: "chen-doerge", lambda: "bootstrap", epsilon: "bootstrap" }],
  ["`storey`, λ by `bootstrap`", { method: "storey", lambda: "bootstrap" }],
  ["`storey`, `smoother`", { method: "storey", lambda: "smoother" }],
];

export function estimatorTable(): string {
  const estimators = ROWS.map(([, estimator]) => estimator);
  const columns = Object.entries(COUNTS).flatMap(([counts, options]) =>
    SHARES.map((pi0, i) => ({
      title: i === 0 ? `π0 = ${pi0}, ${counts} counts` : `${pi0}`,
      estimates: measurePi0({ design: "two-sample", options: { ...options, pi0 }, runs: RUNS }, estimators),
    })),
  );
  const rows = ROWS.map(([name], i) => [name, ...columns.map(({ estimates }) => withError(estimates[i]))]);
  return table(["Estimator", ...columns.map(({ title }) => title)], rows);
}
