forms <- c("Beta1", "folded", "Beta2")

test_that("the Betas match BetaScan", {
  peer <- utils::read.delim(fixture("betascan.tsv"))
  for (form in forms) {
    scan <- beta_scan(ballet_sites(), form, 12.5, window_bp = 1000, positions = peer$pos)
    expect_within(scan$score, peer[[form]], 1e-6)
  }
})

test_that("BetaScan's standardised Beta2 differs by the terms that the help names", {
  peer <- utils::read.delim(fixture("betascan.tsv"))
  sites <- ballet_sites()
  sigma <- plain_sigma(18)
  tail_mean <- function(i) mean(1 / (i:17))
  for (i in setdiff(1:17, 9)) sigma[i, 18 - i] <- tail_mean(i) + tail_mean(18 - i)
  variance <- vapply(
    sites$derived[match(peer$pos, sites$pos)], plain_beta_variance, 0,
    n = 18, form = "Beta2", p = 2, time = 12.5, theta = 1, sigma = sigma, with_height = 0
  )
  scan <- beta_scan(sites, "Beta2", 12.5, window_bp = 1000, positions = peer$pos)
  expect_within(scan$score / sqrt(variance), peer$Beta2_std, 1e-6)
  scan <- quiet_scan(
    sites, "Beta2",
    window_bp = 1000, positions = peer$pos, divergence_time = 12.5, theta = 0.001,
    standardise = "betascan"
  )
  expect_within(scan$score, peer$Beta2_std, 1e-6)
})

test_that("the Betas match a plain implementation where the sample size varies", {
  withr::local_seed(1)
  sites <- random_sites(400, n = c(4, 5, 12, 17))
  for (form in forms) {
    for (theta in list(NULL, 0.002)) {
      p <- sample(c(0.5, 2, 20), 1)
      scan <- beta_scan(
        sites, form, 7,
        window_bp = 1500, p = p, standardise = !is.null(theta), theta = theta
      )
      expect_equal(scan$score, plain_beta(sites, form, 1500, p, 7, theta), tolerance = 1e-11)
    }
  }
})

test_that("standardised scores have mean 0 and variance 1 in neutral simulations", {
  replicates <- 20000
  sites <- simulate_sites(replicates, n = 10, length = 1000, rate = 0, seed = 1)
  sites <- data.frame(chrom = sites$chrom, pos = 2 * sites$pos, derived = sites$derived, n = 10L)
  for (count in c(1L, 5L)) {
    cores <- data.frame(chrom = unique(sites$chrom), pos = 1001, derived = count, n = 10L)
    for (form in forms) {
      # Positions are doubled to make room for the core, which halves theta for each base.
      score <- beta_scan(
        rbind(sites, cores), form, 12.5,
        window_bp = 2000, positions = cores, standardise = TRUE, theta = 5e-4
      )$score
      expect_lt(abs(mean(score)), 4 / sqrt(replicates))
      expect_lt(abs(mean(score^2) - 1), 4 * stats::sd(score^2) / sqrt(replicates))
    }
  }
})

test_that("Beta1 ignores substitutions, and folds minor allele counts by itself", {
  withr::local_seed(2)
  sites <- random_sites(1000, n = 9:12)
  polymorphic <- sites$derived < sites$n
  score <- function(sites, ...) quiet_scan(sites, "Beta1", window_bp = 2000, ...)$score
  expect_identical(is.na(score(sites)), !polymorphic)
  expect_identical(score(sites)[polymorphic], score(sites[polymorphic, ]))
  expect_identical(score(sites, threads = 1), score(sites, threads = 2))
  expect_identical(score(sites, positions = max(sites$pos) + 1), NA_real_)
  folded <- transform(sites, minor = pmin(derived, n - derived), derived = NULL)
  expect_identical(score(folded), score(sites, folded = TRUE))
  expect_error(score(folded, folded = FALSE), "needs derived allele counts")
  expect_error(quiet_scan(folded, "Beta2"), "needs derived allele counts.*Beta1")
  expect_error(quiet_scan(sites[polymorphic, ], "Beta2"), "needs substitutions.*Beta1")
})

test_that("a Beta that cannot vary has no standardised score", {
  sites <- data.frame(chrom = "1", pos = 1:4, derived = c(1L, 1L, 2L, 1L), n = c(2L, 3L, 3L, 8L))
  scan <- beta_scan(sites, "folded", window_bp = 100, standardise = TRUE, theta = 0.01)
  expect_identical(is.na(scan$score), c(TRUE, TRUE, TRUE, FALSE))
})

test_that("the defaults recover the simulated values, and are told", {
  sites <- simulate_sites(100, seed = 2)
  background <- estimate_background(sites, sequence_length = 1e7)
  scan <- quiet_scan(sites, "Beta2", window_bp = 1000, standardise = TRUE, background = background)
  settings <- attr(scan, "settings")
  expect_within(c(settings$divergence_time, settings$theta), c(12.5, 0.001), relative = 0.05)
  expect_match(toString(settings$assumed), "divergence_time = 12.*theta = .*callable bases")
})

test_that("Beta refuses arguments that it cannot use", {
  sites <- ballet_sites()
  expect_error(quiet_scan(sites, "Beta1", standardise = TRUE), "needs a finite `window_bp`")
  expect_error(quiet_scan(sites, "Beta1", theta = 0.001), "only with")
  expect_error(quiet_scan(sites, "Beta2", p = 0), "`p` must be")
  shallow <- estimate_background(sites, divergence = 0.5)
  expect_error(quiet_scan(sites, "Beta2", background = shallow), "Give `divergence_time`")
})

test_that("the default theta comes from the background's own Ne and mu", {
  sites <- random_sites(200)
  background <- estimate_background(sites, Ne = 1e6, mu = 3e-9)
  scan <- quiet_scan(sites, "Beta1", window_bp = 1000, standardise = TRUE, background = background)
  expect_equal(attr(scan, "settings")$theta, 4 * 1e6 * 3e-9)
})

test_that("Beta1 needs no C from a background file, but does need theta to standardise", {
  sites <- random_sites(200)
  background <- read_background(text_file("10\t0.7\t0.3"))
  scan <- function(...) quiet_scan(sites, "Beta1", window_bp = 1000, ...)
  expect_identical(scan(background = background)$score, scan()$score)
  expect_refusal(scan(background = background, standardise = TRUE), "needs `theta`")
})
