# The driver that likelihood statistics share: fit each class's log ratio as a sum of exponentials
# in rho, then run the kernel.

# Each row is tried in turn until the fit is close enough. Rates run from 8 / scale down to
# `slowest`, densest where the log ratios change most; `spread` evens that out.
decay_bases <- data.frame(
  terms = c(24, 32, 40, 48), nodes = c(29, 39, 48, 56),
  slowest = c(2e-5, 1e-6, 3e-7, 5e-8), spread = c(2.5, 3, 3, 3)
)

decay_rates <- function(basis, scale, count) {
  middle <- 4 * sqrt(0.05 / scale)
  ends <- asinh(log(c(8 / scale, basis$slowest) / middle) / basis$spread)
  middle * exp(basis$spread * sinh(seq(ends[1], ends[2], length.out = count)))
}

# The model is costly to solve, so the fit has few nodes to spare. They are the points that best
# pin down a richer basis (approximate Fekete points), which makes the residual at the nodes a fair
# measure of the error between them.
decay_nodes <- function(basis, scale) {
  rates <- decay_rates(basis, scale, basis$nodes)
  candidates <- c(0, exp(seq(log(0.05 / rates[1]), log(3 / basis$slowest), length.out = 300)))
  orthogonal <- qr.Q(qr(exp(-outer(candidates, rates)), LAPACK = TRUE))
  sort(candidates[qr(t(orthogonal), LAPACK = TRUE)$pivot[seq_along(rates)]])
}

# `change(rho)` gives, by row, then x, then rho, the log ratio less its value at rho = Inf.
# `scale` is the smallest distance at which that changes much.
fit_likelihood <- function(change, scale, widest) {
  # Errors of one sign can add up over a whole window.
  tolerance <- min(2e-5, 2e-3 / widest)
  scale <- min(scale, 0.05)
  first <- 1 + sum(tolerance < c(2e-6, 1e-7, 1e-8))
  for (level in first:nrow(decay_bases)) {
    basis <- decay_bases[level, ]
    nodes <- decay_nodes(basis, scale)
    fit <- cpp_fit_decay(decay_rates(basis, scale, basis$terms), nodes, change(nodes))
    if (fit$error < tolerance) break
  }
  if (!(fit$error < 1e-4)) {
    fail("The model cannot be tabulated accurately with this {.arg theta} and {.arg x}.")
  }
  fit
}

instruction_set <- function() {
  sets <- cpp_instruction_sets()
  check_choice(getOption("balletr.instructions", sets[1]), sets, arg = "balletr.instructions")
}

# `classes` has n, count, the `constant` log ratio at rho = Inf, and the `row` of the fit.
likelihood_scorer <- function(fit, classes, x, average = FALSE) {
  fit[c("x", "average")] <- list(x, average)
  force(classes)
  function(plan, job) cpp_scan_likelihood(plan, fit, classes, instruction_set(), job)
}
