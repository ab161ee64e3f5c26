#' Draw the scores of a whole scan
#'
#' Chromosomes stand side by side in natural order. Where points would hide each other only the most
#' extreme is drawn, so no peak is lost and millions of scores draw quickly. If low scores mean
#' selection the axis is reversed, so that peaks point up.
#'
#' @param scan The result of [scan_balancing()], or a named list of them for one panel each.
#' @param top Shares of the scores to mark off with dotted lines, as in [score_cutoffs()], or
#'   `NULL` for none.
#' @param ... Not used.
#' @return A ggplot.
#' @family plots
#' @examples
#' sites <- read_sites(system.file("extdata", "example_sites.tsv.gz", package = "balletr"))
#' plot_manhattan(scan_balancing(sites, Ne = 1e4, rate = 2.5))
#' @export
plot_manhattan <- function(scan, top = c(0.005, 0.0001), ...) {
  check_no_dots(...)
  indexes <- index_scans(scan)
  genome <- lay_out_genome(indexes)
  panels <- function(each) {
    rows <- rbindlist(lapply(unname(indexes), each), idcol = "scan")
    rows$scan <- factor(rows$scan, seq_along(indexes), names(indexes) %||% "")
    rows
  }
  points <- panels(function(index) manhattan_points(index, genome))
  if (nrow(points) == 0) fail("Every score in {.arg scan} is missing.")

  plot <- ggplot2::ggplot(points, ggplot2::aes(.data$x, .data$score)) +
    ggplot2::geom_point(ggplot2::aes(colour = .data$shade), size = 0.8, shape = 16, stroke = 0) +
    ggplot2::scale_colour_manual(values = c(odd = "#0072B2", even = "#56B4E9"), guide = "none") +
    genome_axis(genome) +
    ggplot2::labs(y = score_title(indexes), caption = describe_cutoffs(top)) +
    theme_balletr()
  if (length(top)) {
    plot <- plot + cutoff_lines(panels(function(index) list(cutoff = cutoffs_of(index, top))))
  }
  if (all(vapply(indexes, function(index) index$sign < 0, NA))) {
    plot <- plot + ggplot2::scale_y_reverse()
  }
  if (!is.null(names(indexes))) {
    plot <- plot + ggplot2::facet_wrap("scan", ncol = 1, scales = "free_y")
  }
  plot
}

# Where each chromosome goes: a position is drawn at pos + offset, between `left` and `right`.
lay_out_genome <- function(indexes) {
  spans <- rbindlist(lapply(indexes, function(index) {
    list(chrom = index$chrom, low = index$pos[index$first], high = index$pos[index$last])
  }))
  key <- chrom_key(spans$chrom)
  key <- factor(key, unique(key))
  genome <- data.table(
    chrom = spans$chrom[!duplicated(key)],
    low = as.vector(tapply(spans$low, key, min)), high = as.vector(tapply(spans$high, key, max))
  )
  genome <- genome[natural_order(genome$chrom)]
  width <- genome$high - genome$low
  gap <- max(sum(width) * min(0.004, 0.1 / nrow(genome)), 1)
  genome$left <- genome$low[1] + cumsum(c(0, width + gap))[seq_along(width)]
  genome$right <- genome$left + width
  genome$offset <- genome$left - genome$low
  genome
}

manhattan_points <- function(index, genome) {
  place <- match_chrom(index$chrom, genome$chrom)
  rows <- cpp_thin(index, genome$offset[place], genome$left[1] - 1, max(genome$right) + 1, 900, 200)
  place <- place[findInterval(rows, index$first)]
  list(
    chrom = genome$chrom[place], pos = index$pos[rows], score = index$score[rows],
    x = index$pos[rows] + genome$offset[place], shade = c("even", "odd")[place %% 2 + 1]
  )
}

genome_axis <- function(genome) {
  if (nrow(genome) == 1) {
    return(position_axis(genome$chrom, c(genome$left, genome$right)))
  }
  width <- genome$right - genome$left
  named <- width >= sum(width) / 200
  title <- "Chromosome"
  if (mean(named) < 0.5) title <- counted(nrow(genome), "sequence")
  ggplot2::scale_x_continuous(
    title,
    breaks = (genome$left + width / 2)[named],
    labels = sub("^chr(?=.)", "", genome$chrom[named], ignore.case = TRUE, perl = TRUE),
    guide = ggplot2::guide_axis(check.overlap = TRUE), expand = ggplot2::expansion(0.01)
  )
}
