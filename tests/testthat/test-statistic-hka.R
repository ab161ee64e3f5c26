test_that("HKA is Pearson's chi-square, with the sign of the excess of polymorphism", {
  withr::local_seed(1)
  sites <- random_sites(700)
  polymorphic <- sites$derived < sites$n
  p <- mean(polymorphic)
  for (window in c(0, 7, 200)) {
    expected <- vapply(1:700, function(i) {
      inside <- polymorphic[abs(1:700 - i) <= window]
      test <- suppressWarnings(stats::chisq.test(c(sum(inside), sum(!inside)), p = c(p, 1 - p)))
      c(sign(mean(inside) - p) * unname(test$statistic), sum(inside))
    }, numeric(2))
    scan <- quiet_scan(sites, "HKA", window = window)
    expect_within(scan$score, expected[1, ], 1e-11)
    expect_identical(scan$n_polymorphic, as.integer(expected[2, ]))
  }
  expect_named(scan, c("chrom", "pos", "score", "n_sites", "n_polymorphic"))
})

test_that("HKA takes each site's expectation from its sample size, folded or not", {
  withr::local_seed(2)
  sites <- random_sites(3000, n = c(6, 11, 30))
  polymorphic <- sites$derived < sites$n
  p <- stats::ave(as.double(polymorphic), sites$n)
  positions <- sort(sample(max(sites$pos), 40))
  expected <- vapply(positions, function(at) {
    inside <- abs(sites$pos - at) <= 5000
    excess <- sum(polymorphic[inside]) - sum(p[inside])
    sign(excess) * excess^2 / sum((p * (1 - p))[inside])
  }, 0)
  folded <- transform(sites, minor = pmin(derived, n - derived), derived = NULL)
  for (table in list(sites, folded)) {
    scan <- quiet_scan(table, "HKA", window_bp = 10000, positions = positions)
    expect_within(scan$score, expected, 1e-11)
  }
})

test_that("HKA needs substitutions, and an empty window scores NA", {
  withr::local_seed(3)
  sites <- random_sites(500)
  expect_error(quiet_scan(sites[sites$derived < 10, ], "HKA"), "needs substitutions.*TajimaD")
  scan <- quiet_scan(sites, "HKA", window_bp = 100, positions = 1e7)
  expect_identical(scan$score, NA_real_)
  expect_identical(scan$n_polymorphic, 0L)
})

test_that("window sums do not change with threads, steps or other chromosomes", {
  withr::local_seed(4)
  second <- random_sites(5000, n = 9:12, chrom = "2")
  sites <- rbind(random_sites(65001, n = 8:20), second)
  background <- estimate_background(sites)
  for (window in c(50, 3000, Inf)) {
    scores <- function(sites, ...) {
      scan <- quiet_scan(sites, "HKA", window = window, background = background, ...)
      scan$score[scan$chrom == "2"]
    }
    alone <- scores(second, threads = 1)
    expect_identical(scores(sites, threads = 2), alone)
    expect_identical(scores(sites, step = 333), alone[seq(1, 5000, 333)])
  }
})
