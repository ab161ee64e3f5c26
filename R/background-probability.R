# The probability of a class of site, given its sample size, under a background.

# A class expected fewer times than this borrows the difference from all sample sizes pooled.
thick_class <- 20

# A substitution with no VCF record is given the full sample size, while polymorphisms lose their
# missing calls. Taken at face value, a smaller sample would then all but rule out a substitution.
substitutions_bunch <- function(sizes) {
  polymorphisms <- sizes$sites * sizes$polymorphic
  substitutions <- sizes$sites - polymorphisms
  smaller <- sizes$n < max(sizes$n)
  expected <- sum(polymorphisms[smaller]) * sum(substitutions) / sum(polymorphisms)
  expected >= thick_class && sum(substitutions[smaller]) < expected / 2
}

# The sites and shares by sample size, with substitutions spread like polymorphisms if they bunch.
size_shares <- function(background) {
  sizes <- as.list(background$proportions)
  if (substitutions_bunch(sizes)) {
    polymorphisms <- sizes$sites * sizes$polymorphic
    tree <- harmonic(sizes$n - 1)
    branch <- sum(sizes$sites - polymorphisms) / sum(polymorphisms / tree)
    sizes$polymorphic <- tree / (tree + branch)
    sizes$substitutions <- 1 - sizes$polymorphic
    sizes$sites <- polymorphisms / sizes$polymorphic
  }
  sizes
}

# P(count | n) among informative sites. Counts are folded if the background is.
class_probability <- function(background, n, count) {
  classes <- background$classes
  sizes <- size_shares(background)
  seen <- classes$sites[match(class_id(n, count), class_id(classes$n, classes$count))]
  fixed <- is_substitution(count, n, background$folded)
  seen[fixed] <- (sizes$sites * sizes$substitutions)[match(n[fixed], sizes$n)]
  borrow(background, n, seen, function(pooled) pooled$class(n, count))
}

# The probability that an informative site is a substitution where `fixed`, else a polymorphism.
kind_probability <- function(background, n, fixed) {
  sizes <- size_shares(background)
  at <- match(n, sizes$n)
  seen <- sizes$sites[at] * ifelse(fixed, sizes$substitutions[at], sizes$polymorphic[at])
  borrow(background, n, seen, function(pooled) {
    ifelse(fixed, pooled$substitution(n), 1 - pooled$substitution(n))
  })
}

# Adds imaginary sites, in the pooled proportions, until the class is expected `thick_class` times.
borrow <- function(background, n, seen, prior_of) {
  sizes <- size_shares(background)
  total <- data.table::fcoalesce(sizes$sites[match(n, sizes$n)], 0)
  seen <- data.table::fcoalesce(seen, 0)
  raw <- length(sizes$n) == 1 & seen > 0
  if (all(raw)) {
    return(seen / total)
  }
  prior <- prior_of(pool_sizes(background))
  lacking <- ifelse(raw, 0, pmax(thick_class - total * prior, 0))
  pmax(seen + lacking, 0.5) / (total + lacking / prior)
}

# Pools all sample sizes, as the ratio of the observed spectrum to the neutral one in bins of
# frequency. That ratio changes little with the sample size, unlike the spectrum itself.
pool_sizes <- function(background) {
  folded <- background$folded
  sizes <- size_shares(background)
  spectrum <- background$spectrum
  polymorphisms <- sizes$sites * sizes$polymorphic
  m <- min(sizes$n[which.max(polymorphisms)], 500L)
  bin <- function(n, count) pmin(pmax(floor(count * m / n + 0.5), 1), m - 1)

  # The neutral branch length in each bin. Folded data have half of it at k and half at n - k.
  neutral <- function(n) {
    k <- c(0, pmin(ceiling((seq_len(m - 2) + 0.5) * n / m) - 1, n - 1), n - 1)
    diff(if (folded) (harmonic(k) - harmonic(n - 1 - k)) / 2 else harmonic(k))
  }
  expected <- Reduce(`+`, Map(function(n, sites) {
    sites * neutral(n) / harmonic(n - 1)
  }, sizes$n, polymorphisms))
  in_bins <- function(count) {
    bins <- factor(bin(spectrum$n, count), seq_len(m - 1))
    as.vector(tapply(spectrum$sites, bins, sum, default = 0))
  }
  observed <- in_bins(spectrum[[2]])
  if (folded) observed <- (observed + in_bins(spectrum$n - spectrum[[2]])) / 2
  ratio <- smooth_ratio(observed, expected)

  # Polymorphisms grow with the length of the tree, while substitutions hardly change.
  tree <- function(n) {
    distinct <- unique(n)
    vapply(distinct, function(size) sum(ratio * neutral(size)), 0)[match(n, distinct)]
  }
  branch <- max(sum(sizes$sites - polymorphisms), 0.5) / sum(polymorphisms / tree(sizes$n))
  polymorphic <- function(n, k) {
    if (!folded) {
      return(ratio[bin(n, k)] / k)
    }
    (ratio[bin(n, k)] + ratio[bin(n, n - k)]) * (1 / k + 1 / (n - k)) / ifelse(2 * k == n, 4, 2)
  }
  list(
    substitution = function(n) branch / (branch + tree(n)),
    class = function(n, count) {
      ifelse(is_substitution(count, n, folded), branch, polymorphic(n, count)) / (branch + tree(n))
    }
  )
}

# Observed over expected, with each bin widened until enough sites are expected in it.
smooth_ratio <- function(observed, expected) {
  bins <- seq_along(observed)
  around <- function(values, reach) {
    sums <- c(0, cumsum(values))
    sums[pmin(bins + reach, length(bins)) + 1] - sums[pmax(bins - reach, 1)]
  }
  reach <- numeric(length(bins))
  repeat {
    thin <- around(expected, reach) < thick_class & reach < length(bins)
    if (!any(thin)) break
    reach[thin] <- reach[thin] + 1
  }
  (around(observed, reach) + 0.5) / (around(expected, reach) + 0.5)
}
