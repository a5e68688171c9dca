// The measurements that several sections share.
import type { JobOnData } from "./lines.js";
import { CONTINUOUS, DEEP, SHALLOW } from "./workloads.js";

export const SHALLOW_WITH_P: JobOnData = { name: "fisherWithP", workload: SHALLOW };
export const SHALLOW_WITHOUT_P: JobOnData = { name: "fisher", workload: SHALLOW };
export const DEEP_WITH_P: JobOnData = { name: "fisherWithP", workload: DEEP };
export const CONTINUOUS_BH: JobOnData = { name: "pValues", workload: CONTINUOUS, options: { method: "bh" } };
export const CONTINUOUS_DECISIONS: JobOnData = { ...CONTINUOUS_BH, options: { method: "bh", adjusted: false } };

export const HEADLINES: [string, JobOnData][] = [
  ["shallow", SHALLOW_WITH_P],
  ["deep", DEEP_WITH_P],
  ["continuous", CONTINUOUS_BH],
];
