test_that("MLC1 is the top gene of chromosome 22, and overlaps equal GenomicRanges'", {
  chr22 <- function(file) shared_file("reference", "chr22", file)
  sites <- read_sites(chr22("snps.txt.gz"), chrom = "22", rec_file = chr22("rec.txt.gz"))
  scan <- scan_balancing(sites, background = estimate_background(sites, divergence = 11.927911))
  ranked <- suppressMessages(rank_genes(scan, shared_file("data", "refFlat_hg19_6col.txt.gz")))
  expect_equal(ranked$gene[1], "MLC1")
  expect_equal(ranked$score[1], 173.8, tolerance = 1e-3)

  ranked <- ranked[ranked$chrom == "chr22", ]
  hits <- as.matrix(GenomicRanges::findOverlaps(
    GenomicRanges::GRanges(sprintf("22:%d-%d", ranked$start, ranked$end)),
    GenomicRanges::GRanges(sprintf("22:%d", scan$pos))
  ))
  gene <- factor(hits[, 1], seq_len(nrow(ranked)))
  expect_equal(ranked$n_scores, tabulate(gene, nrow(ranked)))
  expect_equal(ranked$score, as.vector(tapply(scan$score[hits[, 2]], gene, max)))
})
