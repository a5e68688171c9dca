import { DiscreteFdrError } from "../core/errors.js";
import { DESIGNS, type DesignName, type SimulateOptions } from "./catalog.js";
import { chromosomeRows, drawRows, hasSites } from "./draw.js";
import { type ColumnsOf, LAYOUTS } from "./layouts.js";
import { batchRows, planSimulation, type SimulationPlan } from "./plan.js";

export interface Sites {
  chromosome: string[];
  /** 1-based, and ascending within a chromosome. */
  position: Float64Array;
}

/** Simulated data. Checking `test` or `design` narrows the type of `columns`. */
export type Simulation<Name extends DesignName = DesignName> = {
  [N in Name]: {
    design: N;
    test: (typeof DESIGNS)[N]["test"];
    rows: number;
    /** The index of a batch's first row; 0 from `simulate`. */
    start: number;
    /** Ready for the function of `test`. */
    columns: ColumnsOf[(typeof DESIGNS)[N]["test"]];
    /** 1 where the null hypothesis is true. */
    isNull: Uint8Array;
    sites: N extends "methylation" | "replicates" | "regions" ? Sites : undefined;
  };
}[Name];

const MOST_ROWS = 100_000_000;

function chromosomeNames(plan: SimulationPlan, start: number, rows: number): string[] {
  const names = ["chr1", "chr2", "chr3", "chr4", "chr5"];
  const length = chromosomeRows(plan);
  return Array.from({ length: rows }, (_, row) => names[Math.floor((start + row) / length)]);
}

function drawSimulation(plan: SimulationPlan, start: number, rows: number): Simulation {
  const { design } = plan;
  const { test } = DESIGNS[design];
  const layout = LAYOUTS[test];
  const position = hasSites(plan) ? new Float64Array(rows) : undefined;
  const width = typeof layout.counts === "number" ? layout.counts : layout.counts(plan.replicates);
  const counts = Array.from({ length: width }, () => new Uint32Array(rows));
  const reals = position ? [position] : Array.from({ length: layout.reals }, () => new Float64Array(rows));
  const isNull = new Uint8Array(rows);
  drawRows(plan, start, { isNull, counts, reals });
  const sites = position && { chromosome: chromosomeNames(plan, start, rows), position };
  return { design, test, rows, start, columns: layout.name(counts, reals), isNull, sites } as Simulation;
}

/**
 * Seeded data with known truth, from one of `DESIGNS`. Up to 100 million rows.
 *
 * @example
 * const { columns, isNull } = simulate("weighted-fisher", { pi0: 0.8, seed: 7 });
 * const { rejected } = fdr(fisherTest(columns));
 */
export function simulate<Name extends DesignName>(design: Name, options: SimulateOptions = {}): Simulation<Name> {
  const plan = planSimulation(design, options);
  if (plan.rows > MOST_ROWS) {
    const message = `One call simulates at most ${MOST_ROWS} rows, but rows is ${plan.rows}. Use simulateBatches.`;
    throw new DiscreteFdrError("limit-exceeded", message, { value: plan.rows });
  }
  return drawSimulation(plan, 0, plan.rows) as Simulation<Name>;
}

function* drawBatches(plan: SimulationPlan): Generator<Simulation, void> {
  const step = batchRows(plan);
  for (let start = 0; start < plan.rows; start += step) {
    yield drawSimulation(plan, start, Math.min(step, plan.rows - start));
  }
}

/**
 * The rows that `simulate` gives, about 20,000 at a time, so that any number of them needs little memory.
 *
 * @example
 * for (const { columns } of simulateBatches("shallow", { rows: 1e9 })) tally.add(columns);
 */
export function simulateBatches<Name extends DesignName>(
  design: Name,
  options: SimulateOptions = {},
): Generator<Simulation<Name>, void> {
  return drawBatches(planSimulation(design, options)) as Generator<Simulation<Name>, void>;
}
