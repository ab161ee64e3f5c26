test_that("chromosome 22 scores as BALLET scores it", {
  chr22 <- function(file) shared_file("reference", "chr22", file)
  sites <- read_sites(chr22("snps.txt.gz"), chrom = "22", rec_file = chr22("rec.txt.gz"))
  expect_equal(nrow(sites), 396797)
  background <- estimate_background(sites, sequence_length = 29486014)
  expect_equal(background$divergence, 11.927911, tolerance = 1e-7)
  ballet <- utils::read.delim(chr22("ballet_scores.tsv"))
  for (statistic in c("T1", "T2")) {
    scan <- scan_balancing(sites, statistic, background = background)
    expect_true(all(is.finite(scan$score)))
    expect_lt(max(abs(scan$score[match(ballet$pos, scan$pos)] - ballet[[statistic]])), 0.05)
  }
})
