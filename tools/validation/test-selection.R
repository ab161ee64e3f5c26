test_that("strong selection agrees with SLiM 4.3", {
  # Means and standard errors of 300 replicates at constant size, rescaled to N = 250.
  slim <- list(
    neutral = rbind(c(1.66, 6.85, 34.0, 341, 1246), c(0.08, 0.20, 0.6, 2, 2)),
    selected = rbind(c(5.55, 14.4, 44.1, 331, 1246), c(0.15, 0.3, 0.6, 2, 3))
  )
  for (name in names(slim)) {
    sites <- simulate_sites(3000, selection = if (name == "selected") overdominance(), seed = 1)
    polymorphic <- sites$derived < 18
    ours <- c(
      vapply(c(250, 1000, 5000, Inf), function(d) sum(polymorphic & abs(sites$pos - 5e4) <= d), 0),
      sum(!polymorphic)
    ) / 3000
    z <- (ours - slim[[name]][1, ]) / slim[[name]][2, ]
    cat("\n", name, signif(ours, 4), "; standard errors from SLiM:", round(z, 1), "\n")
    expect_lt(max(abs(z)), 3)
  }
})

Rcpp::sourceCpp("wright_fisher.cpp", env = environment())

# Rare and common polymorphisms, near the selected site and further off.
summaries <- function(distance, derived) {
  minor <- pmin(derived, 10 - derived)
  near <- distance < 0.1
  cbind(near & minor %in% 1:2, near & minor > 2, !near & minor %in% 1:2, !near & minor > 2)
}

# N * s = 1 is the paper's s = 0.0001. With h = 3 the allele drifts widely and often fixes.
for (h in c(10, 3)) {
  test_that(paste("weak selection agrees with a forward simulation at h =", h), {
    forward <- t(vapply(1:1000, function(seed) {
      sample <- wright_fisher(100, 10, 0.01, h, 1000, theta = 8, rho = 8, seed)
      colSums(summaries(abs(sample$pos - 0.5), sample$derived))
    }, numeric(4)))
    # The large population takes its trajectory in steps of many generations.
    for (size in c(100, 10000)) {
      sites <- simulate_sites(
        10000, 10, 1e6,
        selection = overdominance(1 / size, h, 10 * size), seed = h, Ne = size, generation = 1,
        mu = 2e-6 / size, rate = 200 / size, split = 40 * size
      )
      kinds <- summaries(abs(sites$pos / 1e6 - 0.5), sites$derived)
      graph <- apply(kinds, 2, per_replicate, sites = sites)
      expect_same_means(graph, forward, sprintf("h = %g, N = %g", h, size), 3)
    }
    cat(
      "Common polymorphisms near the site:", mean(graph[, 2]), "against", mean(forward[, 2]), "\n"
    )
  })
}
