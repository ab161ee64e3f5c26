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
#' @param genes Genes, as [rank_genes()] takes or gives them. The best of each scan are labelled.
#' @param label How many genes to label.
#' @return A ggplot.
#' @family plots
#' @examples
#' sites <- read_sites(system.file("extdata", "example_sites.tsv.gz", package = "balletr"))
#' plot_manhattan(scan_balancing(sites, Ne = 1e4, rate = 2.5))
#' @export
plot_manhattan <- function(scan, ..., top = c(0.005, 0.0001), genes = NULL, label = 10) {
  check_no_dots(...)
  check_number(label, min = 0, max = 50, whole = TRUE)
  indexes <- index_scans(scan)
  genome <- lay_out_genome(indexes)
  points <- per_scan(indexes, function(index) manhattan_points(index, genome))
  if (nrow(points) == 0) fail("Every score in {.arg scan} is missing.")

  plot <- ggplot2::ggplot(points, ggplot2::aes(.data$x, .data$score)) +
    ggplot2::geom_point(ggplot2::aes(colour = .data$shade), size = 0.8, shape = 16, stroke = 0) +
    ggplot2::scale_colour_manual(values = c(odd = "#0072B2", even = "#56B4E9"), guide = "none") +
    genome_axis(genome) +
    ggplot2::labs(y = score_title(indexes), caption = describe_cutoffs(top)) +
    theme_balletr()
  if (length(top)) {
    plot <- plot + cutoff_lines(indexes, top, colour = "grey35")
  }
  if (!is.null(genes) && label > 0) {
    genes <- as_genes(genes, "genes")
    labels <- per_scan(indexes, function(index) peak_labels(index, genes, label, genome))
    plot <- plot + label_layers(labels)
  }
  if (common_sign(indexes) < 0) plot <- plot + ggplot2::scale_y_reverse()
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

# Labels stand in a row above the highest peak, each with a line down to its own.
peak_labels <- function(index, genes, count, genome) {
  best <- score_genes(index, genes, 0)
  best <- utils::head(best[!is.na(best$score) & !duplicated(best$gene)], count)
  chrom <- index$chrom[match_files_chrom(best$chrom, index$chrom)]
  x <- best$peak_pos + genome$offset[match_chrom(chrom, genome$chrom)]
  limits <- c(genome$left[1], max(genome$right))
  heights <- index$sign * c(min(index$score, na.rm = TRUE), max(index$score, na.rm = TRUE))
  level <- function(above) index$sign * (max(heights) + above * abs(diff(heights)))
  list(
    gene = best$gene, x = x, score = best$score, elbow = level(0.03), y = level(0.1),
    ceiling = level(0.38),
    label_x = spread_out(
      x, diff(limits) * min(0.035, 0.9 / count), limits - c(0, 0.04 * diff(limits))
    )
  )
}

# The nearest places to `x`, within `limits`, that are at least `apart` from each other.
spread_out <- function(x, apart, limits) {
  steps <- apart * (seq_along(x) - 1)
  fitted <- stats::isoreg(sort(x) - steps)$yf
  (pmax(pmin(fitted, limits[2] - max(steps)), limits[1]) + steps)[rank(x, ties.method = "first")]
}

label_layers <- function(labels) {
  leader <- function(mapping) {
    ggplot2::geom_segment(mapping, labels, colour = "grey55", linewidth = 0.25)
  }
  list(
    leader(ggplot2::aes(xend = .data$x, yend = .data$elbow)),
    leader(ggplot2::aes(y = .data$elbow, xend = .data$label_x, yend = .data$y)),
    ggplot2::geom_point(data = labels, colour = "#D55E00", size = 1.2),
    ggplot2::geom_text(
      ggplot2::aes(.data$label_x, .data$y, label = .data$gene), labels,
      angle = 45, hjust = 0, vjust = 0, size = 2.8, fontface = "italic"
    ),
    ggplot2::geom_blank(ggplot2::aes(y = .data$ceiling), labels),
    ggplot2::coord_cartesian(clip = "off")
  )
}
