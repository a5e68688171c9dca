import { adjust } from "./adjust.js";
import type { Analysis } from "./analysis.js";
import { binomial } from "./binomial.js";
import { counts } from "./counts.js";
import { fisher } from "./fisher.js";
import { hardyWeinberg } from "./hardy-weinberg.js";
import { negativeBinomial, poisson } from "./laws.js";
import { methylation } from "./methylation/index.js";

/** By the name of the command. Its flags, its shards and its entry on the page follow from each. */
export const ANALYSES: Record<string, Analysis> = {
  fisher,
  binomial,
  "negative-binomial": negativeBinomial,
  poisson,
  "hardy-weinberg": hardyWeinberg,
  adjust,
  methylation,
  counts,
};

export const analysisOf = (name: string): Analysis => ANALYSES[name];
