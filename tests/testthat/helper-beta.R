# Fu's (1995) matrix sigma, entry by entry.
plain_sigma <- function(n) {
  a <- function(i) sum(1 / seq_len(i - 1))
  b <- function(i) 2 * n * (a(n + 1) - a(i)) / ((n - i + 1) * (n - i)) - 2 / (n - i)
  entry <- function(i, j) {
    if (i == j) {
      return(switch(sign(2 * i - n) + 2,
        b(i + 1),
        2 * (a(n) - a(i)) / (n - i) - 1 / i^2,
        b(i) - 1 / i^2
      ))
    }
    switch(sign(i + j - n) + 2,
      (b(i + 1) - b(i)) / 2,
      (a(n) - a(i)) / (n - i) + (a(n) - a(j)) / (n - j) - (b(i) + b(j + 1)) / 2 - 1 / (i * j),
      (b(j) - b(j + 1)) / 2 - 1 / (i * j)
    )
  }
  outer(1:(n - 1), 1:(n - 1), Vectorize(function(i, j) entry(max(i, j), min(i, j))))
}

plain_similarity <- function(frequency, core, p) {
  fold <- function(f) pmin(f, 1 - f)
  widest <- max(fold(core), 0.5 - fold(core))
  pmax((widest - abs(fold(core) - fold(frequency))) / widest, 0)^p
}

# The covariance of the tree's height with the length of its branches above 1 to n - 1 genomes,
# summed over the times with k lineages.
plain_height_covariance <- function(n) {
  k <- 2:n
  vapply(1:(n - 1), function(i) {
    sum(k * choose(n - i - 1, k - 2) / choose(n - 1, k - 1) / (k * (k - 1))^2)
  }, 0)
}

plain_beta_variance <- function(count, n, form, p, time, theta, sigma = plain_sigma(n),
                                with_height = plain_height_covariance(n)) {
  i <- 1:(n - 1)
  d <- plain_similarity(i / n, count / n, p)
  w <- if (form == "folded") d / sum(d / i) else i * d / sum(d)
  if (form != "Beta2") w <- w - 1 / sum(1 / i)
  variance <- theta * sum(w^2 / i) + theta^2 * drop(w %*% sigma %*% w)
  if (form != "Beta2") {
    return(variance)
  }
  length <- time + 1 / n
  variance + theta / length + theta^2 * (1 + sum(1 / (i * (i + 1))^2)) / length^2 +
    2 * theta^2 * sum(w * with_height) / length
}

# `form` is "Beta1", "folded" or "Beta2". A `theta` for each base standardises.
plain_beta <- function(sites, form, width, p = 2, time = NULL, theta = NULL) {
  frequency <- sites$derived / sites$n
  vapply(seq_along(frequency), function(core) {
    if (frequency[core] == 1) {
      return(NA_real_)
    }
    n <- sites$n[core]
    i <- 1:(n - 1)
    near <- frequency[setdiff(which(abs(sites$pos - sites$pos[core]) <= width / 2), core)]
    f <- near[near < 1]
    d <- function(f) plain_similarity(f, frequency[core], p)
    beta <- sum(n * f * d(f)) / sum(d(i / n))
    if (form == "folded") beta <- sum(d(f)) / sum(d(i / n) / i)
    score <- beta - if (form == "Beta2") sum(near == 1) / (time + 1 / n) else length(f) / sum(1 / i)
    if (is.null(theta)) {
      return(score)
    }
    score / sqrt(plain_beta_variance(sites$derived[core], n, form, p, time, theta * width))
  }, 0)
}

beta_scan <- function(sites, form, time = NULL, ...) {
  suppressMessages(switch(form,
    Beta1 = scan_balancing(sites, "Beta1", ...),
    folded = scan_balancing(sites, "Beta1", folded = TRUE, ...),
    Beta2 = scan_balancing(sites, "Beta2", divergence_time = time, ...)
  ))
}
