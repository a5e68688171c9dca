# fisher, binomial, adjust or methylation
test: fisher

# A name and a file for each shard, in the order of the result. For methylation, give each sample's file, and put
# --design wild,wild,mutant,mutant among the tally_options, and --method relabel among those and the fit_options:
#   chr1: [wild1.chr1.cov, wild2.chr1.cov, mutant1.chr1.cov, mutant2.chr1.cov]
# Files named simulated/NUMBER.tsv are made by the workflow, with that seed.
shards:
  first: simulated/1.tsv
  second: simulated/2.tsv
  third: simulated/3.tsv
  fourth: simulated/4.tsv

# See `discrete-fdr tally fisher --help` and `discrete-fdr fit --help`.
tally_options: --columns a,b,c,d --min-total 1
fit_options: --method chen-doerge --alpha 0.05
# annotate_options: --only-discoveries

# For methylation in shards of whole chromosomes: test the regions of a BED file, or also write dmr.bed.
# regions: promoters.bed
# dmr: true

# Gets result.SUFFIX and summary.json. The suffix is tsv or csv, with or without .gz.
folder: results
suffix: tsv

# How to start the command. By default it is this repository's build, or else discrete-fdr on the PATH.
# command: npx discrete-fdr
