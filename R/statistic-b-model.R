# The spectra of the B statistics: a beta-binomial with mean x and first parameter `dispersion`,
# averaged over x and 1 - x, and rescaled over the classes that the data can show.

# The log of z (z + 1) ... (z + k - 1) for k from 0 to `n`. Differences of lbeta() would lose six
# digits at a dispersion of 1e9.
log_rising <- function(z, n) cumsum(c(0, log(z + (seq_len(n) - 1))))

# Gives a function(n, k) for sample sizes up to `largest`.
balanced_binomial <- function(x, dispersion, largest) {
  factorials <- log_rising(1, largest)
  sides <- lapply(c(x, 1 - x), function(mean) {
    a <- log_rising(dispersion, largest) - factorials
    b <- log_rising(dispersion * (1 - mean) / mean, largest) - factorials
    both <- log_rising(dispersion / mean, largest) - factorials
    function(n, k) exp(a[k + 1] + b[n - k + 1] - both[n + 1])
  })
  function(n, k) (sides[[1]](n, k) + sides[[2]](n, k)) / 2
}

# The probability of each of `rows` (n, count and fixed) under one spectrum.
b_probability <- function(rows, x, dispersion, kind, folded, normalise) {
  n <- rows$n
  chance <- balanced_binomial(x, dispersion, max(n))
  lost <- chance(n, 0)
  fixed <- chance(n, n)
  polymorphic <- 1 - lost - fixed
  # The published B1 takes a lost allele to be as likely as a fixed one, which holds at x = 0.5.
  if (!normalise) polymorphic <- 1 - 2 * fixed
  seen <- if (kind == "B1") polymorphic else chance(n, rows$count)
  if (kind != "B1" && folded) seen <- seen + (2 * rows$count < n) * chance(n, n - rows$count)
  if (kind == "B0") seen / polymorphic else ifelse(rows$fixed, fixed, seen) / (1 - lost)
}

b_background <- function(rows, background, kind) {
  switch(kind,
    B0 = class_probability(background, rows$n, rows$count) /
      kind_probability(background, rows$n, rows$fixed),
    B1 = kind_probability(background, rows$n, rows$fixed),
    B2 = class_probability(background, rows$n, rows$count)
  )
}

# Orders the columns so that each run of 16 is alike, by halving along the direction of greatest
# spread. The compiled code bounds such runs together; the order changes its speed only.
alike_order <- function(values, columns = seq_len(ncol(values))) {
  if (length(columns) <= 16) {
    return(columns)
  }
  centred <- values[, columns, drop = FALSE] - rowMeans(values[, columns, drop = FALSE])
  columns <- columns[order(svd(centred, nu = 0, nv = 1)$v)]
  half <- seq_len(16 * ceiling(length(columns) / 32))
  c(alike_order(values, columns[half]), alike_order(values, columns[-half]))
}
