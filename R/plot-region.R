#' Draw the scores around a candidate
#'
#' Draws one line for each scan, with its genome-wide cutoffs in the same colour, above a track of
#' genes.
#'
#' @inheritParams plot_manhattan
#' @param scan The result of [scan_balancing()], or a named list of them, such as one for each
#'   population.
#' @param region A string such as `"chr6:29000000-34000000"`, the name of one of `genes`, or one row
#'   with `chrom`, `start` and `end`, such as a peak or a ranked gene.
#' @param genes Genes to draw, as [rank_genes()] takes them.
#' @param snps Positions to mark, with names if they should be labelled.
#' @param flank Bases to add on each side. By default none for a string of positions, and 20,000 for
#'   a gene or a row.
#' @return A ggplot.
#' @family plots
#' @examples
#' example <- function(file) system.file("extdata", file, package = "balletr")
#' sites <- read_sites(example("example_sites.tsv.gz"))
#' scans <- sapply(c("T1", "T2"), simplify = FALSE, function(statistic) {
#'   scan_balancing(sites, statistic, Ne = 1e4, rate = 2.5)
#' })
#' plot_region(scans, find_peaks(scans$T2)[1, ], genes = example("example_genes.bed"))
#' @export
plot_region <- function(scan, region, genes = NULL, ..., top = c(0.005, 0.0001), snps = NULL,
                        flank = NULL) {
  check_no_dots(...)
  check_number(snps, min = 1, size = NULL, null = TRUE)
  check_number(flank, min = 0, null = TRUE)
  indexes <- index_scans(scan)
  sign <- common_sign(indexes)
  if (!is.null(genes)) genes <- as_genes(genes, "genes")
  region <- choose_region(region, genes, flank)
  points <- per_scan(indexes, function(index) region_points(index, region))
  if (nrow(points) == 0) {
    fail(c(
      "There are no scores in {.arg region}, on '{region$chrom}'.",
      i = "Chromosomes of the scan: {some_of(indexes[[1]]$chrom)}."
    ))
  }
  limits <- if (region$end == last_position) range(points$pos) else c(region$start, region$end)

  cutoffs <- if (length(top)) cutoff_lines(indexes, top)
  heights <- range(sign * c(points$score, cutoffs$data$cutoff))
  # Heights as shares of the scores' range: 0 at the bottom of it and 1 at the top.
  level <- function(share) sign * (heights[1] + share * max(diff(heights), 1e-6))
  breaks <- pretty(sign * heights)
  y_scale <- if (sign > 0) ggplot2::scale_y_continuous else ggplot2::scale_y_reverse
  ggplot2::ggplot(points, ggplot2::aes(.data$pos, .data$score)) +
    snp_layers(snps, limits, level) +
    ggplot2::geom_line(
      ggplot2::aes(colour = .data$scan, group = interaction(.data$scan, .data$piece)),
      linewidth = 0.45
    ) +
    ggplot2::geom_point(
      ggplot2::aes(colour = .data$scan), points[points$alone],
      size = 0.6, show.legend = FALSE
    ) +
    cutoffs +
    gene_track(genes, region$chrom, limits, level) +
    ggplot2::scale_colour_manual(
      NULL,
      values = series_colours(length(indexes)), drop = FALSE,
      guide = if (is.null(names(indexes))) "none" else "legend"
    ) +
    position_axis(region$chrom, limits) +
    y_scale(breaks = breaks[sign * breaks >= heights[1]]) +
    ggplot2::coord_cartesian(xlim = limits) +
    ggplot2::labs(y = score_title(indexes), caption = describe_cutoffs(top)) +
    theme_balletr()
}

choose_region <- function(region, genes, flank) {
  if (rlang::is_string(region) && region %in% genes$gene) region <- genes[genes$gene == region]
  flank <- flank %||% if (is.character(region)) 0 else 20000
  region <- read_regions(region, "region")
  if (nrow(region) != 1) fail("{.arg region} must be one stretch, not {nrow(region)}.")
  list(
    chrom = region$chrom, start = max(region$start - flank, 1),
    end = min(region$end + flank, last_position)
  )
}

# A line is broken into pieces where a twentieth of the plot has no score.
region_points <- function(index, region) {
  i <- match_files_chrom(region$chrom, index$chrom)
  rows <- integer()
  if (!is.na(i)) {
    offsets <- replace(rep(NA_real_, length(index$chrom)), i, 0)
    right <- min(region$end, index$pos[index$last[i]])
    rows <- cpp_thin(index, offsets, max(region$start, index$pos[index$first[i]]), right, 2000, 200)
  }
  pos <- index$pos[rows]
  gaps <- diff(pos)
  piece <- cumsum(c(TRUE, gaps > max(sum(gaps) / 20, 5 * stats::median(gaps))))[seq_along(pos)]
  list(pos = pos, score = index$score[rows], piece = piece, alone = tabulate(piece)[piece] == 1)
}

snp_layers <- function(snps, limits, level) {
  shown <- snps[snps >= limits[1] & snps <= limits[2]]
  if (length(shown) < length(snps)) {
    warn("{length(snps) - length(shown)} of {.arg snps} lie outside.")
  }
  if (!length(shown)) {
    return(NULL)
  }
  marks <- data.frame(pos = unname(shown), name = rlang::names2(shown), score = level(1.04))
  width <- diff(limits)
  marks$label_x <- spread_out(marks$pos, width * 0.09, limits + c(1, -1) * width * 0.04)
  list(
    ggplot2::geom_segment(
      ggplot2::aes(xend = .data$pos, yend = level(0)), marks,
      colour = "grey75", linewidth = 0.3
    ),
    ggplot2::geom_point(data = marks, shape = 25, fill = "black", size = 1.5),
    ggplot2::geom_text(
      ggplot2::aes(.data$label_x, level(1.11), label = .data$name), marks,
      size = 2.8
    )
  )
}
