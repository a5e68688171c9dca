import { checkKeys, choice, type Interval, invalidOption, numberIn, wholeNumber } from "../core/check/options.js";
import { DESIGNS, type DesignName, type SimulateOptions } from "./catalog.js";

/** A design with its checked options. It has only those that the design takes. */
export type SimulationPlan = Required<SimulateOptions> & { design: DesignName };

/** The bounds keep every count below 2^32. */
const RANGES: Record<string, Interval> = {
  pi0: "[0, 1]",
  smallEffects: "[0, 1]",
  depth: "[1, 100000]",
  oddsRatio: "[0.001, 1000]",
  correlation: "[0, 1]",
  probability: "(0, 0.99]",
  size: "[0.001, 1000]",
  rho: "[0, 1)",
};

const LARGEST_SIZES: Record<string, number> = { blockSize: 1_000_000, replicates: 100 };

function checkOption(name: string, value: unknown, fallback: number): number {
  if (name in RANGES) return numberIn(name, value, RANGES[name], fallback);
  if (!(name in LARGEST_SIZES)) return wholeNumber(name, value, 0, fallback);
  const size = wholeNumber(name, value, 1, fallback);
  if (size > LARGEST_SIZES[name]) throw invalidOption(name, `at most ${LARGEST_SIZES[name]}`, value);
  return size;
}

export function planSimulation(name: DesignName, options: SimulateOptions): SimulationPlan {
  const design = choice("design", name ?? null, Object.keys(DESIGNS) as DesignName[], name);
  const defaults = { ...DESIGNS[design].defaults, seed: 1 };
  checkKeys(options, Object.keys(defaults));
  const checked = Object.entries(defaults).map(([key, fallback]) => [
    key,
    checkOption(key, options[key as keyof SimulateOptions], fallback),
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
