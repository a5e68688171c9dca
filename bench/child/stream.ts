import { createTally, fit } from "discrete-fdr";
import { simulateBatches } from "discrete-fdr/simulate";
import type { Case } from "./cases.js";

/** Rows are drawn as they are needed, so the case times its own parts and leaves the drawing out. */
export const stream: Case = (_, options, rows) => () => {
  const tally = createTally("fisher");
  let adding = 0;
  for (const { columns } of simulateBatches("shallow", { rows })) {
    const start = performance.now();
    tally.add(columns);
    adding += (performance.now() - start) / 1e3;
  }
  const start = performance.now();
  const model = fit(tally, options);
  const fitting = (performance.now() - start) / 1e3;
  const sizes = { tallyBytes: tally.toBytes().length, modelBytes: model.toBytes().length };
  return { figures: { adding, fitting, classes: tally.classes, ...sizes } };
};
