# The paper's formulas, written as plainly as possible.

# Heights and lengths for samples of 1 to n, by a dense solve of each level of the recursion.
plain_moments <- function(n, x, rho, theta) {
  theta <- rep_len(theta, 2)
  to_second <- (theta[2] + rho * x) * (1 - x) / x
  to_first <- (theta[1] + rho * (1 - x)) * x / (1 - x)
  below <- matrix(0, 2, 2)
  moments <- matrix(0, n, 2)
  for (m in 2:n) {
    k <- 0:m
    merge1 <- choose(k, 2) / x
    merge2 <- choose(m - k, 2) / (1 - x)
    system <- diag(merge1 + merge2 + k * to_second + (m - k) * to_first)
    system[cbind(2:(m + 1), 1:m)] <- -k[-1] * to_second
    system[cbind(1:m, 2:(m + 1))] <- -(m - k[-(m + 1)]) * to_first
    source <- cbind(rep(1, m + 1), m) + merge1 * rbind(0, below) + merge2 * rbind(below, 0)
    below <- solve(system, source)
    moments[m, ] <- colSums(stats::dbinom(k, m, x) * below)
  }
  moments
}

# The probability of a site under the model. Doubles carry the alternating sum up to n = 18 or so.
plain_probability <- function(statistic, derived, n, x, rho, theta, divergence) {
  moments <- plain_moments(n, x, rho, theta)
  branch <- 2 * divergence - moments[n, 1]
  j <- 0:(n - derived)
  wanted <- if (derived == n) {
    branch
  } else if (statistic == "T1") {
    moments[n, 2]
  } else {
    choose(n, derived) * sum((-1)^(j + 1) * choose(n - derived, j) * moments[derived + j, 1])
  }
  wanted / (branch + moments[n, 2])
}

# The score and x_hat of the sites in `rows`, which lie `rho` from the test position.
plain_score <- function(statistic, sites, rows, rho, divergence, theta = 0.05, x = 1:10 / 20) {
  class <- if (statistic == "T1") sites$derived == sites$n else sites$derived
  background <- vapply(rows, function(i) mean(class[sites$n == sites$n[i]] == class[i]), 0)
  sums <- vapply(x, function(x) {
    model <- mapply(
      plain_probability, statistic, sites$derived[rows], sites$n[rows], x, rho,
      MoreArgs = list(theta = theta, divergence = divergence)
    )
    sum(log(model / background))
  }, 0)
  c(score = 2 * max(sums), x_hat = x[which.max(sums)])
}
