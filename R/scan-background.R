# Checks that the sites and the background can support a statistic, and returns the background if
# the statistic uses one.
choose_background <- function(statistic, survey, background, Ne) {
  has <- function(classes, folded) {
    fixed <- is_substitution(classes$count, classes$n, folded)
    c(if (any(fixed)) "substitutions", if (!folded) "polarised")
  }
  ours <- has(survey$classes, survey$folded)
  if (is.null(background) || !"background" %in% statistic$uses) {
    check_supported(statistic, ours, "{.arg sites}")
    # This also refuses sites that have no polymorphism.
    own <- background_of(survey, if (!"background" %in% statistic$uses) NA, Ne)
    return(if ("background" %in% statistic$uses) own)
  }

  if (!inherits(background, "balletr_background")) {
    fail("{.arg background} must come from {.fn estimate_background}, not {describe(background)}.")
  }
  theirs <- has(background$classes, background$folded)
  check_supported(statistic, theirs, "{.arg background}")
  # A short region may lack either kind of site by chance, but a long one cannot.
  short <- sum(survey$classes$sites) < 1000
  check_supported(statistic, c(ours, if (short) "substitutions"), "{.arg sites}")
  fixed <- is_substitution(survey$classes$count, survey$classes$n, survey$folded)
  if (all(fixed) && !short) background_of(survey)
  if (all(fixed) || ("substitutions" %in% statistic$needs && !any(fixed))) {
    warn("{.arg sites} has no {if (all(fixed)) 'polymorphisms' else 'substitutions'}.")
  }
  background
}
