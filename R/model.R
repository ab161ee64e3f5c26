largest_sample <- 20000L
largest_exact_spectrum <- 2000L

#' Expected height and length of the genealogy near a balanced polymorphism
#'
#' Solves the Kaplan-Darden-Hudson recursion for a neutral site linked to a site where selection
#' holds two alleles at frequencies `x` and `1 - x`. Time is in units of 2N generations.
#'
#' @param n Sample size, in haploid genomes: up to 20,000 for `tree_moments()` and 2,000 for
#'   `model_spectrum()`.
#' @param x Equilibrium frequency of the first allele, from 0.001 to 0.999.
#' @param rho Distance from the selected site as 2Nr (not 4Nr). `Inf` gives the neutral values.
#' @param theta Scaled mutation rate between the two selected alleles: one value, or the rates away
#'   from the first and from the second allele. From 1e-6 to 100.
#' @return A data.table with columns `n`, `x`, `rho`, `height` and `length`. `n`, `x` and `rho` are
#'   recycled to the longest, with a row for each element.
#' @family model functions
#' @examples
#' tree_moments(n = 18, x = 0.5, rho = c(0, 0.1, 1, 10, Inf))
#' @export
tree_moments <- function(n, x, rho, theta = 0.05) {
  points <- model_points(n, x, rho, largest_sample)
  theta <- check_theta(theta)
  height <- total <- numeric(nrow(points))
  for (size in unique(points$n)) {
    rows <- which(points$n == size)
    solved <- with_job("Solving the model", NULL, function(job) {
      cpp_tree_moments(size, points$x[rows], points$rho[rows], theta, job)
    })
    height[rows] <- solved[size, ]
    total[rows] <- solved[2 * size, ]
  }
  data.table(points, height = height, length = total)
}

#' The exact frequency spectrum near a balanced polymorphism
#'
#' Gives the expected length of the branches that have each number of sampled genomes below them.
#' Nothing is simulated: the lengths follow from the heights of smaller samples, in as much
#' precision as their cancellation needs. See `vignette("model", package = "balletr")`.
#'
#' @inheritParams tree_moments
#' @return A data.table with `n - 1` rows for each element of the recycled `n`, `x` and `rho`: those
#'   three, the `derived` count, the branch `length` in units of 2N generations, and the
#'   `probability` of that count given that the site is polymorphic.
#' @family model functions
#' @examples
#' model_spectrum(n = 10, x = 0.3, rho = 0.1)
#' @export
model_spectrum <- function(n, x, rho, theta = 0.05) {
  points <- model_points(n, x, rho, largest_exact_spectrum)
  theta <- check_theta(theta)
  spectra <- vector("list", nrow(points))
  for (size in unique(points$n)) {
    rows <- which(points$n == size)
    solved <- with_job("Solving the model", NULL, function(job) {
      cpp_branch_lengths(size, points$x[rows], points$rho[rows], theta, job)
    })
    spectra[rows] <- lapply(seq_along(rows), function(i) solved[, i])
  }
  point <- rep(seq_along(spectra), lengths(spectra))
  branches <- unlist(spectra)
  data.table(points[point],
    derived = sequence(lengths(spectra)), length = branches,
    probability = branches / vapply(spectra, sum, 0)[point]
  )
}

model_points <- function(n, x, rho, largest_n) {
  points <- list(
    n = as.integer(check_number(n, min = 2, max = largest_n, whole = TRUE, size = NULL)),
    x = check_frequencies(x),
    rho = as.double(check_number(rho, min = 0, infinite = TRUE, size = NULL))
  )
  longest <- max(lengths(points))
  if (any(longest %% lengths(points) != 0)) {
    fail("The lengths of {.arg n}, {.arg x} and {.arg rho} ({lengths(points)}) do not recycle.")
  }
  setDT(lapply(points, rep_len, longest))
}

check_frequencies <- function(x) {
  check_number(x, min = 0.001, max = 0.999, size = NULL)
}

check_theta <- function(theta) {
  rep_len(as.double(check_number(theta, min = 1e-6, max = 100, size = 1:2)), 2)
}

# The sums 1 + 1/2 + ... + 1/k, for k from 0.
harmonic <- function(k, power = 1) {
  c(0, cumsum(1 / seq_len(max(k, 1))^power))[k + 1]
}
