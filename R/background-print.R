#' @export
print.balletr_background <- function(x, ...) {
  sizes <- x$proportions
  sites <- sum(sizes$sites)
  substitutions <- round(sum(sizes$sites * sizes$substitutions))
  share <- function(count) {
    percent <- sprintf("%.1f%%", 100 * count / sites)
    if (is.null(x$file)) sprintf("%s (%s)", commas(round(count)), percent) else percent
  }
  origin <- if (is.null(x$file)) {
    paste("of", counted(sites, "informative site"))
  } else {
    paste0("from '", x$file, "'")
  }
  has_spectrum <- nrow(x$spectrum) > 0
  commonest <- sizes$n[which.max(sizes$sites)]
  print_fields(paste("Background", origin), list(
    Polymorphisms = share(sites - substitutions),
    Substitutions = share(substitutions),
    Counts = if (x$folded) "minor allele (folded)" else if (has_spectrum) "derived allele",
    "Sample size" = if (nrow(sizes) == 1) {
      commonest
    } else {
      sprintf("%d to %d, most often %d", min(sizes$n), max(sizes$n), commonest)
    },
    Diversity = if (!is.null(x$sequence_length)) {
      paste(signif(x$pi / x$sequence_length, 3), "a base")
    },
    Divergence = if (has_spectrum || !is.na(x$divergence)) describe_divergence(x)
  ))
  if (!has_spectrum) {
    return(invisible(x))
  }
  bands <- spectrum_bands(x)
  cat(sprintf("Polymorphisms by %s allele frequency (%%):\n", names(x$spectrum)[2]))
  print(round(100 * bands, 1))
  notes <- c(describe_cut_off(x$classes, x$folded), if (substitutions_bunch(x$proportions)) {
    "Substitutions bunch at the largest sample size, so they are spread over all sizes."
  })
  if (length(notes)) cat(strwrap(paste("Note:", notes)), sep = "\n")
  invisible(x)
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
