noise_scan <- function(chroms, each) {
  withr::local_seed(12)
  data.frame(
    chrom = rep(chroms, each = each), pos = 100 * seq_len(each),
    score = stats::rexp(each * length(chroms))
  )
}

test_that("chromosomes are in natural order, and thinning keeps every peak", {
  scan <- noise_scan(c("chrX", "chr10", "chrUn_1", "chr2"), 50000)
  plot <- plot_manhattan(scan)
  expect_s3_class(plot, "ggplot")
  expect_lt(nrow(plot$data), nrow(scan) / 2)
  expect_equal(unique(plot$data$chrom[order(plot$data$x)]), c("chr2", "chr10", "chrX", "chrUn_1"))
  highest <- tapply(scan$score, (seq_len(nrow(scan)) - 1) %/% 2000, max)
  expect_true(all(highest %in% plot$data$score))
})

test_that("a list of scans gives a panel each, with its own cutoffs", {
  a <- noise_scan(c("1", "2"), 500)
  b <- transform(a, chrom = paste0("chr", chrom), score = 2 * score)
  lines <- ggplot2::layer_data(plot_manhattan(list(A = a, B = b), top = 0.1), 2)
  expect_equal(lines$yintercept, c(1, 2) * stats::quantile(a$score, 0.9, names = FALSE))
  expect_equal(as.integer(lines$PANEL), 1:2)
  expect_error(plot_manhattan(list(a, b)), "needs a different name")
})

test_that("thousands of scaffolds and a single point both draw", {
  for (scan in list(noise_scan(paste0("scaffold", 1:3000), 3), noise_scan("1", 1))) {
    drawn <- ggplot2::layer_data(plot_manhattan(scan))
    expect_equal(max(drawn$y), max(scan$score))
  }
})
