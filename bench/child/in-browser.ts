import type { FdrOptions } from "discrete-fdr";
import { type DesignName, simulate } from "discrete-fdr/simulate";
import { type Columns, LIBRARY_CASES } from "./cases.js";

/** The seed makes these the rows that Node reads from files. Gives a function that times one call. */
function prepare(name: "fisherWithP" | "pValues", design: DesignName, rows: number, options: FdrOptions): () => number {
  const call = LIBRARY_CASES[name](simulate(design, { rows }).columns as Columns, options);
  return () => {
    const start = performance.now();
    call();
    return (performance.now() - start) / 1e3;
  };
}

Object.assign(globalThis, { prepare });
