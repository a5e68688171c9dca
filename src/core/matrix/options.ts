import { isColumn, type Parameter } from "../check/columns.js";
import { choice, invalidOption, numberIn, wholeNumber } from "../check/options.js";

export const NORMALIZATIONS = ["tmm", "total", "thin", "median-ratio"] as const;
export const DISPERSION_MODELS = ["tagwise", "common", "nbp"] as const;
export const MOST_DISPERSION = 1e6;

export type Normalization = (typeof NORMALIZATIONS)[number];
export type DispersionModel = (typeof DISPERSION_MODELS)[number];

export interface ModelOptions {
  /** How libraries are brought to one size. Default `"tmm"`. */
  normalize?: Normalization;
  /** A model to fit (default `"tagwise"`), or known dispersions: the variance at mean μ is μ + dispersion·μ². */
  dispersion?: DispersionModel | Parameter;
  /** For `"thin"`. Default 0. */
  seed?: number;
}

export function checkModelOptions({ normalize, dispersion, seed }: ModelOptions): Required<ModelOptions> {
  return {
    normalize: choice("normalize", normalize, NORMALIZATIONS, "tmm"),
    dispersion: checkDispersion(dispersion),
    seed: wholeNumber("seed", seed, 0, 0),
  };
}

function checkDispersion(value: unknown): DispersionModel | Parameter {
  if (isColumn(value)) return value;
  if (typeof value === "number") return numberIn("dispersion", value, `[0, ${MOST_DISPERSION}]`);
  if (value === undefined || typeof value === "string")
    return choice("dispersion", value, DISPERSION_MODELS, "tagwise");
  throw invalidOption("dispersion", `${DISPERSION_MODELS.join(", ")}, a number or a column`, value);
}
