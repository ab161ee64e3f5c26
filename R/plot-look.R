# The look that all pictures share. Colours are Okabe and Ito's, which stay distinct in the common
# kinds of colour blindness.

series_colours <- function(count) {
  colours <- c("#0072B2", "#E69F00", "#009E73", "#D55E00", "#CC79A7", "#56B4E9", "#000000")
  if (count <= length(colours)) colours[seq_len(count)] else grDevices::hcl.colors(count, "viridis")
}

theme_balletr <- function() {
  ggplot2::theme_classic(base_size = 11) + ggplot2::theme(
    axis.line = ggplot2::element_line(linewidth = 0.3, colour = "grey30"),
    axis.ticks = ggplot2::element_line(linewidth = 0.3, colour = "grey30"),
    strip.background = ggplot2::element_blank(),
    strip.text = ggplot2::element_text(face = "bold", hjust = 0),
    legend.position = "top"
  )
}

# Dotted lines at a scan's empirical cutoffs. `lines` has a `cutoff` column.
cutoff_lines <- function(lines) {
  ggplot2::geom_hline(
    ggplot2::aes(yintercept = .data$cutoff), lines,
    linetype = "dotted", colour = "grey35", linewidth = 0.35
  )
}

describe_cutoffs <- function(top) {
  if (length(top)) paste0("Dotted: top ", toString(paste0(commas(100 * top), "%")), " of scores")
}

score_title <- function(indexes) {
  names <- unique(vapply(indexes, function(index) index$settings$statistic, ""))
  if (length(names) == 1) names else "Score"
}

# An axis of positions along one chromosome, in a unit that suits their range.
position_axis <- function(chrom, range) {
  unit <- if (range[2] >= 2e6) c(Mb = 1e6) else c(kb = 1e3)
  place <- if (chrom == "unnamed") "Position" else paste("Position on", chrom)
  if (grepl("^([0-9]+|[XYZW])$", chrom)) place <- paste("Position on chromosome", chrom)
  ggplot2::scale_x_continuous(
    sprintf("%s (%s)", place, names(unit)),
    labels = function(breaks) commas(breaks / unname(unit)), expand = ggplot2::expansion(0.01)
  )
}
