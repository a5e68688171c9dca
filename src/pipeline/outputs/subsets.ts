// What a user must know of outputs that hold only some of the discoveries, or runs of them.
import type { Options } from "../../core/check/option.js";
import { refuse, type Warning, warning } from "../../core/errors.js";
import type { Job } from "../analyses/analysis.js";
import { checkOneModification } from "../analyses/methylation/regions.js";
import { DMR_GAP } from "./runs.js";

export const SUBSET_OPTIONS: Options = {
  minDifference: {
    label: "Least difference",
    help: "write only the rows whose levels differ by at least this much",
    kind: "number",
    placeholder: "size",
    interval: "[0, 1]",
    fallback: 0,
  },
  dmrGap: {
    label: "Widest gap in a run",
    help: "the most bases between neighbours in a run",
    kind: "count",
    placeholder: "bases",
    fallback: DMR_GAP,
  },
};

/** Refuses runs where they would mean nothing, and gives the warnings. */
export function checkSubsets(job: Job, minDifference: number | undefined, hasRuns: boolean): Warning[] {
  const warnings: Warning[] = [];
  if (minDifference) {
    const found = `Only rows with a difference of at least ${minDifference} are written, and that subset has no FDR of its own`;
    const message = `${found}: the summary is of all rows. To test for a large difference, use option ‹minOddsRatio›.`;
    warnings.push(warning("filtered-subset", message));
  }
  if (!hasRuns) return warnings;
  if (job.places.name !== undefined)
    refuse("Runs are made of sites or tiles, so --dmr does not go with option ‹regions›.");
  checkOneModification({ modifications: job.modifications ?? [] }, "Runs");
  const message = "The runs of --dmr describe the discoveries, and have no p-value or FDR of their own.";
  return [...warnings, { code: "untested-runs", message }];
}
