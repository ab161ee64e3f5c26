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

test_that("whole-chromosome windows match a direct sum, on a chromosome ten times as long too", {
  chr22 <- function(file) shared_file("reference", "chr22", file)
  one <- read_sites(chr22("snps.txt.gz"), chrom = "22", rec_file = chr22("rec.txt.gz"))
  background <- estimate_background(one, divergence = 11.927911)
  share <- tabulate(one$derived) / nrow(one)

  # The exact log ratios on a grid of rho so fine that splines through it are exact too.
  knots <- seq(log(0.01), log(1e6), length.out = 1500)
  rho <- pmax(exp(knots) - 0.01, 0)
  ratios <- lapply(1:10 / 20, function(x) {
    branches <- matrix(model_spectrum(18, x, rho)$length, 17)
    branches <- rbind(branches, 2 * 11.927911 - tree_moments(18, x, rho)$height)
    apply(log(t(branches / share) / colSums(branches)), 2, stats::splinefun, x = knots)
  })
  for (copies in c(1, 10)) {
    copy <- rep(seq_len(copies) - 1, each = nrow(one))
    sites <- data.frame(
      chrom = "22", pos = one$pos + copy * 6e7, derived = one$derived, n = 18L,
      rho = one$rho + copy * (max(one$rho) + 1)
    )
    scan <- scan_balancing(sites, window = Inf, background = background)
    for (i in c(1, which.max(scan$score), nrow(sites) %/% 3)) {
      distances <- split(log(abs(sites$rho - sites$rho[i]) + 0.01), sites$derived)
      sums <- vapply(ratios, function(by_count) {
        sum(mapply(function(ratio, distance) sum(ratio(distance)), by_count, distances))
      }, 0)
      expect_lt(abs(scan$score[i] - 2 * max(sums)), 0.05)
    }
  }
})
