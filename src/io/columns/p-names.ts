// What a column's name says about p-values.
import { hasWordOf, simplify, wordsOf } from "./names.js";

const PLAIN = /^(raw|nom|nominal|unadj|unadjusted|uncorrected)?p(val(ue)?s?)?$/;

/** Of a tool's several p-values, its main one comes first. */
const TOOL_NAMES = [
  ["pwald", "plrt", "pscore"], // GEMMA
  ["pboltlmm", "pboltlmminf", "plinreg"], // BOLT-LMM
  ["mappvalue", "balancedmappvalue"], // modkit dmr
  ["pvalbeta", "pvalperm", "pvalnominal"], // tensorQTL
  ["spapval", "scorepval"], // GENESIS
  ["unadj", "neglog10unadj", "log10unadj"], // PLINK's --adjust
  ["midp", "neglog10midp"], // PLINK's --hardy midp
  ["prt", "prz", "prf", "prchi", "prchisq"], // R's Pr(>|t|) and its like
].flat();

const P = "p(?:val(?:ue)?s?)?";
const LOG = "(neg(?:ative)?|minus|m|n)?(log10|ln|loge|log2?)";
const LOG_FIRST = new RegExp(`^${LOG}(?:of)?${P}$`);
const PLINK_LOG = /^(neg)?(log10)(?:unadj|midp|gc|qq|bonf|holm|sidaks[sd]|fdrb[hy])$/;
const LOG_LAST = new RegExp(`^${P}${LOG}$`);

export interface Logarithm {
  isNegated: boolean;
  /** Left out where the name does not say. */
  base?: "log10" | "ln";
}

/** Names whose tools define them as −log10 p: GWAS-VCF's, FinnGen's and the GWAS Catalog's. */
const NEGATED_LOG10 = /^(LP|mlogp|MLOGP|PVALUE_MLOG|pvalue_mlog)$/;

function bareLogarithm(name: string): Logarithm | undefined {
  if (NEGATED_LOG10.test(name)) return { isNegated: true, base: "log10" };
  const match = LOG_FIRST.exec(simplify(name)) ?? PLINK_LOG.exec(simplify(name)) ?? LOG_LAST.exec(simplify(name));
  if (!match) return undefined;
  const base = ({ log10: "log10", ln: "ln", loge: "ln" } as const)[match[2]];
  return { isNegated: match[1] !== undefined || /^'?[-−]/.test(name), base };
}

/** The logarithm that a name speaks of, also beside the name of a trait, as in REGENIE's `LOG10P.Y1`. */
export function logarithmIn(name: string): Logarithm | undefined {
  const cuts = [...name.matchAll(/[._ ]/g)].map(({ index }) => index);
  const parts = [name, ...cuts.flatMap((at) => [name.slice(0, at), name.slice(at + 1)])];
  return parts.map(bareLogarithm).find((found) => found !== undefined);
}

const hasAdjustedWord = hasWordOf(
  "adj adjust adjusted corrected fdr lfdr fwer q bh by bonf bonferroni holm sidak benjamini lfsr",
);

export const isAdjustedName = (name: string): boolean =>
  hasAdjustedWord(name) ||
  /padj|qval/.test(wordsOf(name).join(" ")) ||
  /^(padj|adjp|pfdr|fdrp|pbonf|pcorr|qval|svalue)/.test(simplify(name));

/** Names of other things that lie between 0 and 1. */
export const isOtherQuantityName = hasWordOf(
  "af maf eaf vaf frq freq frequency fraction frac proportion prop ratio rate percent pct level methylation beta effect se stderr or odds r rho rsq cor corr correlation info score stat statistic posterior pip pep hat weight mean fc logfc lfc fold auc psi fst gc tpm fpkm",
);

const hasPWord = hasWordOf("p pval pvals pvalue pvalues");
/** Tests of heterogeneity and of Hardy–Weinberg equilibrium stand beside a result, and p̂ is a proportion. */
const hasSideWord = hasWordOf("het hetp hwe hat");

/** How strong a name's claim to hold the p-values is: the lower the stronger, and Infinity for none. */
export function rankOfPName(name: string): number {
  const simple = simplify(name);
  if (PLAIN.test(simple)) return 0;
  if (bareLogarithm(name) && !PLINK_LOG.test(simple)) return 1;
  if (TOOL_NAMES.includes(simple)) return 2 + TOOL_NAMES.indexOf(simple);
  if (isAdjustedName(name) || hasSideWord(name) || PLINK_LOG.test(simple)) return Infinity;
  const isSpelledOut =
    /p_?val/i.test(name) || wordsOf(name).join(" ").includes("p val") || logarithmIn(name) !== undefined;
  // A lone P with a number, as in P1, names a sample more often than a test.
  const isQualified = hasPWord(name) && !/p_?\d/i.test(name) && !isOtherQuantityName(name);
  return isSpelledOut || isQualified ? 2 + TOOL_NAMES.length : Infinity;
}
