import type { ProcedureInput } from "../classes/procedure-input.js";
import type { Warning } from "../errors.js";

export interface Tuning {
  lambda: number | number[] | "bootstrap" | "smoother" | undefined;
  epsilon: number | Float64Array | "bootstrap";
  finiteSample: boolean;
  seed: number;
}

export interface EstimatorSettings extends Tuning {
  method: string;
  oneSided?: boolean;
}

/** An estimate before it is clamped, with the tuning values that gave it. */
export interface RawEstimate {
  pi0: number;
  lambda?: number | number[];
  epsilon?: number | Float64Array;
  warnings?: Warning[];
}

export interface Estimator {
  /** It is only called with at least one row. */
  estimate(pValues: ProcedureInput, settings: EstimatorSettings): RawEstimate;
  usesNullLaws?: boolean;
  /** It needs every law's F(λ). */
  asksForCdf?: boolean;
  /** BH with this estimate controls the FDR under independence, for any number of rows. */
  isProvenWithBh?: boolean;
  /** The proof needs the estimate as it is, even above 1 and from few rows. */
  isUncapped?: boolean;
}
