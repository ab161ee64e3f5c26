# scrm's times are in units of 4N generations: 800,000 years.
histories <- list(
  constant = character(), bottleneck = c("-eN", 0.0275, 0.055, "-eN", 0.0375, 1),
  growth = c("-eN", 0, 2, "-eN", 0.06, 1)
)

# A hundred times the bases at a hundredth of the rates, so that no base is hit twice.
neutral_spectra <- function(history) {
  sites <- simulate_sites(4000, 18, 1e7, history, seed = 1, mu = 2.5e-10, rate = 0.025)
  sapply(1:17, function(k) per_replicate(sites, sites$derived == k)) # nolint: object_usage_linter.
}

for (history in names(histories)) {
  test_that(paste("the spectrum and the variance of S equal scrm's:", history), {
    arguments <- c(18, 4000, "-t", 100, "-r", 100, 1e5, "-l", -1, histories[[history]])
    lines <- system2("scrm", c(arguments, "-oSFS", "-seed", 1), stdout = TRUE)
    theirs <- as.matrix(utils::read.table(text = grep("^SFS", lines, value = TRUE))[-1])
    ours <- neutral_spectra(history)
    expect_same_means(ours, theirs, paste(history, "spectrum"))
    squares <- function(spectra) cbind((rowSums(spectra) - mean(rowSums(spectra)))^2)
    expect_same_means(squares(ours), squares(theirs), paste(history, "variance"), 3)
    cat("Variance of S:", mean(squares(ours)), "against", mean(squares(theirs)), "\n")
    if (history == "constant") {
      expect_same_means(ours, rbind(100 / 1:17, 100 / 1:17), "theory")
    }
  })
}
