#' @rdname simulate_null
#' @param x A scan, or its peaks or ranked genes: any data frame with a `score` column.
#' @param null The result of `simulate_null()`.
#' @export
p_values <- function(x, null) {
  check_columns(x, "score")
  if (!is.numeric(x[["score"]])) fail("The score column of {.arg x} must hold numbers.")
  index <- index_scan(null)
  made <- index$settings$null %||% fail("{.arg null} must come from {.fn simulate_null}.")
  check_same_settings(attr(x, "settings"), index$settings)
  if (all(is.na(index$score))) fail("Every score in {.arg null} is missing.")
  as_extreme <- function(scores) {
    scores <- sort(index$sign * scores)
    1 + length(scores) - findInterval(index$sign * x[["score"]], scores, left.open = TRUE)
  }
  ends <- rep(Inf, length(index$chrom))
  best <- cpp_best_between(index, seq_along(ends), -ends, ends)$row
  result <- data.table::copy(x)
  setDT(result)
  data.table::set(result, j = c("p_value", "expected"), value = list(
    as_extreme(index$score) / (1 + sum(!is.na(index$score))),
    as_extreme(index$score[best]) / made$genomes
  ))
  result[]
}

# A table without settings, such as one of peaks, has to be taken on trust.
check_same_settings <- function(ours, theirs) {
  if (is.null(ours)) {
    return(invisible())
  }
  differing <- function(names) {
    names[!vapply(names, function(name) isTRUE(all.equal(ours[[name]], theirs[[name]])), NA)]
  }
  if (length(differing(c("statistic", window_arguments)))) {
    fail("{.arg null} was simulated for another statistic or window than those of {.arg x}.")
  }
  # Some of these are estimated, and differ a little between parts of one genome.
  own <- differing(own_arguments(find_statistic(theirs$statistic)))
  if (length(own)) {
    warn("{.arg null} and {.arg x} were scanned with different {.arg {own}}, so the p-values are
          off.")
  }
}
