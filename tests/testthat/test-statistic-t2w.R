# T2w at row i, from its definition. `visible` lists the derived counts that the data can show.
plain_t2w <- function(sites, i, window, visible, divergence = 14, x = c(0.2, 0.5)) {
  n <- sites$n[1]
  folded <- "minor" %in% names(sites)
  class <- if (folded) replace(sites$minor, sites$minor == 0, n) else sites$derived
  background <- tabulate(class, n) * (1:n %in% visible)
  wrong <- if (folded) 0.5 else 0.05
  mix <- function(lengths) (1 - wrong) * lengths + wrong * rev(lengths)
  rows <- intersect((i - window):(i + window), which(class %in% visible))
  sums <- vapply(x, function(x) {
    sum(vapply(rows, function(j) {
      rho <- abs(sites$pos[j] - sites$pos[i]) * 2e-4
      branch <- 2 * divergence - 2 * (1 - 1 / n)
      q <- background * c(
        mix(model_spectrum(n, x, rho, 0.01)$length) / mix(2 / 1:(n - 1)),
        branch / (branch + tree_moments(n, x, rho, 0.01)$height - 2 * (1 - 1 / n))
      )
      0.2 * exp(-rho / 0.15) * log((q / sum(q)) / (background / sum(background)))[class[j]]
    }, 0))
  }, 0)
  2 * log(mean(exp(sums)))
}

test_that("T2w matches its definition on every kind of data", {
  withr::local_seed(21)
  full <- random_sites(6000, n = 10)
  fold <- function(sites) data.frame(sites[-3], minor = pmin(sites$derived, 10L - sites$derived))
  cases <- list(
    list(full, 1:10), list(fold(full), 1:10), list(full[full$derived < 10, ], 1:9),
    list(fold(full[full$derived %in% 2:8, ]), 2:8), list(full[!full$derived %in% c(1, 9), ], 2:10),
    list(full, c(3:7, 10), min_frequency = 0.3)
  )
  for (case in cases) {
    sites <- case[[1]]
    scan <- quiet_scan(
      sites, "T2w", 6,
      background = estimate_background(sites, divergence = 14), x = c(0.2, 0.5),
      min_frequency = case$min_frequency
    )
    for (i in c(20, 300)) expect_within(scan$score[i], plain_t2w(sites, i, 6, case[[2]]), 1e-4)
  }
})

test_that("T2w hardly depends on the window, or on missing calls", {
  withr::local_seed(22)
  sites <- as.data.frame(simulate_sites(10, n = 40, selection = overdominance()))
  narrow <- quiet_scan(sites, "T2w")$score
  expect_within(quiet_scan(sites, "T2w", window = 1000)$score, narrow, 1e-3)
  sites$n <- stats::rbinom(nrow(sites), 40, 0.9)
  sites$derived <- stats::rhyper(nrow(sites), sites$derived, 40 - sites$derived, sites$n)
  expect_gt(stats::cor(quiet_scan(sites, "T2w")$score, narrow[sites$derived > 0]), 0.98)
})

test_that("T2w is finite for large samples and a close outgroup", {
  withr::local_seed(23)
  sites <- random_sites(3000, n = c(2, 3, 30, 5008))
  background <- estimate_background(sites, divergence = 1)
  expect_true(all(is.finite(quiet_scan(sites, "T2w", background = background, x = 0.5)$score)))
})

test_that("T2 points to T2w on data that it cannot take", {
  withr::local_seed(24)
  sites <- random_sites(3000, n = 30)
  expect_refusal(scan_balancing(sites[sites$derived < 30, ]), "'T2w'")
  expect_warning(quiet_scan(sites[!sites$derived %in% c(1, 29), ]), "T2w")
})
