test_that("cutoffs are the quantiles of the scores", {
  withr::local_seed(11)
  for (size in c(1, 2, 1000)) {
    scan <- data.frame(chrom = "1", pos = 0:size + 1, score = c(NA, round(stats::rnorm(size), 2)))
    top <- c(0.005, 0.5, 0.0001, 1)
    expected <- stats::quantile(scan$score, 1 - top, na.rm = TRUE, names = FALSE)
    expect_equal(score_cutoffs(scan, top)$cutoff, expected)
    attr(scan, "settings") <- list(direction = "low")
    expected <- stats::quantile(scan$score, top, na.rm = TRUE, names = FALSE)
    expect_equal(score_cutoffs(scan, top)$cutoff, expected)
  }
  expect_error(score_cutoffs(scan[1, ]), "Every score")
  expect_error(score_cutoffs(scan, 5), "`top`")
})

test_that("outliers merge within the gap and within a chromosome", {
  scan <- data.frame(
    chrom = c("1", "1", "1", "1", "1", "2"), pos = c(10, 15, 20, 31, 32, 33),
    score = c(5, 0, 7, 9, 9, 6), x_hat = 1:6 / 20
  )
  expected <- data.table::data.table(
    chrom = c("1", "1", "2"), start = c(31, 10, 33), end = c(32, 20, 33), peak_pos = c(31, 20, 33),
    score = c(9, 7, 6), n_outliers = c(2L, 2L, 1L), x_hat = c(4, 3, 6) / 20
  )
  expect_equal(find_peaks(scan, cutoff = 5, gap = 10), expected)
  expect_equal(find_peaks(scan[c(5, 6, 1, 3, 2, 4), ], cutoff = 5, gap = 10), expected)
  expect_equal(find_peaks(scan, cutoff = 10), expected[0, ])
  attr(scan, "settings") <- list(direction = "low")
  expect_equal(find_peaks(scan, cutoff = 6)$peak_pos, c(15, 33))
})
