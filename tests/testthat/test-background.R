test_that("the background matches BALLET's helper files", {
  background <- estimate_background(ballet_sites(), sequence_length = 5e5)
  expect_within(background$divergence, scan(fixture("ballet", "div.txt"), quiet = TRUE), 1e-6)
  shares <- utils::read.table(fixture("ballet", "polysub.txt"))
  expect_within(background$proportions$polymorphic, shares[19, 2], 1e-6)
  spectrum <- scan(fixture("ballet", "spect.txt"), quiet = TRUE)
  expect_within(background$spectrum$proportion, utils::tail(spectrum, 17), 1e-6)
  expect_output(print(background), "7,989 informative sites.*C = 13.4635")
})

test_that("C is summed site by site, with or without a length", {
  sites <- data.frame(chrom = "1", pos = 1:4, derived = c(1, 2, 4, 5), n = c(4, 5, 4, 5))
  pairwise <- c(3 / 6, 6 / 10)
  depth <- sum(pairwise * c(3 / 4, 4 / 5)) + 2
  expect_equal(estimate_background(sites)$divergence, depth / sum(pairwise))
  expect_equal(estimate_background(sites, 1000)$divergence, depth / (0.001 * 1000))
  expect_equal(estimate_background(sites, divergence = 7)$divergence, 7)
  expect_warning(estimate_background(sites, 1e5), "diversity of these sites")
  expect_error(estimate_background(sites, 3), "`sequence_length`.*at least 4")
})

test_that("thin classes come close to the truth and sum to one", {
  withr::local_seed(2)
  sites <- random_sites(20000, n = c(rep(40, 200), 30:39))
  background <- estimate_background(sites)
  for (n in c(31, 35, 25)) {
    truth <- c(0.2 / 1:(n - 1) / sum(1 / 1:(n - 1)), 0.8)
    found <- class_probability(background, rep(n, n), 1:n)
    expect_within(log(found), log(truth), 0.5)
    expect_within(sum(found), 1, 0.08)
  }
  folded <- data.frame(sites[-3], minor = pmin(sites$derived, sites$n - sites$derived))
  found <- class_probability(estimate_background(folded), rep(24, 13), 0:12)
  neutral <- (1 / 1:12 + 1 / 23:12) / c(rep(1, 11), 2)
  expect_within(log(found), log(c(0.8, 0.2 * neutral / sum(neutral))), 0.35)
})

test_that("classes that a supplied background never saw score finitely", {
  withr::local_seed(3)
  background <- estimate_background(random_sites(60, n = 20))
  for (statistic in c("T1", "T2")) {
    scan <- quiet_scan(random_sites(2000, n = 2:25), statistic, background = background)
    expect_true(all(is.finite(scan$score)))
  }
})

test_that("missing genotypes leave the upper tail where it was", {
  withr::local_seed(4)
  full <- random_sites(60000, n = 100)
  partial <- full
  partial$n <- 2L * stats::rbinom(nrow(full), 50, 0.9)
  partial$derived <- stats::rhyper(nrow(full), full$derived, 100 - full$derived, partial$n)
  scores <- lapply(list(full, partial), function(sites) quiet_scan(sites, rate = 2.5)$score)
  expect_true(all(is.finite(scores[[2]])))
  tails <- vapply(scores, stats::quantile, 0, 0.999)
  expect_within(tails[2], tails[1], relative = 0.2)
})

test_that("a spectrum without rare alleles is noticed", {
  withr::local_seed(5)
  sites <- random_sites(3000, n = 60)
  common <- sites[sites$derived >= 3 & !sites$derived %in% 58:59, ]
  expect_output(print(estimate_background(common)), "filtered out")
  expect_no_match(capture_output(print(estimate_background(sites))), "filtered")
})

test_that("substitutions that all have the full sample size do not bias scores", {
  withr::local_seed(13)
  sites <- random_sites(150000, n = 36:40)
  bunched <- sites
  bunched[sites$derived == sites$n, c("derived", "n")] <- 40L
  for (statistic in c("T1", "T2")) {
    scores <- lapply(list(sites, bunched), function(x) quiet_scan(x, statistic)$score)
    expect_gt(stats::cor(scores[[1]], scores[[2]]), 0.99)
    expect_within(mean(scores[[2]]), mean(scores[[1]]), 0.5)
  }
  expect_output(print(estimate_background(bunched)), "bunch")
})
