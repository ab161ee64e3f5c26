# The driver that likelihood statistics share: fit each class's log ratio as a sum of exponentials
# in rho, then run the kernel.

# Each row is tried in turn until the fit is close enough. Rates run from about 8 / theta down to
# `slowest`, densest where the log ratios change most; `spread` evens that out.
decay_bases <- data.frame(
  terms = c(24, 32, 40, 48), nodes = c(30, 42, 54, 66),
  slowest = c(2e-5, 1e-6, 3e-7, 5e-8), spread = c(2.5, 3, 3, 3)
)

graded <- function(from, middle, to, count, spread) {
  ends <- asinh(log(c(from, to) / middle) / spread)
  middle * exp(spread * sinh(seq(ends[1], ends[2], length.out = count)))
}

# `change(rho)` gives, by row, then x, then rho, the log ratio less its value at rho = Inf.
# `scale` is the smallest distance at which that changes much.
fit_likelihood <- function(change, scale, widest) {
  # Errors of one sign can add up over a whole window.
  tolerance <- min(2e-5, 2e-3 / widest)
  middle <- 4 * sqrt(0.05 / scale)
  first <- 1 + sum(tolerance < c(2e-6, 1e-7, 1e-8))
  for (level in first:nrow(decay_bases)) {
    basis <- decay_bases[level, ]
    rates <- graded(8 / scale, middle, basis$slowest, basis$terms, basis$spread)
    nodes <- c(0, graded(scale / 40, 1 / middle, 3 / basis$slowest, basis$nodes - 1, basis$spread))
    fit <- cpp_fit_decay(rates, nodes, rep(1, length(nodes)), change(nodes))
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
likelihood_scorer <- function(fit, classes) {
  force(fit)
  force(classes)
  function(plan, job) cpp_scan_likelihood(plan, fit, classes, instruction_set(), job)
}
