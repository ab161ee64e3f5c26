for (history in c("constant", "bottleneck")) {
  test_that(paste("a simulated 1% cutoff is passed by 1% of fresh neutral data:", history), {
    fresh <- simulate_sites(3000, demography = history, seed = 1)
    scan <- scan_balancing(fresh)
    null <- simulate_null(scan, history, replicates = 3000, length = 1e5, seed = 2)
    scan <- scan[scan$n_sites == 201]
    maxima <- function(scan) tapply(scan$score, scan$chrom, max)
    passing <- c(
      mean(scan$score > score_cutoffs(null, 0.01)$cutoff),
      mean(maxima(scan) > stats::quantile(maxima(null), 0.99))
    )
    cat("\n", history, "positions and replicates that pass:", passing, "\n")
    expect_lt(abs(passing[1] - 0.01), 0.001)
    expect_lt(abs(passing[2] - 0.01), 3 * sqrt(2 * 0.01 / 3000))
  })
}
