#' Draw the ROC curves of a power study
#'
#' Draws a curve for each statistic, and a panel for each scenario and value of `near`.
#'
#' @param study The result of [power_study()], or a named list of them, such as one for each
#'   history.
#' @param max_fpr The right end of the axis of false positive rates.
#' @return A ggplot.
#' @family plots
#' @inherit power_study examples
#' @export
plot_roc <- function(study, max_fpr = 0.1) {
  check_number(max_fpr, above = 0, max = 1)
  studies <- if (is.data.frame(study)) list(study) else study
  curves <- rbindlist(idcol = "study", lapply(studies, function(one) {
    scores <- attr(one, "scores")
    if (is.null(scores)) fail("{.arg study} must come from {.fn power_study}.")
    curves <- per_curve(scores, function(null, alternative, sign) {
      roc_points(null, alternative, max_fpr)
    })
    # A study that was cut down to some rows keeps all its scores.
    keys <- intersect(c("scenario", "statistic", "near"), names(one))
    curves[unique(setDT(as.list(one)[keys])), on = keys]
  }))
  within <- paste("within", counted(curves$near, "base"))
  curves$near <- ifelse(is.finite(curves$near), within, "anywhere")
  curves$near[curves$near == "within 0 bases"] <- "at the selected site"
  for (name in c("study", "scenario", "statistic", "near")) {
    curves[[name]] <- factor(curves[[name]], unique(curves[[name]]))
  }
  panels <- Filter(function(name) nlevels(curves[[name]]) > 1, c("near", "scenario", "study"))
  facets <- if (length(panels) == 1) {
    ggplot2::facet_wrap(panels)
  } else if (length(panels)) {
    ggplot2::facet_grid(stats::reformulate(panels[-1], panels[1]))
  }
  percent <- function(rate) paste0(100 * rate, "%")
  ggplot2::ggplot(curves, ggplot2::aes(.data$fpr, .data$tpr, colour = .data$statistic)) +
    ggplot2::geom_abline(linetype = "dotted", colour = "grey35") +
    ggplot2::geom_line(linewidth = 0.6) +
    ggplot2::scale_colour_manual(NULL, values = series_colours(nlevels(curves$statistic))) +
    ggplot2::scale_x_continuous("False positive rate", pretty(c(0, max_fpr), 2), labels = percent) +
    ggplot2::scale_y_continuous("True positive rate", limits = c(0, 1), labels = percent) +
    facets +
    theme_balletr() +
    ggplot2::theme(panel.spacing = ggplot2::unit(1.5, "lines"))
}

# The true positive rate at each neutral score, at up to 500 false positive rates.
roc_points <- function(null, alternative, max_fpr) {
  null <- sort(null, decreasing = TRUE)
  passed <- unique(round(seq(0, min(max_fpr * length(null), length(null) - 1), length.out = 500)))
  data.table(
    fpr = passed / length(null),
    tpr = 1 - findInterval(null[passed + 1], sort(alternative)) / length(alternative)
  )
}
