# Statistical checks of the simulator, too slow for the package's tests. From the top folder:
#   Rscript -e 'source("tools/setup.R"); run_tests("tools/validation")'

# Compares the means of the columns of two tables of replicates.
expect_same_means <- function(ours, theirs, label, errors = 3.5) {
  error <- function(table) apply(table, 2, stats::var) / nrow(table)
  z <- (colMeans(ours) - colMeans(theirs)) / sqrt(error(ours) + error(theirs))
  cat(sprintf(
    "\n%s: largest of %d differences is %.1f standard errors\n", label, length(z), max(abs(z))
  ))
  expect_lt(max(abs(z)), errors)
}

# How many of `rows` each replicate has.
per_replicate <- function(sites, rows) {
  replicates <- attr(sites, "simulation")$replicates
  tabulate(match(sites$chrom[rows], paste0("sim", seq_len(replicates))), replicates)
}
