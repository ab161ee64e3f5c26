plain_tajima <- function(derived, n) {
  used <- derived < n & n >= 4
  if (!any(used)) {
    return(NA_real_)
  }
  terms <- mapply(function(k, n) {
    a1 <- sum(1 / 1:(n - 1))
    a2 <- sum(1 / (1:(n - 1))^2)
    c(
      mean(stats::dist(seq_len(n) <= k)) - 1 / a1,
      ((n + 1) / (3 * n - 3) - 1 / a1) / a1,
      (2 * (n^2 + n + 3) / (9 * n^2 - 9 * n) - (n + 2) / a1 / n + a2 / a1^2) / (a1^2 + a2)
    )
  }, derived[used], n[used])
  pairs <- sqrt(outer(terms[3, ], terms[3, ]))
  sum(terms[1, ]) / sqrt(sum(terms[2, ]) + 2 * sum(pairs[upper.tri(pairs)]))
}

test_that("Tajima's D equals the plain formula, with one sample size or many", {
  withr::local_seed(1)
  for (n in list(4, 18, c(2, 3, 4, 9, 40))) {
    sites <- random_sites(400, n = n)
    for (window in c(2, 30, Inf)) {
      scan <- quiet_scan(sites, "TajimaD", window = window, step = 9)
      expected <- vapply(seq(1, 400, 9), function(i) {
        inside <- abs(1:400 - i) <= window
        plain_tajima(sites$derived[inside], sites$n[inside])
      }, 0)
      expect_identical(is.na(scan$score), is.na(expected))
      expect_within(scan$score[!is.na(expected)], expected[!is.na(expected)], 1e-11)
    }
  }
})

test_that("Tajima's D ignores folding and substitutions", {
  withr::local_seed(2)
  sites <- random_sites(1000, n = 9:12)
  scan <- function(table) {
    result <- quiet_scan(table, "TajimaD", window_bp = 4000, positions = 1:50 * 1000)
    list(result$score, result$n_polymorphic)
  }
  folded <- transform(sites, minor = pmin(derived, n - derived), derived = NULL)
  expect_identical(scan(folded), scan(sites))
  expect_identical(scan(folded[folded$minor > 0, ]), scan(sites))
})

test_that("Tajima's D warns of samples too small for it, and of a frequency filter", {
  withr::local_seed(3)
  expect_warning(scan <- quiet_scan(random_sites(200, n = 2:3), "TajimaD"), "four or more")
  expect_identical(scan$score, rep(NA_real_, 200))
  sites <- random_sites(20000, n = 40)
  expect_warning(quiet_scan(sites[sites$derived %in% 4:36, ], "TajimaD"), "few singletons")
})
