# The error of scans past 500 genomes, against sums over the exact model.
source(system.file("benchmarks", "common.R", package = "balletr"))
set.seed(1)

divergence <- 14
rho <- c(0, exp(seq(log(0.015), log(1.5), length.out = 15)))
for (n in c(1000, 2000)) {
  tree <- tree_moments(n, 0.3, rho)
  branches <- rbind(matrix(model_spectrum(n, 0.3, rho)$length, n - 1), 2 * divergence - tree$height)
  exact <- sweep(branches, 2, colSums(branches), "/")

  # Each chromosome is one window of 201 sites, about 0.015 apart in rho as in humans, each
  # moved to the nearest solved distance.
  node <- vapply(0.015 * abs(-100:100), function(distance) which.min(abs(rho - distance)), 0L)
  for (selected in c(FALSE, TRUE)) {
    neutral <- c(2 / seq_len(n - 1), 2 * divergence - 2 * (1 - 1 / n))
    drawn <- replicate(200, vapply(node, function(j) {
      sample.int(n, 1, prob = if (selected) exact[, j] else neutral)
    }, 0L))
    sites <- data.table(
      chrom = as.character(col(drawn)), pos = c(row(drawn)), derived = c(drawn), n = n,
      rho = rho[node] * sign(-100:100)
    )
    background <- estimate_background(sites, divergence = divergence)
    centres <- sites[sites$pos == 101]
    for (statistic in c("T1", "T2")) {
      scan <- suppressMessages(
        scan_balancing(sites, statistic, background = background, x = 0.3, positions = centres)
      )
      class <- if (statistic == "T2") c(drawn) else ifelse(c(drawn) == n, n, 1)
      model <- exact
      if (statistic == "T1") model[1, ] <- 1 - exact[n, ]
      ratio <- model[cbind(class, node)] / (tabulate(class, n) / length(class))[class]
      direct <- 2 * colSums(matrix(log(ratio), 201))
      cat(sprintf(
        "n = %d, %s, %s: scores spread by %.1f; error %.3f (root mean square), %.3f (largest)\n",
        n, if (selected) "selected" else "neutral", statistic, stats::sd(direct),
        sqrt(mean((scan$score - direct)^2)), max(abs(scan$score - direct))
      ))
    }
  }
}
