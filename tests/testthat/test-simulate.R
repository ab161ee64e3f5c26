# Short replicates with the paper's theta and rho for each base.
small_simulation <- function(replicates, ...) simulate_sites(replicates, length = 2000, ...)

expect_mean <- function(values, expected) {
  expect_lt(abs(mean(values) - expected), 4 * stats::sd(values) / sqrt(length(values)))
}

counts <- function(sites, rows) {
  tabulate(as.integer(substring(sites$chrom[rows], 4)), attr(sites, "simulation")$replicates)
}

test_that("neutral replicates have the spectrum and divergence of theory", {
  sites <- simulate_sites(3000, n = 6, length = 2e5, mu = 2.5e-10, rate = 0.025, seed = 1)
  for (k in 1:5) expect_mean(counts(sites, sites$derived == k), 2 / k)
  expect_mean(counts(sites, sites$derived == 6), 2 * 13.5 - 2 * (1 - 1 / 6))
  expect_named(sites, c("chrom", "pos", "derived", "n", "rho"))
  expect_equal(sites$rho, sites$pos * 5e-6)
})

test_that("recombination lowers the variance of pairwise differences as Hudson found", {
  for (rho in c(0, 10)) {
    sites <- simulate_sites(6000, 2, 1e6, mu = 1.25e-10, rate = rho / 400, split = 2e6, seed = 2)
    covariance <- function(x) 2 * (1 - x) * (rho * x + 18) / ((rho * x)^2 + 13 * rho * x + 18)
    differences <- counts(sites, sites$derived == 1)
    expect_mean((differences - 5)^2, 5 + 25 * stats::integrate(covariance, 0, 1)$value)
  }
})

test_that("any piecewise history gives its expected diversity", {
  history <- data.frame(time = c(4e4, 0, 1e5), size = c(2000, 3e4, 1e4))
  sites <- simulate_sites(5000, 2, 2e5, history, mu = 2.5e-10, rate = 0.025, seed = 3)
  survival <- exp(-cumsum(c(0, 2000 / 6e4, 3000 / 4000, Inf)))
  generations <- sum(-diff(survival) * 2 * c(3e4, 2000, 1e4))
  expect_mean(counts(sites, sites$derived == 1), 2 * generations * 5e-5)
})

test_that("an ancient allele gives the tree lengths of the recursion", {
  # hs = 0.02 holds the frequency near 2/3, and is too weak for the corrections to matter.
  selection <- overdominance(s = 0.01, h = 2, age = 1e8)
  sites <- small_simulation(1500, n = 6, selection = selection, split = 1e8, mu = 1e-9, seed = 4)
  near <- abs(sites$pos - 1000) > 400 & sites$derived < 6
  lengths <- tree_moments(6, 1 / 3, 5e-4 * c(401:999, 401:1000), theta = 1e-6)$length
  expect_mean(counts(sites, near), sum(lengths) * 2e-5)
})

test_that("an allele older than the split leaves shared ancestry, and a young one a sweep", {
  diversity <- function(age) {
    sites <- small_simulation(300, selection = overdominance(age = age), rate = 0.1, seed = 5)
    sum(sites$derived < 18) / 300
  }
  expect_gt(diversity(15e6), 1.5 * diversity(5e6))
  expect_lt(diversity(2000), 2 * sum(1 / 1:17))
})

test_that("a seed fixes each replicate, whatever the threads", {
  run <- function(replicates, ...) {
    columns_of(small_simulation(replicates, selection = overdominance(1e-3, 3), ...))
  }
  expect_identical(run(20, seed = 6, threads = 1), run(20, seed = 6, threads = 2))
  few <- run(3, seed = 6)
  expect_identical(few$pos, run(20, seed = 6)$pos[seq_along(few$pos)])
  expect_false(identical(few, run(3, seed = 7)))
  expect_identical(withr::with_seed(1, run(3)), withr::with_seed(1, run(3)))
})

test_that("impossible and endless runs are refused", {
  expect_refusal(simulate_sites(n = 1), "`n`")
  expect_refusal(simulate_sites(length = 1e9), "limit is 50,000")
  expect_refusal(simulate_sites(1e7), "limit is 500 million")
  expect_refusal(simulate_sites(demography = "boom"), "'constant', 'bottleneck', 'growth'")
  expect_refusal(simulate_sites(demography = data.frame(time = 5, size = 9)), "one must be 0")
  expect_refusal(simulate_sites(selection = list(s = 1)), "overdominance")
  expect_refusal(overdominance(h = 0.5), "fitnesses are 1, 1.005 and 1.01")
  expect_output(print(overdominance(h = 1.5)), "0.75")
  skip_on_cran()
  expect_refusal(simulate_sites(selection = overdominance(-0.5, -1e-9)), "almost never survives")
})
