import { DiscreteFdrError } from "../errors.js";
import { output } from "../wasm/workspace.js";
import type { Experiment } from "./experiment.js";
import type { DispersionModel } from "./options.js";

export interface DispersionFit {
  /** The one dispersion that fits all genes best. NaN when none was estimated. */
  commonDispersion: number;
  /** With `"nbp"`, the dispersion at mean μ is phi·μ^(beta − 2). */
  phi?: number;
  beta?: number;
}

/** Fills the experiment's dispersions. Rows without counts get the common one. */
export function fitDispersions(experiment: Experiment, model: DispersionModel): DispersionFit {
  const { workspace, handle, librarySizes, origins, dispersions, spare: pseudoCounts } = experiment;
  if (librarySizes.length === 2) throw cannotEstimate("no-replicates", "each group has only one sample");
  const commonDispersion = workspace.call.fitCommonDispersion(handle, pseudoCounts);
  if (Number.isNaN(commonDispersion)) throw cannotEstimate("too-few-counts", "no gene has a total above 5");
  dispersions.view().fill(commonDispersion);

  if (model === "tagwise") {
    workspace.call.fitTagwiseDispersions(handle, pseudoCounts, commonDispersion, origins, dispersions);
  }
  if (model !== "nbp") return { commonDispersion };
  const law = new Float64Array(2);
  if (!workspace.call.fitNbpDispersions(handle, pseudoCounts, commonDispersion, origins, dispersions, output(law))) {
    throw cannotEstimate("too-few-counts", "no gene has replicates with a mean count above 1");
  }
  return { commonDispersion, phi: law[0], beta: law[1] };
}

function cannotEstimate(code: string, reason: string): DiscreteFdrError {
  const advice = "Give a number as the ‹dispersion› option: 0.16, say, if replicates would differ by about 40%.";
  return new DiscreteFdrError(code, `No dispersion can be estimated, because ${reason}. ${advice}`);
}
