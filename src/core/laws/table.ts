import { binomial } from "./binomial.js";
import { custom } from "./custom.js";
import { fisher } from "./fisher.js";
import { hardyWeinberg } from "./hardy-weinberg.js";
import type { Law } from "./law.js";
import { mantelHaenszel } from "./mantel-haenszel.js";
import { negativeBinomial } from "./negative-binomial.js";
import { pValues } from "./p-values.js";
import { permutation } from "./permutation.js";
import { poisson } from "./poisson.js";
import { rankSum } from "./rank-sum.js";
import { relabelling } from "./relabelling.js";
import { signedRank } from "./signed-rank.js";

/** By the name that the pool, tallies and stored files use. */
export const LAWS = {
  "p-values": pValues,
  fisher,
  binomial,
  "negative-binomial": negativeBinomial,
  poisson,
  "hardy-weinberg": hardyWeinberg,
  "mantel-haenszel": mantelHaenszel,
  "rank-sum": rankSum,
  "signed-rank": signedRank,
  permutation,
  relabelling,
  custom,
} satisfies Record<string, Law>;

export type LawName = keyof typeof LAWS;

export const lawOf = (name: LawName): Law => LAWS[name];

/** The options that some law takes. */
export const TEST_OPTION_KEYS = [...new Set(Object.values(LAWS).flatMap(({ options }) => Object.keys(options)))];
