test_that("a power study equals the same steps done by hand", {
  neutral <- simulate_sites(100, length = 1e4, seed = 1)
  selected <- simulate_sites(40, length = 1e4, selection = overdominance(), seed = 2)
  statistics <- list("T2", narrow = list("HKA", window_bp = 1000))
  study <- power_study(neutral, selected, statistics, window = 20, fpr = 0.05, near = c(Inf, 500))
  expect_equal(study$statistic, rep(c("T2", "narrow"), each = 2))

  background <- estimate_background(neutral)
  maxima <- function(sites, near, ...) {
    scan <- scan_balancing(sites, ..., background = background)
    tapply(ifelse(abs(scan$pos - 5000) <= near, scan$score, -Inf), scan$chrom, max)
  }
  by_hand <- function(...) {
    cutoff <- sort(maxima(neutral, ...), decreasing = TRUE)[[6]]
    c(cutoff, mean(maxima(selected, ...) > cutoff))
  }
  expect_equal(c(study$cutoff[1], study$tpr[1]), by_hand(Inf, "T2", window = 20))
  expect_equal(c(study$cutoff[4], study$tpr[4]), by_hand(500, "HKA", window_bp = 1000))

  curve <- plot_roc(study[1])$data
  expect_equal(curve$tpr[curve$fpr == 0.05], study$tpr[1])
  expect_equal(nlevels(ggplot2::layer_data(plot_roc(list(a = study, b = study)), 2)$PANEL), 4)
  expect_refusal(power_study(neutral, simulate_sites(1)), "one `length`")
  expect_warning(power_study(neutral, selected, "HKA", fpr = 0.001), "too few")
})

test_that("intervals cover the true rate about 95% of the time", {
  withr::local_seed(19)
  truth <- stats::pnorm(stats::qnorm(0.99), 2, lower.tail = FALSE)
  covered <- replicate(300, {
    rates <- true_positive_rates(stats::rnorm(1000), stats::rnorm(500, 2), 0.01)
    rates$lower <= truth && truth <= rates$upper
  })
  expect_gt(mean(covered), 0.92)
  expect_lt(mean(covered), 0.995)
})

test_that("p-values of neutral data with missing calls are uniform", {
  withr::local_seed(20)
  sites <- as.data.frame(simulate_sites(300, n = 12, length = 2e4, seed = 3))
  sites$n <- stats::rbinom(nrow(sites), 12, 0.9)
  sites$derived <- stats::rhyper(nrow(sites), sites$derived, 12 - sites$derived, sites$n)
  scan <- quiet_scan(sites, window = 10, x = 0.5)
  state <- .Random.seed
  expect_no_warning(null <- simulate_null(scan, replicates = 300, length = 2e4, seed = 4))
  expect_identical(.Random.seed, state)
  expect_true(all(null$n_sites == 21))
  expect_equal(attr(null, "settings")$x, 0.5)
  p <- p_values(scan, null)
  expect_within(c(mean(p$p_value < 0.01), mean(p$p_value < 0.5)), c(0.01, 0.5), relative = 0.25)
  expect_equal(p$p_value[7], (1 + sum(null$score >= scan$score[7])) / (1 + nrow(null)))
  expect_false("p_value" %in% names(scan))

  expect_warning(simulate_null(scan, replicates = 10, split = 2e7, seed = 1), "unlike the real")
  expect_refusal(p_values(quiet_scan(sites, "HKA"), null), "another statistic")
  expect_refusal(p_values(scan, scan), "must come from")
})

test_that("a selected position beyond the replicates does not pass for a lack of power", {
  sites <- simulate_sites(10, length = 5000, seed = 1)
  expect_warning(
    power_study(sites, sites, "HKA", fpr = 0.1, near = c(100, Inf), selected_pos = 1e6),
    "No replicate has a score for 'HKA with near = 100'.",
    fixed = TRUE
  )
})

test_that("a null shares the blind spots of folded, filtered data with no outgroup", {
  sites <- as.data.frame(simulate_sites(400, n = 20, length = 2e4, seed = 5))
  sites$minor <- pmin(sites$derived, 20L - sites$derived)
  sites <- sites[sites$minor >= 3, names(sites) != "derived"]
  scan <- quiet_scan(sites, "T2w", window_bp = 2000)
  null <- suppressMessages(simulate_null(scan, replicates = 400, length = 2e4, seed = 6))
  expect_equal(attr(null, "settings")$min_frequency, 0.15)
  expect_true(all(null$pos >= 1000 & null$pos <= 19000))
  expect_within(mean(p_values(scan, null)$p_value < 0.5), 0.5, 0.05)
})
