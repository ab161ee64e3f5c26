# Telling whether rare alleles were filtered out of the data.

# In any population singletons are about the commonest class, so a tenth of the number that a
# neutral one would have is far too few.
lacks_singletons <- function(singletons, expected) expected >= 30 && singletons < expected / 10

cut_off_advice <- paste(
  "T1 and T2 expect the whole spectrum. Without rare alleles C runs high, and T2 favours any",
  "region with common ones. T2w allows for the filter."
)

# A sentence if rare alleles seem to have been removed, else NULL.
describe_cut_off <- function(classes, folded) {
  polymorphic <- !is_substitution(classes$count, classes$n, folded)
  n <- classes$n[polymorphic]
  sites <- classes$sites[polymorphic]
  singletons <- sum(sites[classes$count[polymorphic] == 1])
  if (lacks_singletons(singletons, sum(sites / harmonic(n - 1)))) {
    share <- if (all(sites == round(sites))) {
      paste(commas(singletons), "of", counted(sum(sites), "polymorphism"))
    } else {
      sprintf("%.2g%% of polymorphisms", 100 * singletons / sum(sites))
    }
    paste(
      share, "are singletons, so rare alleles seem to have been filtered out.", cut_off_advice
    )
  }
}

# The lowest minor frequency that the data can show: 0, unless rare alleles were filtered out.
rarest_frequency <- function(classes, folded) {
  if (is.null(describe_cut_off(classes, folded))) {
    return(0)
  }
  minor <- minor_frequency(classes$count, classes$n)
  min(minor[minor > 0])
}
