import { STATISTICS } from "../../../core/design/statistic.js";
import { refuse } from "../../../core/errors.js";
import type { Analysis } from "../analysis.js";
import { readSites, type SitePlan } from "./batches.js";
import { mergedNotes } from "./notes.js";
import { openMethylation } from "./open.js";
import { checkSettings, type MethylationSettings, needsRho, OPTIONS, statisticOf } from "./settings.js";

export const methylation: Analysis<MethylationSettings, SitePlan> = {
  title: "Methylation",
  alias: "proportions",
  description: "differentially methylated sites or regions, between two groups of replicates or two samples",
  reads: "sites",
  files: {
    "<files...>":
      "methylation calls or allele counts: one file a sample, a comma-separated list to pool, or one table of all samples",
  },
  options: OPTIONS,
  fileOptions: ["regions", "genes"],
  canRelabel: true,
  examples: [
    "methylation a1.cov a2.cov a3.cov b1.cov b2.cov b3.cov --design A,A,A,B,B,B --method relabel -o sites.tsv",
    "methylation {n,t}{1,2,3}.cov --design n,n,n,t,t,t --strata 1,2,3,1,2,3 --method relabel --find-regions --bed hits.bed",
    "methylation wild.CX_report.txt.gz mutant.CX_report.txt.gz --context CG --bed hits.bed -o sites.tsv.gz",
  ],
  shardExample: "methylation wild.chr1.cov mutant.chr1.cov --min-coverage 5",
  test: (settings) => STATISTICS[statisticOf(settings)].law,
  check: checkSettings,

  checkShard(settings) {
    if (!needsRho(settings) || settings.rho !== undefined) return;
    refuse(
      "All shards need the same rho0. Estimate it with the commands moments and rho, and give it as option ‹rho›.",
    );
  },

  mergedNotes,
  open: openMethylation,
  read: readSites,
};
