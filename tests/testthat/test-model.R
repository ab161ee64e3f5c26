test_that("heights and lengths match arbitrary precision", {
  expected <- utils::read.delim(fixture("tree_moments.tsv"))
  for (part in split(expected, paste(expected$theta1, expected$theta2))) {
    found <- tree_moments(part$n, part$x, part$rho, c(part$theta1[1], part$theta2[1]))
    expect_named(found, c("n", "x", "rho", "height", "length"))
    expect_within(found$height, part$height, relative = 1e-9)
    expect_within(found$length, part$length, relative = 1e-9)
  }
})

test_that("spectra match arbitrary precision", {
  expected <- utils::read.delim(fixture("spectra.tsv"))
  for (part in split(expected, do.call(paste, expected[1:5]))) {
    found <- model_spectrum(part$n[1], part$x[1], part$rho[1], c(part$theta1[1], part$theta2[1]))
    expect_within(found$length[part$derived], part$length, relative = 1e-8)
    expect_equal(found$probability, found$length / sum(found$length))
  }
})

test_that("the recursion matches a dense solve at random parameters", {
  withr::local_seed(1)
  for (i in 1:20) {
    n <- sample(2:30, 1)
    x <- stats::runif(1, 0.01, 0.99)
    rho <- 10^stats::runif(1, -4, 3)
    theta <- 10^stats::runif(2, -3, 1)
    found <- tree_moments(n, x, rho, theta)
    expect_within(c(found$height, found$length), plain_moments(n, x, rho, theta)[n, ], 0, 1e-9)
  }
})

test_that("a spectrum of 500 sums to the length and down-samples to a smaller one", {
  large <- model_spectrum(500, 0.3, 0.1)$length
  expect_true(all(large > 0))
  expect_within(sum(large), tree_moments(500, 0.3, 0.1)$length, relative = 1e-11)
  sampled <- vapply(1:36, function(k) sum(large * stats::dhyper(k, 1:499, 499:1, 37)), 0)
  expect_within(sampled, model_spectrum(37, 0.3, 0.1)$length, relative = 1e-10)
})

test_that("far from the selected site the model is neutral", {
  for (rho in c(1e8, 1e12, Inf)) {
    expect_within(model_spectrum(40, 0.2, rho)$length, 2 / 1:39, relative = 1e-6)
    expect_within(tree_moments(40, 0.2, rho)$height, 2 * (1 - 1 / 40), relative = 1e-6)
  }
})

test_that("swapping the two alleles changes nothing", {
  expect_equal(
    model_spectrum(25, 0.2, 0.3, c(0.01, 0.4))$length,
    model_spectrum(25, 0.8, 0.3, c(0.4, 0.01))$length
  )
})

test_that("bad parameters are refused", {
  expect_error(tree_moments(1, 0.5, 0), "`n` must be whole numbers, at least 2")
  expect_error(tree_moments(10, 1, 0), "`x`")
  expect_error(tree_moments(10, 0.5, -1), "`rho`")
  expect_error(tree_moments(10, 0.5, NA), "`rho`")
  expect_error(tree_moments(10, 0.5, 1, theta = 0), "`theta`")
  expect_error(tree_moments(2:3, 0.5, 1:3), "do not recycle")
  expect_error(model_spectrum(5000, 0.5, 1), "at most 2,000")
})
