#' @export
print.balletr_background <- function(x, ...) {
  sizes <- x$proportions
  sites <- sum(sizes$sites)
  substitutions <- round(sum(sizes$sites * sizes$substitutions))
  share <- function(count) sprintf("%s (%.1f%%)", commas(round(count)), 100 * count / sites)
  commonest <- sizes$n[which.max(sizes$sites)]
  print_fields(paste("Background of", counted(sites, "informative site")), list(
    Polymorphisms = share(sites - substitutions),
    Substitutions = share(substitutions),
    Counts = if (x$folded) "minor allele (folded)" else "derived allele",
    "Sample size" = if (nrow(sizes) == 1) {
      commonest
    } else {
      sprintf("%d to %d, most often %d", min(sizes$n), max(sizes$n), commonest)
    },
    Diversity = if (!is.null(x$sequence_length)) {
      paste(signif(x$pi / x$sequence_length, 3), "a base")
    },
    Divergence = describe_divergence(x)
  ))
  bands <- spectrum_bands(x)
  cat(sprintf("Polymorphisms by %s allele frequency (%%):\n", names(x$spectrum)[2]))
  print(round(100 * bands, 1))
  cut_off <- describe_cut_off(x$classes, x$folded)
  if (!is.null(cut_off)) cat(strwrap(paste("Note:", cut_off)), sep = "\n")
  invisible(x)
}

print_fields <- function(title, fields) {
  fields <- unlist(fields)
  cat(title, paste0("  ", format(names(fields)), "  ", fields), sep = "\n")
}

# The observed spectrum beside that of a neutral population of constant size.
spectrum_bands <- function(background) {
  edges <- if (background$folded) c(0, 0.05, 1:5 / 10) else c(0, 0.05, 0.1, 1:4 / 5, 0.9, 1)
  band <- function(frequency) {
    if (background$folded) frequency <- pmin(frequency, 1 - frequency)
    cut(round(frequency, 12), edges, labels = paste0("to ", edges[-1]))
  }
  spectrum <- background$spectrum
  observed <- tapply(spectrum$sites, band(spectrum[[2]] / spectrum$n), sum, default = 0)
  sizes <- background$proportions
  neutral <- Reduce(`+`, Map(function(n, polymorphisms) {
    k <- seq_len(n - 1)
    polymorphisms * tapply(1 / k, band(k / n), sum, default = 0) / harmonic(n - 1)
  }, sizes$n, sizes$sites * sizes$polymorphic))
  rbind(observed = observed, neutral = neutral) / sum(observed)
}

# A sentence if rare alleles seem to have been removed, else NULL. In any population singletons
# are about the commonest class, so a tenth of the neutral share of them is far too few.
describe_cut_off <- function(classes, folded) {
  polymorphic <- !is_substitution(classes$count, classes$n, folded)
  n <- classes$n[polymorphic]
  sites <- classes$sites[polymorphic]
  minor <- pmin(classes$count[polymorphic], n - classes$count[polymorphic])
  expected <- sum(sites / harmonic(n - 1))
  if (expected >= 30 && sum(sites[minor == 1]) < expected / 10) {
    sprintf(paste(
      "%s of %s are singletons, so rare alleles seem to have been filtered out.",
      "A model of the whole spectrum then fits badly everywhere, and C runs high."
    ), commas(sum(sites[minor == 1])), counted(sum(sites), "polymorphism"))
  }
}
