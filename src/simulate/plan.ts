import { checkOption, type Option } from "../core/check/option.js";
import { checkKeys, choice, invalidOption } from "../core/check/options.js";
import { DESIGNS, type DesignName, type SimulateOptions } from "./catalog.js";

/** A design with its checked options. It has only those that the design takes. */
export type SimulationPlan = Required<SimulateOptions> & { design: DesignName };

/** The bounds keep every count below 2^32. The other options are counts without a limit. */
const LIMITS: Record<string, Partial<Option>> = {
  pi0: { interval: "[0, 1]" },
  smallEffects: { interval: "[0, 1]" },
  depth: { interval: "[1, 100000]" },
  oddsRatio: { interval: "[0.001, 1000]" },
  correlation: { interval: "[0, 1]" },
  probability: { interval: "(0, 0.99]" },
  size: { interval: "[0.001, 1000]" },
  rho: { interval: "[0, 1)" },
  blockSize: { kind: "count", least: 1, most: 1_000_000 },
  replicates: { kind: "count", least: 1, most: 100 },
};

export function planSimulation(name: DesignName, options: SimulateOptions): SimulationPlan {
  const design = choice("design", name ?? null, Object.keys(DESIGNS) as DesignName[], name);
  const defaults = { ...DESIGNS[design].defaults, seed: 1 };
  checkKeys(options, Object.keys(defaults));
  const checked = Object.entries(defaults).map(([key, fallback]) => [
    key,
    checkOption(key, LIMITS[key] ?? { kind: "count" }, options[key as keyof SimulateOptions]) ?? fallback,
  ]);
  const plan: SimulationPlan = { design, ...Object.fromEntries(checked) };
  if (plan.strata > plan.replicates)
    throw invalidOption("strata", `at most the ${plan.replicates} replicates`, plan.strata);
  if (plan.rows > 0 && 4 * plan.planted > plan.rows)
    throw invalidOption("planted", "at most a quarter of the rows", plan.planted);
  return plan;
}

/** ⌊rows × pi0⌋, where 100 × 0.29 is 29 although its double falls just short. */
export const nullsAmong = (rows: number, pi0: number): number =>
  Math.min(rows, Math.floor(rows * pi0 * (1 + Number.EPSILON)));

/** Part of what a seed means: changing it changes the data. A block of dependent rows never spans two batches. */
export const batchRows = ({ blockSize = 1 }: SimulationPlan): number => blockSize * Math.ceil(20_000 / blockSize);
