fixture <- function(...) test_path("fixtures", ...)

ballet_sites <- function() {
  read_sites(fixture("ballet", "snps.txt.gz"), rec_file = fixture("ballet", "rec.txt.gz"))
}

# Unlinked neutral sites, four in five of them substitutions. `n` lists the sample sizes to draw.
random_sites <- function(count, n = 10, chrom = "1", spacing = 60) {
  n <- as.integer(n[sample.int(length(n), count, replace = TRUE)])
  derived <- n
  for (size in unique(n)) {
    rows <- which(n == size & stats::runif(count) < 0.2)
    derived[rows] <- sample.int(size - 1, length(rows), TRUE, 1 / seq_len(size - 1))
  }
  data.frame(chrom, pos = cumsum(1 + stats::rgeom(count, 1 / spacing)), derived, n)
}

quiet_scan <- function(...) suppressMessages(scan_balancing(...))

expect_within <- function(actual, expected, absolute = 0, relative = 0) {
  expect_length(actual, length(expected))
  expect_lte(max(abs(actual - expected) - relative * abs(expected)), absolute)
}
