# Runs DSS or edgeR on a table from standard input, whose samples are named after their groups, A and B.
# It prints the result, and then the seconds that the analysis took.
args <- commandArgs(trailingOnly = TRUE)
rows <- read.delim(file("stdin"))
quietly <- function(work) { capture.output(result <- suppressMessages(suppressWarnings(work))); result }
emit <- function(table) write.table(table, sep = "\t", quote = FALSE, row.names = FALSE, col.names = FALSE)

methylomes <- function() {
  names <- sub("^x_", "", grep("^x_", names(rows), value = TRUE))
  samples <- lapply(names, function(name) {
    own <- data.frame(chr = rows$chromosome, pos = rows$position, N = rows[[paste0("n_", name)]], X = rows[[paste0("x_", name)]])
    own[own$N > 0, ]
  })
  list(data = quietly(makeBSseqData(samples, names)), names = names, group = substr(names, 1, 1))
}

twoGroups <- function(m, smoothing) {
  quietly(DMLtest(m$data, m$names[m$group == "A"], m$names[m$group == "B"], smoothing = smoothing, ncores = 1))
}

invisible(quietly(library(if (args[1] == "genes") "edgeR" else "DSS", character.only = TRUE)))
start <- Sys.time()
switch(args[1],
  sites = {
    m <- methylomes()
    tests <- if (length(args) > 1) {
      design <- data.frame(group = factor(m$group), stratum = factor(strsplit(args[2], ",")[[1]]))
      quietly(DMLtest.multiFactor(DMLfit.multiFactor(m$data, design, ~ stratum + group), coef = "groupB"))
    } else twoGroups(m, FALSE)
    found <- tests[which(tests$fdr <= 0.05), ]
    emit(as.integer(paste(rows$chromosome, rows$position) %in% paste(found$chr, found$pos)))
  },
  regions = {
    found <- quietly(callDMR(twoGroups(methylomes(), TRUE)))
    if (!is.null(found)) emit(data.frame(found$chr, as.integer(found$start - 1), as.integer(found$end)))
  },
  genes = {
    group <- factor(substr(names(rows), 1, 1))
    design <- if (length(args) > 1) model.matrix(~ factor(strsplit(args[2], ",")[[1]]) + group) else model.matrix(~group)
    counts <- DGEList(rows)
    kept <- filterByExpr(counts, group = group)
    counts <- estimateDisp(calcNormFactors(counts[kept, , keep.lib.sizes = FALSE]), design)
    kept[kept] <- p.adjust(glmQLFTest(glmQLFit(counts, design))$table$PValue, "BH") <= 0.05
    emit(as.integer(kept))
  }
)
emit(as.numeric(Sys.time() - start, units = "secs"))
